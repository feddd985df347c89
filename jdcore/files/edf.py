"""EDF and EDF+, through edfio."""

import math
from collections import Counter
from typing import BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, ambiguous, damaged, quoted_list
from jdcore.files.recording import Recording, channel_names


def read_edf(stream: BinaryIO, rate: float | None) -> Recording:
    """Read, in physical units, the channels sampled at `rate`, or at the rate that most of them share."""
    import edfio

    content = _checked(stream.read())
    signals = edfio.read_edf(content, header_encoding="latin-1").signals
    if not signals:
        raise BadFile("the file holds annotations only. Open the recording that they belong to.")
    rates = Counter(signal.sampling_frequency for signal in signals)
    if not all(0 < found < math.inf for found in rates):
        raise damaged("a sampling rate is not positive")
    taken = max(rates, key=lambda found: (rates[found], found))
    if rate is not None and len(rates) > 1:
        taken = min(rates, key=lambda found: abs(found - rate))
        if not math.isclose(taken, rate, rel_tol=1e-4):
            raise ambiguous(f"no channel is sampled at {rate:g} Hz", "rate", [f"{found:g}" for found in rates])
    kept = [signal for signal in signals if signal.sampling_frequency == taken]
    limits.check_recording(len(kept), len(kept[0].digital))
    data = np.empty((len(kept), len(kept[0].digital)))
    notes = []
    for row, signal in zip(data, kept, strict=True):
        if signal.digital_min == signal.digital_max or signal.physical_min == signal.physical_max:
            notes.append(f"{quoted_list([signal.label])} has no calibration and was read as stored.")
            row[:] = signal.digital
        else:
            row[:] = signal.data
    if others := [signal.label for signal in signals if signal.sampling_frequency != taken]:
        notes.append(
            f"Kept the channels sampled at {taken:g} Hz and left out {quoted_list(others)}. "
            "Set the rate option to take another group."
        )
    if len(signals) < int(content[252:256]):
        notes.append("The EDF+ annotations are not a channel and were left out.")
    if content[192:197] == b"EDF+D":
        notes.append("The file is marked as discontinuous (EDF+D): its parts were joined end to end.")
    return Recording(data, float(taken), channel_names([signal.label for signal in kept]), notes)


def _checked(content: bytes) -> bytes:
    """Hold the header against the length of the file, where edfio would only warn."""
    try:
        header_bytes, records, signals = int(content[184:192]), int(content[236:244]), int(content[252:256])
        first = 256 + 216 * signals
        lengths = [int(content[at : at + 8]) for at in range(first, first + 8 * signals, 8)]
    except ValueError:
        raise damaged("its header cannot be read") from None
    if min(lengths, default=0) < 1 or header_bytes != 256 * (signals + 1):
        raise damaged("the sizes in its header disagree")
    limits.check_values(records * sum(lengths))
    present, rest = divmod(len(content) - header_bytes, 2 * sum(lengths))
    if rest or present < 1 or records not in (present, -1):
        raise damaged(f"{records:,} records are declared and {max(present, 0):,} whole ones follow")
    limits.check_values(present * sum(lengths))
    # A recorder that was not stopped properly leaves the count at -1.
    return content if records == present else content[:236] + b"%-8d" % present + content[244:]
