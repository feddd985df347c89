"""The jobs behind the data page."""

import io
import pickle
import tomllib
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest
import soundfile

from jdcore import separate
from jdcore.files import limits
from jdcore.files.outputs import SEPARATION_FILES, SOLUTION_FILES
from pages.common.server import uploads
from pages.common.server.budget import BUDGET
from pages.data.analysis import analyse_matrices, analyse_recording
from pages.data.examples import EXAMPLES, read_example
from pages.data.reading import Question, read_upload
from pages.data.samples import excerpt, export

RNG = np.random.default_rng(0)
SIGNALS = RNG.standard_normal((3, 900))
GENERAL = RNG.standard_normal((4, 3, 3))
MANY = RNG.standard_normal((300, 3, 3))
SYMMETRIC = MANY + MANY.swapaxes(1, 2)


def test_the_content_decides_what_a_file_holds(make):
    for content, shape, guessed in [
        (make.npy(SIGNALS), (3, 900), True),
        (make.text(SIGNALS.T[:30], header="a b c", comments=""), (3, 30), False),
        (make.npz(X=SIGNALS, A=GENERAL[0]), (3, 900), True),
        (make.text(np.vstack(GENERAL)), (4, 3, 3), True),
        (make.text(np.hstack(SYMMETRIC)), (300, 3, 3), True),
        (make.npz(M=MANY, A=GENERAL[0], diagonals=MANY[:, 0]), (300, 3, 3), False),
        (make.mat(C=list(GENERAL)), (4, 3, 3), False),
    ]:
        reading = read_upload("file", content, None, {})
        assert reading.shape == shape
        assert any("could also be" in note for note in reading.notes) == guessed


def test_a_guess_can_be_overruled(make):
    assert read_upload("file", make.npy(SIGNALS), "matrices", {}).shape == (300, 3, 3)
    assert read_upload("file", make.text(np.vstack(GENERAL)), "recording", {}).shape == (3, 12)
    assert read_upload("file", make.text(np.vstack(GENERAL)), None, {"rate": 5.0}).rate == 5


def test_an_ambiguity_becomes_a_question(make):
    for first, second in [(SIGNALS, SIGNALS + 1), (GENERAL, MANY), (SIGNALS[:, :899], SIGNALS[:, :898])]:
        content = make.npz(one=first, other=second)
        question = read_upload("file", content, None, {})
        assert isinstance(question, Question) and question[1:] == ("variable", ("one", "other"))
        assert np.array_equal(read_upload("file", content, None, {"variable": "other"}).values(), second)


def test_the_page_offers_what_settles_a_pair_or_a_clock(make):
    assert read_upload("file", make.mat(A=SYMMETRIC[0], B=SYMMETRIC[1]), None, {}).shape == (2, 3, 3)
    pair = make.mat(A=GENERAL[0], B=GENERAL[1])
    assert read_upload("file", pair, None, {}).choices == ("A,B", "A", "B")
    assert np.array_equal(read_upload("file", pair, None, {"variable": "A,B"}).values(), GENERAL[:2])
    table = make.text(np.c_[4 * np.arange(900), SIGNALS.T], header="time a b c")
    reading = pickle.loads(pickle.dumps(read_upload("file", table, None, {})))
    assert reading.rate is None and reading.doubt.option == "rate" and "250" in reading.doubt.choices
    answered = read_upload("file", table, None, {"rate": "250"})
    assert (answered.rate, answered.doubt) == (250, None)


def test_what_reaches_the_server_does_not_grow_with_the_recording(make, tmp_path):
    sizes = []
    for samples in (20_000, 200_000):
        data = RNG.standard_normal((3, 3)) @ RNG.laplace(size=(3, samples)) + 1e4
        (path := tmp_path / "upload").write_bytes(make.npy(data))
        reading = read_upload("long.npy", path, None, {})
        run = analyse_recording(reading, "jade", "cumulants", 100)
        drawn = excerpt(reading, run.unmixing, range(3), range(samples))
        file = export(reading, run, "separation.npz")
        assert np.allclose(np.load(io.BytesIO(file))["sources"], separate(data, "jade", "cumulants").sources)
        sizes.append(len(pickle.dumps((reading, run, drawn))))
    assert sizes[1] < 1.05 * sizes[0] < 60_000


def test_an_excerpt_keeps_spikes_and_survives_gaps_and_flat_channels(make):
    data = np.zeros((3, 16_000))
    data[0, 12_345], data[1] = 1, np.nan
    reading = read_upload("file", make.npz(data=data, fs=8000), None, {})
    drawn = excerpt(reading, None, range(3), range(16_000))
    assert drawn.times[drawn.values[0].argmax()] == pytest.approx(12_345 / 8000, abs=0.004)
    assert np.isnan(drawn.values[1]).all() and not drawn.values[2].any()
    assert drawn.sounds[1:] == [None, None]
    assert soundfile.read(io.BytesIO(drawn.sounds[0]))[0].argmax() == 2 * 12_345
    with pytest.raises(ValueError, match="Channel 2, sample 1"):
        analyse_recording(reading, "cjdi", "lags", 100)


def test_a_mono_file_is_told_what_it_lacks(make):
    reading = read_upload("mono.wav", make.sound(SIGNALS[0] / 9, format="WAV"), None, {})
    with pytest.raises(ValueError, match="a file for each further microphone"):
        analyse_recording(reading, "cjdi", "lags", 100)


def test_the_room_example_is_a_stereo_sound():
    reading = read_example("room")
    assert reading.shape[0] == 2 and reading.shape[1] > reading.rate >= 8000


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "room"])  # No one matrix unmixes a room.
def test_each_example_is_solved_and_exported(name):
    reading = read_example(name)
    if reading.is_recording:
        run = analyse_recording(reading, "uwedge", "lags", 100)
    else:
        run = analyse_matrices(reading, "uwedge", 100)
    assert run.bad_stretches == ()
    assert not any("drift" in note for note in run.notes)
    assert float(run.cells["Off-diagonal share"]) < 0.005
    assert ("PI" not in run.cells) == reading.is_recording
    files = SEPARATION_FILES if reading.is_recording else SOLUTION_FILES
    assert all(export(reading, run, file) for file in files if file != "sources.csv")


def test_epochs_are_a_recording_and_a_lone_header_is_not_matrices(make):
    epochs = make.mat(data=SIGNALS.reshape(3, 30, 30).transpose(0, 2, 1)[:, :20], events=np.ones((30, 3)), fs=250)
    assert read_upload("file", epochs, None, {}).shape == (3, 600)
    header = make.mat(EEG={"data": "a.fdt", "nbchan": 3, "srate": 250, "icaweights": GENERAL[0]})
    with pytest.raises(ValueError, match=r"^a\.set: its samples are in 'a\.fdt'"):
        read_upload("a.set", header, None, {})


def with_sheet(workbook, rows):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    return out.getvalue()


def test_a_small_file_that_unpacks_large_is_refused_before_it_is_unpacked(make):
    workbook = make.xlsx(Data=GENERAL[0])
    for content, cause in [
        (make.npz(data=np.zeros((4, BUDGET.values // 4 + 1), "i1")), "values.*jdcore separate"),
        (with_sheet(workbook, b"<row>" + b"<c/>" * 1_000_000 + b"</row>"), "cells in one row"),
        (with_sheet(workbook, (b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>") * 11_000), "cells.*jdcore separate"),
    ]:
        tracemalloc.start()
        try:
            with pytest.raises(ValueError, match=cause):
                read_upload("small", content, None, {})
            assert tracemalloc.get_traced_memory()[1] < 10**7
        finally:
            tracemalloc.stop()
    assert limits.budget().values == limits.MAX_VALUES


def test_the_readers_accept_what_the_server_accepts():
    config = Path(__file__).parents[3] / ".streamlit" / "config.toml"
    megabytes = tomllib.loads(config.read_text(encoding="utf-8"))["server"]["maxUploadSize"]
    assert uploads.LARGEST_MB <= megabytes <= limits.MAX_FILE_BYTES / 10**6
