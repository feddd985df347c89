"""One recording from several files, one for each microphone."""

import math
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from jdcore.files import limits
from jdcore.files.channels import channel_positions
from jdcore.files.errors import BadFile, quoted, quoted_list
from jdcore.files.recording import Recording


def join_microphones(files: Sequence[tuple[str, Recording]], channels: Sequence[str | int] | None) -> Recording:
    """Put the recordings of named files side by side, and take the wanted channels. Each is named after its file."""
    rates = {name: recording.rate for name, recording in files if recording.rate}
    if rates and not math.isclose(min(rates.values()), max(rates.values()), rel_tol=1e-5):
        stated = ", ".join(f"{quoted(name)} has {rate:g} Hz" for name, rate in rates.items())
        raise BadFile(f"The files' rates differ: {stated}. Resample them to one rate in a sound editor.")
    stems = [PurePath(name).stem for name, _ in files]
    samples = min(recording.data.shape[1] for _, recording in files)
    available, rows, notes = [], [], []
    for stem, (name, recording) in zip(stems, files, strict=True):
        label = stem if stems.count(stem) == 1 else name
        available += [f"{label} {channel}" for channel in recording.names] if len(recording.names) > 1 else [label]
        rows += list(recording.data[:, :samples])
        notes += [f"{quoted(name)}: {note}" for note in recording.notes]
        if extra := recording.data.shape[1] - samples:
            notes.append(f"{quoted(name)} is longer than the shortest file: its last {extra:,} samples were left out.")
    notes.append("The files were taken to start at the same instant and to share one clock, as one recorder's do.")
    if unstated := [name for name, _ in files if rates and name not in rates]:
        notes.append(f"No rate is stated in {quoted_list(unstated)}, so that of the others was taken.")
    picks = channel_positions(channels, available) if channels else range(len(available))
    limits.check(len(picks), limits.MAX_CHANNELS, "channels", "Choose fewer with the channels option")
    limits.check_values(len(picks) * samples)
    data = np.array([rows[pick] for pick in picks])
    return Recording(data, next(iter(rates.values()), None), [available[pick] for pick in picks], notes, available)
