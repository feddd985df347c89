"""What Your data draws and says of untidy recordings, and of sets that stay off the diagonal."""

import csv
import io

import numpy as np
import pytest
import soundfile

from benchmarks.sources import mixture
from benchmarks.untidy import rhythms
from jdcore import separate
from pages.data.analysis import analyse_matrices, analyse_recording
from pages.data.reading import read_upload
from pages.data.samples import excerpt, export


def test_a_gap_is_shaded_sets_no_scale_and_shifts_no_download(make):
    data = mixture(rhythms, 0).sensors + 500
    data[:, 1000:1200] = 0
    reading = read_upload("gap.npy", make.npy(data), None, {})
    run = analyse_recording(reading, "cjdi", "lags", 100, n_sources=3)
    drawn = excerpt(reading, None, range(4), range(900, 2000), run.bad_stretches)
    assert drawn.shaded == [(1000.5, 1200.5)]
    assert np.ptp(drawn.values[:, 300:], axis=1).min() > 1.5
    assert excerpt(reading, None, range(4), range(900), run.bad_stretches).shaded == []

    found = separate(data, n_sources=3)
    np.testing.assert_allclose(np.load(io.BytesIO(export(reading, run, "separation.npz")))["sources"], found.sources)
    cleaned = np.loadtxt(io.BytesIO(export(reading, run, "cleaned.csv", (0,))), delimiter=",", skiprows=1)
    np.testing.assert_allclose(cleaned.T, found.without(0), atol=1e-6)


@pytest.fixture
def mixing():
    return np.random.default_rng(0).standard_normal((4, 4))


def test_a_set_that_stays_off_the_diagonal_gets_a_warning(make, mixing):
    matrices = [mixing * diagonal @ np.linalg.inv(mixing) for diagonal in np.random.default_rng(1).normal(size=(3, 4))]
    run = analyse_matrices(read_upload("set.npy", make.npy(np.array(matrices)), "matrices", {}), "cjdi", 100)
    assert run.is_doubtful
    assert "share their eigenvectors" in run.notes[0]


def test_equal_weights_are_offered_and_cure_a_tiny_matrix(make, mixing):
    matrices = np.array([1e11 * mixing @ mixing.T, mixing * [1, 2, 3, 4] @ mixing.T])
    reading = read_upload("pair.npy", make.npy(matrices), "matrices", {})
    assert "Switch on “Equal weights”" in analyse_matrices(reading, "cjdi", 100).notes[0]
    run = analyse_matrices(reading, "cjdi", 100, equal_weights=True)
    assert run.notes == ()
    assert run.curve[1][-1] < 1e-12


@pytest.mark.parametrize("equal_weights", [False, True])
def test_a_foreign_matrix_is_named_shown_and_can_be_left_out(make, mixing, equal_weights):
    rng = np.random.default_rng(2)
    matrices = np.array([mixing * diagonal @ mixing.T for diagonal in rng.normal(size=(12, 4))])
    matrices[7] = (foreign := rng.normal(size=(4, 4))) + foreign.T
    reading = read_upload("set.npz", make.npz(M=matrices, A=mixing), None, {})
    run = analyse_matrices(reading, "cjdi", 100, equal_weights)
    assert "Matrix 8" in run.notes[0] and "“Leave out”" in run.notes[0] and "weight" not in run.notes[0]
    assert run.pairs[2][0] == 8
    cured = analyse_matrices(reading, "cjdi", 100, equal_weights, left_out=(7,))
    assert cured.notes == () and float(cured.cells["PI"]) < 1e-12 < float(run.cells["PI"])
    assert cured.curve[1][-1] < 1e-12
    assert all("off the diagonal" in each.summary and "outputs" in each.summary for each in (run, cured))


def test_advice_names_the_pages_controls(make):
    reading = read_upload("a.npy", make.npy(mixture(rhythms, 0).sensors), None, {})
    assert "Raise the sweep limit under “More”." in " ".join(analyse_recording(reading, "cjdi", "lags", 1).notes)


def table_of(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def test_a_warning_names_its_channel_after_another_is_removed():
    data = mixture(rhythms, 0).sensors
    data[2, 1000:1300] = data[2, 1000]
    reading = read_upload("a.csv", table_of([["Fp1", "Fp2", "C3", "C4"], *data.T]), None, {"channels": (2, 3, 4)})
    assert '"C3"' in " ".join(analyse_recording(reading, "cjdi", "lags", 100).notes)


@pytest.mark.parametrize("stamp", [lambda i: 5000.0 + 4 * i, lambda i: f"2024-05-01 10:00:{i / 250:06.3f}"])
def test_the_cleaned_table_keeps_its_times_markers_and_gaps(stamp, tmp_path):
    data = mixture(rhythms, 0).sensors[:, :3000]
    words = {40: "eyes, closed", 900: "=1+1"}
    rows = [[stamp(i), *values, 3.0 * (i % 500 == 9), words.get(i, "")] for i, values in enumerate(data.T)]
    for row in rows[1000:1100]:
        row[1:5] = [""] * 4
    rows[2000][2] = ""
    header = ["Time (ms)", "a", "b", "c", "d", "Trigger", "Comment"]
    (tmp_path / "upload").write_bytes(table_of([header, *rows]))
    reading = read_upload("a.csv", tmp_path / "upload", None, {})
    run = analyse_recording(reading, "cjdi", "lags", 100)
    assert (1000, 1100) in run.bad_stretches
    assert np.isfinite(np.load(io.BytesIO(export(reading, run, "separation.npz")))["sources"]).all()

    names, *cleaned = csv.reader(io.StringIO(export(reading, run, "cleaned.csv", (0,)).decode()))
    columns = dict(zip(names, zip(*cleaned, strict=True), strict=True))
    assert names[:5] == header[:5] and sorted(names) == sorted(header)
    assert list(columns["Time (ms)"]) == [str(row[0]) for row in rows]
    assert list(map(float, columns["Trigger"])) == [row[5] for row in rows]
    assert {i: word for i, word in enumerate(columns["Comment"]) if word} == {40: "eyes, closed", 900: "'=1+1"}
    found = [[float(cell or "nan") for cell in columns[name]] for name in "abcd"]
    np.testing.assert_allclose(found, separate(reading.values()).without(0), atol=1e-6)


@pytest.mark.parametrize("bad", [(), ((8000, 8200),)])
def test_a_knock_or_a_gap_does_not_silence_the_players(make, bad):
    tone = np.sin(np.outer([0.2, 0.3], np.arange(32000)))
    tone[:, 8000:8200] *= 1000
    tone[0, 20000:20100] = np.nan
    reading = read_upload("a.npy", make.npy(tone), None, {"rate": 16000})
    for wav in excerpt(reading, None, range(2), range(32000), bad).sounds:
        assert soundfile.read(io.BytesIO(wav))[0][12000:].std() > 0.08


def test_files_of_one_channel_are_read_together(make):
    sounds = np.sin(np.outer([0.2, 0.3, 0.4], np.arange(900))) / 2
    left, right, both = (make.sound(rows, format="WAV") for rows in (sounds[:1], sounds[1:2], sounds))
    others = [("both.wav", both), ("left.wav", left)]
    reading = read_upload("right.wav", right, None, {}, {}, others)
    assert reading.names == ("left", "right") and "Not joined with 'both.wav'" in " ".join(reading.notes)
    np.testing.assert_allclose(reading.values(), sounds[:2], atol=1e-4)
    assert read_upload("right.wav", right, None, {"channels": (2,)}, {}, others).names == ("right",)
    assert read_upload("both.wav", both, None, {}, {}, [("left.wav", left)]).shape == (3, 900)
