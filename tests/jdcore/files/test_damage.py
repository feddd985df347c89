"""Cut-off, corrupted and oversized files give ValueError and nothing else."""

import io
import pickle
import struct
import tracemalloc
import zlib

import h5py
import numpy as np
import pytest

from jdcore.files import limits, load_matrix_set, load_signals

DATA = np.random.default_rng(0).uniform(-0.9, 0.9, (3, 30))
CELLS = list(DATA.reshape(10, 3, 3)[:3] * (1 + 1j))

BINARY = {
    "a.npy": lambda make: make.npy(DATA),
    "a.npz": lambda make: make.npz(data=DATA, rate=10),
    "plain.mat": lambda make: make.mat(s={"data": DATA[:, :6], "labels": "abc", "fs": 3}),
    "cell.mat": lambda make: make.mat(M=CELLS),
    "packed.mat": lambda make: make.mat(compress=True, M=CELLS),
    "v4.mat": lambda make: make.mat(version="4", M=DATA[:, :6]),
    "v73.mat": lambda make: make.mat73(M=CELLS),
    "a.wav": lambda make: make.sound(DATA, format="WAV"),
    "a.flac": lambda make: make.sound(DATA, format="FLAC"),
    "a.aiff": lambda make: make.sound(DATA, format="AIFF"),
    "a.edf": lambda make: make.edf(("a", 10, DATA[0]), ("b", 10, DATA[1])),
    "a.xlsx": lambda make: make.xlsx(Data=DATA.T),
}
TEXT = {"a.csv": lambda make: make.text(DATA.T[:9], fmt="%.2f", delimiter=",", header="t,a,b")}
TRIALS = {"v73.mat": 2, "a.xlsx": 15}  # The slow readers.


def loader(name):
    return load_matrix_set if name in ("cell.mat", "packed.mat", "v73.mat") else load_signals


@pytest.mark.parametrize("name", BINARY)
def test_cut_off_files_are_refused(make, name):
    content = BINARY[name](make)
    longest = len(content) - 1
    if name == "a.edf":
        longest = 3 * 256 + 39  # From one whole record on, the records are read.
    for length in np.linspace(longest, 0, TRIALS.get(name, 60), dtype=int):
        with pytest.raises(ValueError, match=name):
            loader(name)(name, content[:length])


@pytest.mark.parametrize("name", BINARY | TEXT)
def test_corrupted_files_are_read_or_refused_in_one_line(make, name, capfd):
    content, random = (BINARY | TEXT)[name](make), np.random.default_rng(1)
    for _ in range(TRIALS.get(name, 150)):
        corrupted = np.frombuffer(content, "u1").copy()
        corrupted[random.integers(len(content), size=3)] = random.integers(256, size=3)
        try:
            loader(name)(name, corrupted.tobytes())
        except ValueError as error:
            assert str(error).startswith(name) and "\n" not in str(error)
    assert not capfd.readouterr().err


def test_an_unknown_number_type_does_not_reach_scipy(make):
    content = make.mat(M=np.eye(2))
    with pytest.raises(ValueError, match="type, shape and size disagree"):
        load_matrix_set("a.mat", content.replace(struct.pack("<II", 9, 32), struct.pack("<II", 9999, 32)))


def test_headers_that_the_libraries_would_only_warn_about(make):
    edf, v4 = BINARY["a.edf"](make), BINARY["v4.mat"](make)
    for name, content in (
        ("a.edf", edf[:184] + b"728" + edf[187:]),
        ("a.mat", struct.pack("<I", 3000) + v4[4:]),
    ):
        with pytest.raises(ValueError, match="damaged"):
            load_signals(name, content)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


def test_nothing_is_unpickled(make):
    objects = np.array([Trap()])
    for content in (make.npy(objects), make.npz(matrices=objects), pickle.dumps(Trap())):
        with pytest.raises(ValueError, match="pickle"):
            load_matrix_set("upload", content)


def test_v73_files_cannot_point_at_other_files(make, tmp_path):
    np.ones((3, 3)).tofile(tmp_path / "raw")
    (tmp_path / "other.mat").write_bytes(make.mat73(M=np.eye(3)))

    def point(file):
        file.create_dataset("M", (3, 3), "f8", external=[(str(tmp_path / "raw"), 0, 72)])
        file["matrices"] = h5py.ExternalLink(str(tmp_path / "other.mat"), "M")

    with pytest.raises(ValueError, match="not plain numbers"):
        load_matrix_set("a.mat", make.mat73(point))


def test_huge_declarations_are_refused_before_allocating(make):
    npy = io.BytesIO()
    np.lib.format.write_array_header_1_0(npy, {"descr": "<f8", "fortran_order": False, "shape": (9, 10**9)})
    npz = bytearray(make.npz(data=DATA))
    struct.pack_into("<I", npz, npz.rindex(b"PK\x01\x02") + 24, 4_000_000_000)
    bomb = zlib.compress(struct.pack("<II", 14, 4_000_000_000) + bytes(10**6))
    flac = bytearray(make.sound(DATA, format="FLAC"))
    flac[22] = 0xFF
    edf = BINARY["a.edf"](make)
    for content in (
        npy.getvalue(),
        bytes(npz),
        make.mat(x=1)[:128] + struct.pack("<II", 15, len(bomb)) + bomb,
        make.mat73(lambda file: file.create_dataset("x", (10**6, 10**6), "f8", chunks=True)),
        bytes(flac),
        edf[:236] + b"99999999" + edf[244:],
    ):
        tracemalloc.start()
        try:
            with pytest.raises(ValueError, match=r"too many .* the limit is"):
                load_signals("upload", content)
            assert tracemalloc.get_traced_memory()[1] < 10**7
        finally:
            tracemalloc.stop()


@pytest.mark.parametrize(
    ("limit", "load", "cause"),
    [
        ("MAX_FILE_BYTES", load_signals, "bytes"),
        ("MAX_VALUES", load_signals, "values"),
        ("MAX_CHANNELS", load_signals, "channels"),
        ("MAX_LINE_CHARACTERS", load_signals, "characters"),
        ("MAX_N", load_matrix_set, r"\(N\)"),
        ("MAX_K", load_matrix_set, r"\(K\)"),
    ],
)
def test_each_limit_is_enforced(make, monkeypatch, limit, load, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(ValueError, match=f"too many.*{cause}.*the limit is 2"):
        load("a.txt", make.text(DATA.T))


def test_the_limits_admit_ten_minutes_of_64_channels():
    values = 65 * 600_000
    assert values <= limits.MAX_VALUES and limits.MAX_CHANNELS >= 64
    assert values * len("-1.234567890123456789e+00,") <= min(limits.MAX_FILE_BYTES, limits.MAX_UNPACKED_BYTES)


def test_paths_that_are_not_files(tmp_path):
    for path, cause in ((tmp_path, "folder"), (tmp_path / "absent.csv", "cannot open")):
        with pytest.raises(ValueError, match=cause):
            load_signals(path)
