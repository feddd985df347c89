"""WAV and FLAC, through libsndfile."""

import io
import struct
from typing import BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, damaged
from jdcore.files.recording import Recording, channel_names
from jdcore.files.source import size_of

_UNKNOWN_LENGTHS = (0xFFFFFFFF, 0x7FFFFFFF, 0x7FFFF000, 0x80000000)  # Left by programs that write to a pipe.
_BLOCK_FRAMES = 1 << 16


class _ForgivingBytes(io.BytesIO):
    """libsndfile may seek before the start of a damaged file, and an error there would only be printed."""

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return super().seek(max(offset, 0) if whence == io.SEEK_SET else offset, whence)


def read_audio(stream: BinaryIO) -> Recording:
    """Read all channels, with full scale at ±1."""
    import soundfile

    _check_wav_length(stream)
    stream.seek(0)
    try:
        with soundfile.SoundFile(_ForgivingBytes(stream.read())) as sound:
            if sound.frames >= 1 << 62:
                raise BadFile("the file does not state its length. Save it again from an audio editor.")
            limits.check_recording(sound.channels, sound.frames)
            data = np.empty((sound.channels, sound.frames))
            for start in range(0, sound.frames, _BLOCK_FRAMES):
                frames = min(_BLOCK_FRAMES, sound.frames - start)
                block = sound.read(frames, always_2d=True)
                if len(block) < frames:
                    raise damaged(f"{sound.frames:,} samples are declared and {start + len(block):,} follow")
                data[:, start : start + frames] = block.T
            return Recording(data, float(sound.samplerate), channel_names([""] * len(data)), [])
    except soundfile.LibsndfileError as error:
        raise damaged(error.error_string.rstrip(".") or "the sound cannot be decoded") from error


def _check_wav_length(stream: BinaryIO) -> None:
    """Refuse a cut-off WAV file, which libsndfile would shorten without a word."""
    size, magic = size_of(stream), stream.read(12)[:4]
    if magic not in (b"RIFF", b"RIFX", b"RF64"):
        return
    long_length = 0
    while len(header := stream.read(8)) == 8:
        name, length = struct.unpack(">4sI" if magic == b"RIFX" else "<4sI", header)
        start = stream.tell()
        if name == b"ds64":
            long_length = struct.unpack("<8xQ", stream.read(16))[0]
        if name == b"data":
            declared = long_length if length in _UNKNOWN_LENGTHS else length
            if declared > size - start:
                raise damaged(f"{declared:,} bytes of sound are declared and {size - start:,} follow")
            return
        if not name.isascii() or 0 in name:
            return  # Lost among the chunks: libsndfile judges such a file.
        stream.seek(start + length + length % 2)
