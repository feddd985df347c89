"""EDF, EDF+ and their 24-bit form BDF, through edfio."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, ambiguous, damaged, quoted, quoted_list
from jdcore.files.recording import Columns

# Where the fields of the fixed header lie. Each signal then adds as many bytes again.
_FIXED_BYTES = 256
_VERSION = slice(0, 8)
_HEADER_BYTES = slice(184, 192)
_VARIANT = slice(192, 197)
_RECORDS = slice(236, 244)
_DURATION = slice(244, 252)
_SIGNALS = slice(252, 256)
_BDF_VERSION = b"\xffBIOSEMI"


def read_edf(stream: BinaryIO, rate: float | None, wanted: Sequence[str | int], notes: list[str]) -> Columns:
    """Read, in physical units, the channels of one sampling rate."""
    import edfio

    content = _mended(stream, notes)
    read = edfio.read_bdf if content.startswith(_BDF_VERSION) else edfio.read_edf
    signals = read(content, header_encoding="latin-1").signals
    if not signals:
        raise BadFile("the file holds annotations only. Open the recording that they belong to.")
    taken = _choose_rate(signals, rate, wanted)
    kept = [signal for signal in signals if signal.sampling_frequency == taken]
    limits.check_columns(len(kept), len(kept[0].digital))
    data = np.empty((len(kept), len(kept[0].digital)))
    for row, signal in zip(data, kept, strict=True):
        if signal.digital_min == signal.digital_max or signal.physical_min == signal.physical_max:
            notes.append(f"{quoted(signal.label)} has no calibration and was read as stored.")
            row[:] = signal.digital
        else:
            row[:] = signal.data
    if others := [signal.label for signal in signals if signal.sampling_frequency != taken]:
        notes.append(
            f"Kept the channels sampled at {taken:g} Hz and left out {quoted_list(others)}. "
            "Set the rate option to take another group."
        )
    if len(signals) < int(content[_SIGNALS]):
        notes.append("The annotations are not a channel and were left out.")
    if content[_VARIANT].endswith(b"+D"):
        notes.append("The file is marked as discontinuous: its parts were joined end to end.")
    return Columns(data, [signal.label.strip() for signal in kept], [float(taken)])


def _choose_rate(signals: Sequence[Any], rate: float | None, wanted: Sequence[str | int]) -> float:
    """The rate that is asked for, else that of the wanted channels, else the one with the most samples."""
    samples: Counter[float] = Counter()
    for signal in signals:
        samples[signal.sampling_frequency] += signal.samples_per_data_record
    if not all(0 < found < math.inf for found in samples):
        raise damaged("a sampling rate is not positive")
    if rate is not None and len(samples) > 1:
        nearest = min(samples, key=lambda found: abs(found - rate))
        if not math.isclose(nearest, rate, rel_tol=1e-4):
            raise ambiguous(f"no channel is sampled at {rate:g} Hz", "rate", [f"{found:g}" for found in samples])
        return nearest
    named = {signal.sampling_frequency for signal in signals if signal.label.strip() in wanted}
    if len(named) > 1:
        rates = " and ".join(f"{found:g}" for found in sorted(named))
        raise BadFile(f"the chosen channels are sampled at {rates} Hz. Choose channels of one rate.")
    return max(named or samples, key=lambda found: (samples[found], found))


def _mended(stream: BinaryIO, notes: list[str]) -> bytes:
    """The file as the standard wants it: recorders bend the header, and stop in the middle of a record."""
    header = bytearray(stream.read(_FIXED_BYTES).replace(b"\0", b" "))
    try:
        signals = int(header[_SIGNALS])
        header += stream.read(_FIXED_BYTES * max(signals, 0)).replace(b"\0", b" ")
        header_bytes = int(header[_HEADER_BYTES])
        declared = int(header[_RECORDS])
        first = _FIXED_BYTES + 216 * signals
        lengths = [int(header[at : at + 8]) for at in range(first, first + 8 * signals, 8)]
    except ValueError:
        raise damaged("its header cannot be read") from None
    if min(lengths, default=0) < 1 or header_bytes != len(header):
        raise damaged("the sizes in its header disagree")
    limits.check_values(declared * sum(lengths))

    is_bdf = header[_VERSION] == _BDF_VERSION or header[_VARIANT] == b"24BIT"
    header[_VERSION] = _BDF_VERSION if is_bdf else b"0".ljust(8)
    calibration = slice(_FIXED_BYTES + 104 * signals, _FIXED_BYTES + 136 * signals)
    for numbers in (_DURATION, calibration):
        header[numbers] = header[numbers].replace(b",", b".")

    body = stream.read()
    record_bytes = sum(lengths) * (3 if is_bdf else 2)
    records = _whole_records(declared, len(body), record_bytes, notes)
    limits.check_values(records * sum(lengths))
    header[_RECORDS] = b"%-8d" % records
    return b"".join([header, memoryview(body)[: records * record_bytes]])


def _whole_records(declared: int, body_bytes: int, record_bytes: int, notes: list[str]) -> int:
    present = body_bytes // record_bytes
    if not present:
        raise damaged("not one whole record follows its header")
    # A recorder that was not stopped properly leaves the count at -1 or 0.
    records = min(declared, present) if declared > 0 else present
    if records < declared:
        notes.append(f"The file is cut off: {records:,} of its {declared:,} records are whole, and were read.")
    if surplus := body_bytes - records * record_bytes:
        notes.append(f"Dropped {surplus:,} byte(s) after the last of the {records:,} records.")
    return records
