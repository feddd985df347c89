"""Tell the kind of a file from its first bytes, and name the kinds that are not read."""

import re
import zipfile
from typing import BinaryIO

from jdcore.files import limits
from jdcore.files.errors import BadFile

RECORDING_FORMATS = "WAV, FLAC, MP3, Ogg, AIFF, EDF, BDF, BrainVision, EEGLAB, FieldTrip, FIF"
TABLE_FORMATS = "text, .xlsx, .npy, .npz or .mat"

ARRAY_KINDS = ("npy", "npz", "mat4", "mat5", "mat73")
RECORDER_KINDS = ("audio", "edf", "brainvision", "fif")

_SIGNATURES = {
    rb"\x93NUMPY": "npy",
    rb".{124}(\x00\x01IM|\x01\x00MI)": "mat5",
    rb".{124}(\x00\x02IM|\x02\x00MI)": "mat73",
    rb"(RIFF|RIFX|RF64)....WAVE|riff\x2e\x91|FORM....AIF|fLaC|OggS|caff\x00|\.snd\x00": "audio",
    rb"ID3[\x02-\x04]|\xff[\xfa\xfb\xf2\xf3\xe2\xe3]": "audio",  # MP3, with a tag or without
    rb"\xffBIOSEMI|0 {7}[^\r\n]*\Z": "edf",
    rb"[^\r\n]{168}(\d\d\D\d\d\D\d\d){2}\d+[ \0]+[^\r\n]*\Z": "edf",  # by its date, time and size, whatever the version
    rb"(\xef\xbb\xbf)?Brain ?Vision [^\r\n]*Header File": "brainvision",
    rb"\0\0\0\x64\0\0\0\x1f\0\0\0\x14": "fif",
}

_TO_WAV = "Convert it to WAV, with Audacity or with ffmpeg -i FILE sound.wav"
_THROUGH_MNE = "Open it with MNE-Python and save it as FIF, or export it as EDF"
_TO_TEXT = "Export it as text or .mat from the program that recorded it"
_WFDB = "part of a WFDB record (PhysioNet). Convert the record with mit2edf, or read it with wfdb.rdsamp and save .npy"
_FOREIGN_SIGNATURES = {
    rb"....ftyp": f"M4A or MP4. {_TO_WAV}",
    rb"\xff[\xf1\xf9]|#!AMR|\x1a\x45\xdf\xa3|\x30\x26\xb2\x75|RIFF....AVI ": f"AAC, AMR, WebM, WMA or AVI. {_TO_WAV}",
    rb"XDF:": "XDF (Lab Streaming Layer). Read it with pyxdf.load_xdf, and save one stream's time_series as .npy",
    rb"GDF \d": f"GDF. {_THROUGH_MNE}",
    rb"TDSm": "LabVIEW's TDMS. Export it as .lvm or CSV, or read it with npTDMS and save .npy",
    rb"PAR1|ARROW1": "a Parquet or Arrow table. Read it with pandas and save it as CSV",
    rb"%PDF|\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP": "a document or a picture. Bring the numbers behind it, as CSV",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as a plain .xlsx or as CSV",
    rb"\x1f\x8b|BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!": "a compressed archive. Unpack it first",
    rb"\x89HDF": "plain HDF5. Save it as .npz, or as .mat with -v7 or -v7.3",
    rb"# Created by Octave": "in Octave's own text format. Save it with save -v7",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code and is never opened. Save it with numpy.save",
}
# These have no signature, so their names tell them. Text under one of these names is read as text.
_FOREIGN_SUFFIXES = {
    ".acq": "BIOPAC's .acq. In AcqKnowledge save it as text or .mat, or convert it with bioread's acq2txt",
    ".dat": f"binary. With a .vhdr beside it, open that. With a .hea, it is {_WFDB}",
    ".eeg": "the samples of a BrainVision recording. Open its .vhdr header, with this file beside it",
    ".fdt": "the samples of an EEGLAB recording. Open its .set header, with this file beside it",
    ".cnt": f"a Neuroscan or ANT recording. {_THROUGH_MNE}",
    ".adicht": f"LabChart's own format. {_TO_TEXT}",
    ".abf": f"Axon's own format. {_TO_TEXT}",
    ".smr": f"Spike2's own format. {_TO_TEXT}",
}
_MARKERS = "the markers of a BrainVision recording. Open its header, with the .eeg beside it"
_FOREIGN_TEXT = {".hea": _WFDB, ".vmrk": _MARKERS, ".amrk": _MARKERS}
_NEVER_TEXT = re.compile(r"\.(npy|npz|wav|flac|mp3|ogg|aiff?|edf|bdf|fif|set|xlsx)")


def detect_kind(stream: BinaryIO, suffix: str) -> str:
    """One of `ARRAY_KINDS` or `RECORDER_KINDS`, "xlsx" or "text"."""
    head = stream.read(256)
    if head.startswith(b"PK\x03\x04"):
        return _archive_kind(stream)
    is_binary = _is_binary(head)
    if suffix in (".eeg", ".fdt") and is_binary:  # Bare samples can start with any signature.
        raise BadFile(f"the file is {_FOREIGN_SUFFIXES[suffix]}.")
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    if suffix in (".vhdr", ".ahdr"):
        return "brainvision"
    if suffix == ".mat" and 0 in head[:4]:
        return "mat4"
    if suffix in _FOREIGN_SUFFIXES and is_binary:
        raise BadFile(f"the file is {_FOREIGN_SUFFIXES[suffix]}.")
    for signature, what in _FOREIGN_SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            raise BadFile(f"the file is {what}.")
    if suffix in _FOREIGN_TEXT:
        raise BadFile(f"the file is {_FOREIGN_TEXT[suffix]}.")
    # MATLAB's save -ascii writes text under the name .mat.
    if _NEVER_TEXT.fullmatch(suffix) or (suffix == ".mat" and head.startswith(b"MATLAB")):
        raise BadFile(f"it does not start as a {suffix} file does. Check its extension, or save it again.")
    if is_binary and 0 in head:
        raise BadFile(f"the file is of a kind that is not read. Convert it to {RECORDING_FORMATS}, {TABLE_FORMATS}.")
    return "text"


def _is_binary(head: bytes) -> bool:
    has_control_characters = bool(re.search(rb"[\0-\x08]", head))
    is_unbroken_gibberish = b"\n" not in head and head.decode(errors="replace").count("\ufffd") > len(head) / 4
    return (has_control_characters or is_unbroken_gibberish) and not _is_wide_text(head)


def _is_wide_text(head: bytes) -> bool:
    """UTF-16 and UTF-32 are full of zeros. Without a byte-order mark, most characters must be plain ones."""
    if head.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")):
        return True
    texts = (head.decode(encoding, "replace") for encoding in ("utf-16-le", "utf-16-be"))
    return any("\0" not in text and 2 * len(re.findall(r"[\t\n\r -~]", text)) > len(text) for text in texts)


def _archive_kind(stream: BinaryIO) -> str:
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
    limits.check(len(members), limits.MAX_VARIABLES, "parts")
    # zipfile stops at a member's declared size, and inflates no further than it is asked to.
    limits.check_unpacked(sum(member.file_size for member in members))
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise BadFile("the archive uses a compression that NumPy and Excel do not write. Save it again.")
    if any(member.filename.startswith("xl/") for member in members):
        return "xlsx"
    if all(member.filename.endswith(".npy") for member in members):
        return "npz"
    raise BadFile("this archive is neither .npz nor .xlsx. Unpack it, or save the data as one of those.")
