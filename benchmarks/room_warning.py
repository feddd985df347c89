"""How often the room method's warning is right, and how often a plain run suggests the room method.

The short form takes 40 recordings. For more: python -m benchmarks.room_warning 400
"""

import sys

import numpy as np

from benchmarks.room_mixtures import HAS_OFFICE, output_sirs, random_mixture
from benchmarks.timing import judged
from jdcore.separation import separate
from jdcore.separation.room import separate_room

# The warning was fitted to the seeds below 480.
FIRST_SEED = 1000
FAILED_DB = 6
GOOD_DB = 15


def main(recordings: int = 40) -> None:
    if not HAS_OFFICE:
        print("The voices or the office (shared/data, beside the project) are absent.")
        return
    rows = []
    for seed in range(FIRST_SEED, FIRST_SEED + recordings):
        heard, rate, room = random_mixture(seed)
        microphones, talkers, _ = heard.voices.shape
        found = separate_room(heard.samples, rate)
        suggested = separate(heard.samples, rate=rate).has_echoes
        rows.append((output_sirs(found, heard).mean(), found.still_mixed, suggested, talkers > microphones, room))
    sirs, flagged, suggestions, is_crowded, rooms = map(np.array, zip(*rows, strict=True))
    failed, good = sirs < FAILED_DB, sirs > GOOD_DB
    groups = {
        f"under {FAILED_DB} dB": failed,
        "  with more talkers than microphones": failed & is_crowded,
        "  in the office": failed & (rooms == "office"),
        "between": ~failed & ~good,
        f"above {GOOD_DB} dB": good,
        "  of those, in the office": good & (rooms == "office"),
    }
    print("Flagged as still mixed, by the mean SIR of the outputs:")
    for name, among in groups.items():
        print(f"  {name}: {flagged[among].sum()} of {among.sum()}")
    is_met = flagged[failed].mean() >= 0.9 and flagged[good].mean() <= 0.05
    print(f"At least 9 in 10 of the first, and at most 1 in 20 of the last: {judged(is_met)}")
    print(f"A plain run suggested the room method for {suggestions.sum()} of {recordings}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
