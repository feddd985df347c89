"""BrainVision, EEGLAB, FieldTrip, FIF and BDF, bent EDF and WAV, other sounds, and formats that are not read."""

import struct
import subprocess
import sys

import edfio
import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from jdcore.files import load_matrix_set, load_signals

NAMES = ["Fp1", "Fp2", "C3"]
DATA = np.random.default_rng(0).normal(0, 30, (3, 1000)).astype("f4")
TRIGGERS = 3.0 * (np.arange(1000) % 250 < 10)


def check(recording, data=DATA, atol=1e-4):
    assert_allclose(recording.data, data, atol=atol)
    assert (recording.names, recording.rate) == (NAMES, 250)


def test_brainvision_from_the_disk_and_as_an_upload(make, tmp_path):
    header, samples = make.brainvision(DATA, NAMES, "rest.eeg")
    (tmp_path / "rest.vhdr").write_bytes(header)
    with pytest.raises(ValueError, match=r"'rest\.eeg', which is missing.*same folder"):
        load_signals(tmp_path / "rest.vhdr")
    (tmp_path / "rest.eeg").write_bytes(samples)
    check(load_signals(tmp_path / "rest.vhdr"))
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        check(load_signals("rest.vhdr", header.decode().encode(encoding), companions={"REST.EEG": samples}))
    renamed = load_signals("new.vhdr", header, companions={"new.eeg": samples})
    check(renamed)
    assert "Read 'new.eeg' instead" in renamed.notes[0]
    with pytest.raises(ValueError, match="is a recording"):
        load_matrix_set(tmp_path / "rest.vhdr")


def test_a_v_amp_file_stores_one_channel_more_than_it_lists(make):
    header, _ = make.brainvision(DATA, NAMES, "a.eeg")
    _, samples = make.brainvision(np.vstack([DATA, TRIGGERS]), NAMES, "a.eeg")
    check(load_signals("a.ahdr", header.partition(b"[Coord")[0], companions={"a.eeg": samples}))
    check(load_signals("a.vhdr", header.replace(b".vmrk", b".amrk"), companions={"a.eeg": samples}))


def test_a_brainvision_header_is_checked_against_the_size_of_its_samples(make):
    header, samples = make.brainvision(DATA, NAMES, "a.eeg")
    counted = header.replace(b"DataFormat", b"DataPoints=1000\r\nDataFormat")
    for content, channels in ((header, 4), (header, 2), (counted, 4), (counted, 6)):
        with pytest.raises(ValueError, match=r"lists 3 channels.*another header"):
            load_signals("a.vhdr", content, companions={"a.eeg": np.resize(DATA, channels * 1000).tobytes()})
    waves = np.sin(np.outer(np.arange(900), [0.1, 0.2, 0.3, 0.15])).astype("<f4")
    with pytest.raises(ValueError, match="another number"):
        load_signals("a.vhdr", header, companions={"a.eeg": waves.tobytes()})
    assert load_signals("a.vhdr", header, companions={"a.eeg": waves[:, :3].tobytes()}).data.shape == (3, 900)
    for content in (header, counted):
        cut = load_signals("a.vhdr", content, companions={"a.eeg": samples[:-4]})
        check(cut, DATA[:, :999])
        assert "cut off" in cut.notes[0]


def eeglab_fields(data, epochs=1):
    places = np.array([(name, 9.5) for name in NAMES], [("labels", "O"), ("theta", "O")])
    sizes = {"nbchan": 3.0, "pnts": 1000 / epochs, "trials": float(epochs), "srate": 250.0}
    return {"data": data, "chanlocs": places, "icaweights": np.eye(3), "icawinv": np.eye(3), **sizes}


@pytest.mark.parametrize("epochs", [1, 10])
def test_eeglab_in_one_file_or_two_keeps_its_microvolts(make, epochs):
    inside = eeglab_fields(DATA.reshape(3, epochs, -1).transpose(0, 2, 1).squeeze(), epochs)
    outside = eeglab_fields("a.fdt", epochs)
    newest = outside | {"chanlocs": {"labels": NAMES}}
    for content in (make.mat(EEG=inside), make.mat(**inside), make.mat(EEG=outside), make.mat73(**newest)):
        recording = load_signals("a.set", content, companions={"a.fdt": DATA.T.tobytes()})
        check(recording, atol=0)
        assert ("Joined 10 epochs end to end." in recording.notes) == (epochs > 1)


def test_eeglab_without_its_samples_never_gives_the_ica_weights(make):
    header = make.mat(EEG=eeglab_fields("a.fdt"))
    with pytest.raises(ValueError, match=r"'a\.fdt', which is missing"):
        load_signals("a.set", header)
    with pytest.raises(ValueError, match="cut off, or belongs to another"):
        load_signals("a.set", header, companions={"a.fdt": DATA.tobytes()[:-40]})
    with pytest.raises(ValueError, match="is a recording"):
        load_matrix_set("a.set", header)


def test_a_header_can_name_no_file_outside_its_upload(make, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.fdt").write_bytes(DATA.T.tobytes())
    for named in ("other.fdt", str(tmp_path / "other.fdt"), f"../{tmp_path.name}/other.fdt"):
        for content in (make.brainvision(DATA, NAMES, named)[0], make.mat(EEG=eeglab_fields(named))):
            with pytest.raises(ValueError, match=r"'other\.fdt', which is missing.*upload"):
                load_signals(tmp_path / "header", content)


@pytest.fixture
def raw():
    info = mne.create_info([*NAMES, "D"], 250, ["eeg", "eeg", "eeg", "stim"])
    return mne.io.RawArray(np.vstack([DATA * 1e-6, TRIGGERS]), info, verbose="error")


def test_fif_continuous_or_in_epochs(raw, tmp_path):
    raw.save(tmp_path / "a_raw.fif", verbose="error")
    mne.make_fixed_length_epochs(raw, 1, verbose="error").save(tmp_path / "a-epo.fif", verbose="error")
    for name in ("a_raw.fif", "a-epo.fif"):
        content = (tmp_path / name).read_bytes()
        check(load_signals("upload", content), DATA * 1e-6, 1e-10)
        with pytest.raises(ValueError, match="cut off"):
            load_signals("upload", content[:-3001])


def test_fif_tags_may_lie_in_any_order_but_not_in_a_loop(raw, tmp_path):
    raw.save(tmp_path / "a_raw.fif", verbose="error")
    content = (tmp_path / "a_raw.fif").read_bytes()

    def linked(tag, following):
        return tag[:12] + struct.pack(">i", following) + tag[16:]

    def with_fourth_tag_last(following):
        return content[:56] + linked(content[56:76], len(content)) + content[76:] + linked(content[76:96], following)

    check(load_signals("upload", with_fourth_tag_last(96)), DATA * 1e-6, 1e-10)
    with pytest.raises(ValueError, match="loop"):
        load_signals("upload", with_fourth_tag_last(56))


def test_a_split_fif_does_not_lead_to_its_next_part(raw, tmp_path):
    raw.save(tmp_path / "next_raw.fif", verbose="error")
    content = (tmp_path / "next_raw.fif").read_bytes()

    def tag(kind, data_type, data):
        return struct.pack(">4i", kind, data_type, len(data), 0) + data

    block, next_role = struct.pack(">i", 118), struct.pack(">i", 2)
    named = tag(118, 10, bytes(tmp_path / "next_raw.fif"))
    first_part = (
        content[:-16] + tag(104, 3, block) + tag(115, 3, next_role) + named + tag(105, 3, block) + content[-16:]
    )
    (tmp_path / "first_raw.fif").write_bytes(first_part)
    assert mne.io.read_raw_fif(tmp_path / "first_raw.fif", verbose="error").n_times == 2000
    recording = load_signals("upload", first_part)
    assert recording.data.shape == (3, 1000) and "Only this one" in recording.notes[0]


def test_bdf_and_fieldtrip_agree_with_mne(make, tmp_path):
    rows = zip([*NAMES, "Status"], [*DATA.astype(float), TRIGGERS], strict=True)
    edfio.Bdf([edfio.BdfSignal(row, 250, label=name, physical_dimension="uV") for name, row in rows]).write(
        tmp_path / "a.bdf"
    )
    check(
        load_signals(tmp_path / "a.bdf"), mne.io.read_raw_bdf(tmp_path / "a.bdf", verbose="error").get_data(NAMES) * 1e6
    )
    fields = {"trial": np.split(DATA, 4, axis=1), "time": [np.arange(250) / 250] * 4, "label": NAMES}
    (tmp_path / "a.mat").write_bytes(make.mat(data=fields | {"fsample": 250.0}))
    with mne.use_log_level("error"):
        epochs = mne.read_epochs_fieldtrip(tmp_path / "a.mat", mne.create_info(NAMES, 250, "eeg"))
    check(load_signals(tmp_path / "a.mat"), np.hstack(epochs.get_data()))


def test_mne_is_imported_only_when_needed():
    code = "import sys, jdcore; jdcore.load_signals('a.csv', b'a,b\\n1,2\\n5,3'); sys.exit('mne' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_edf_as_recorders_leave_it(make):
    edf = make.edf(*((name, 250, row.astype(float)) for name, row in zip(NAMES, DATA, strict=True)))
    limits = slice(256 + 3 * 104, 256 + 3 * 120)
    for content, samples, words in [
        (edf[:-700], 750, "3 of its 4 records"),
        (edf + bytes(100), 1000, "Dropped 100 byte"),
        (edf[:236] + b"0       " + edf[244:], 1000, ""),
        (edf[: limits.start] + edf[limits].replace(b".", b",") + edf[limits.stop :], 1000, ""),
        (b"20200101" + edf[8:], 1000, ""),
        (edf[:1024].replace(b" ", b"\0") + edf[1024:], 1000, ""),
    ]:
        recording = load_signals("upload", content)
        check(recording, DATA[:, :samples], 0.01)
        assert words in " ".join(recording.notes)


def test_of_mixed_rates_the_group_with_most_samples_is_the_default(make):
    slow = [(f"slow {number}", 1, np.array([1.0, 3, 2, 5])) for number in range(5)]
    content = make.edf(*slow, *((name, 250, row.astype(float)) for name, row in zip(NAMES, DATA, strict=True)))
    check(load_signals("a.edf", content), atol=0.01)
    assert load_signals("a.edf", content, channels=["slow 1", "slow 2"]).rate == 1
    with pytest.raises(ValueError, match="1 and 250 Hz"):
        load_signals("a.edf", content, channels=["slow 1", "C3"])


@pytest.mark.parametrize("length", [0, 0x7FFFEFFC, 0x7FFFFFFF, 0xFFFFFFFF])
def test_wav_with_a_placeholder_for_its_length(make, length):
    content = make.sound(DATA / 200, format="WAV")
    recording = load_signals("a.wav", content[:40] + struct.pack("<I", length) + content[44:] + b"\x01")
    assert_allclose(recording.data, DATA / 200, atol=1e-4)
    assert "placeholder" in recording.notes[0]


@pytest.mark.parametrize("form", ["MP3", "OGG", "AIFF"])
def test_more_sounds(make, form):
    tones = 0.4 * np.sin(np.outer([0.2, 0.33], np.arange(8000)))
    recording = load_signals("upload", make.sound(tones, format=form))
    assert recording.rate == 8000
    assert np.std(recording.data - tones) < 0.03


NOISE = np.random.default_rng(1).integers(-9, 9, 500).astype("<i2").tobytes()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("memo.m4a", b"\0\0\0\x1cftypM4A " + NOISE, "M4A.*ffmpeg"),
        ("memo.wav", b"\0\0\0\x1cftypM4A " + NOISE, "M4A.*ffmpeg"),
        ("a.acq", NOISE, "BIOPAC.*save it as text"),
        ("100.dat", NOISE, "WFDB.*mit2edf"),
        ("100.dat", b"\xe3\x33\xf3" * 300, "WFDB.*mit2edf"),
        ("100.hea", b"100 2 360 650000\n100.dat 212 200 11 1024 995 -22131 0 MLII\n", "WFDB.*mit2edf"),
        ("a.xdf", b"XDF:" + NOISE, "XDF.*pyxdf"),
        ("a.eeg", NOISE, r"Open its \.vhdr"),
        ("a.bin", NOISE, "kind that is not read.*Convert"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named_and_not_called_damaged(name, content, words):
    with pytest.raises(ValueError, match=words) as refusal:
        load_signals(name, content)
    assert "damaged" not in str(refusal.value)
