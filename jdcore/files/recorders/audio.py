"""WAV, FLAC, MP3, Ogg and AIFF, through libsndfile."""

import io
import struct
from typing import BinaryIO

from jdcore.files import limits
from jdcore.files.errors import BadFile, damaged
from jdcore.files.recording import Columns

# A program that writes to a pipe cannot know the length, and leaves one just under 2 or 4 GB.
_PLACEHOLDERS = (range(0x7F000000, 0x80000001), range(0xFFFF0000, 1 << 32))
_CONVERT = "Convert it to plain WAV, with Audacity or with ffmpeg -i FILE sound.wav"


class _ForgivingBytes(io.BytesIO):
    """libsndfile may seek before the start of a damaged file, and an error there would only be printed."""

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return super().seek(max(offset, 0) if whence == io.SEEK_SET else offset, whence)


def read_audio(stream: BinaryIO, notes: list[str]) -> Columns:
    """Read all channels, with full scale at ±1."""
    import soundfile

    content = _ForgivingBytes(stream.read())
    _settle_length(content, notes)
    content.seek(0)
    try:
        with soundfile.SoundFile(content) as sound:
            if sound.frames >= 1 << 62:
                raise BadFile("the file does not state its length. Save it again from an audio editor.")
            limits.check_columns(sound.channels, sound.frames)
            # In one piece: between blocks, the MP3 decoder seeks and leaves a click.
            data = sound.read(sound.frames, always_2d=True)
            if len(data) < sound.frames and sound.format != "MP3":  # An MP3 file's length may be an estimate.
                raise damaged(f"{sound.frames:,} samples are declared and {len(data):,} follow")
            if sound.format in ("MP3", "OGG") and sound.channels > 1:
                notes.append("Lossy compression changes the differences between channels, which separation relies on.")
            return Columns(data.T, [""] * sound.channels, [float(sound.samplerate)], is_sound=True)
    except soundfile.LibsndfileError as error:
        reason = error.error_string.lower()
        if any(word in reason for word in ("unimplemented", "unsupported", "malformed 'fmt")):
            raise BadFile(f"the sound is coded in a way that is not read. {_CONVERT}.") from error
        raise damaged("the sound cannot be decoded") from error


def _settle_length(content: io.BytesIO, notes: list[str]) -> None:
    """Fill in a length that was never written, and refuse a cut file, which libsndfile would shorten unsaid."""
    size = content.seek(0, io.SEEK_END)
    content.seek(0)
    magic = content.read(12)[:4]
    if magic not in (b"RIFF", b"RIFX", b"RF64", b"FORM"):
        return
    order = ">" if magic in (b"RIFX", b"FORM") else "<"
    long_length = 0
    while len(header := content.read(8)) == 8:
        name, length = struct.unpack(order + "4sI", header)
        start = content.tell()
        if name == b"ds64":
            (long_length,) = struct.unpack("<8xQ", content.read(16))
        if name in (b"data", b"SSND"):
            break
        if not name.isascii() or 0 in name:
            return  # Lost among the chunks: libsndfile judges such a file.
        content.seek(start + length + length % 2)
    else:
        return
    declared = long_length or length
    present = size - start
    is_placeholder = declared > present and any(declared in lengths for lengths in _PLACEHOLDERS)
    if is_placeholder or (declared == 0 and present and content.read(4) not in (b"LIST", b"id3 ")):
        content.seek(start - 4)
        content.write(struct.pack(order + "I", present))
        notes.append("The header's length is only a placeholder, so every whole sample in the file was read.")
    elif declared > present:
        raise damaged(f"{declared:,} bytes of sound are declared and {present:,} follow")
