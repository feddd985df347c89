"""`separate_room` beside pyroomacoustics' AuxIVA and ILRMA, in simulated rooms and a measured office.

A talker's SIR is its power in its output over that of the other talkers, echoes included. It is exact: each talker's
part of the recording goes through the unmixing alone. Every method scales its outputs to the first microphone.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pyroomacoustics
from scipy import signal

from benchmarks.room_mixtures import HAS_OFFICE, office_responses, speaker, through_responses
from benchmarks.timing import best_times, judged
from jdcore.arrays import Array, adjoint
from jdcore.demos.cocktail import RATE, equally_loud, load_clip
from jdcore.demos.room import CEILING, FLOOR, Heard, Room, record
from jdcore.separation.room import separate_room
from jdcore.separation.room.filters import filter_in_place, to_filters
from pages.cocktail.party import Guests
from pages.cocktail.room import Take, hear_plain, hear_solved

SAMPLES = 10 * RATE
PEERS = {"AuxIVA": pyroomacoustics.bss.auxiva, "ILRMA": pyroomacoustics.bss.ilrma}
PEER_ITERATIONS = 50
# Our first window and our second. A peer is credited with the one that suits it better, case by case.
PEER_WINDOWS = (4096, 8192)
# The neighbours at either end, and pairs ever further apart.
OFFICE_SEATS = ([0, 1], [6, 5], [2, 4], [5, 3], [1, 5], [6, 0])
Unmix = Callable[[Array], Array]


class Case(NamedTuple):
    title: str
    sounds: dict[str, Array]
    echo: float
    rooms: int
    target_db: float | None = None
    snr_db: float | None = None
    seats: tuple[list[int], ...] = ()
    """In the office: for each recording, the talkers' directions among its seven."""


class Score(NamedTuple):
    sir_db: float
    seconds: float


def voices(count: int) -> dict[str, Array]:
    """The corpus has two speakers, so the third talker is the first again, with the sentences in another order."""
    talkers = {"aew": speaker("aew"), "axb": speaker("axb"), "aew again": speaker("aew", first=2)}
    return {name: np.resize(sound, SAMPLES) for name, sound in list(talkers.items())[:count]}


def band() -> dict[str, Array]:
    """The party's tune, and synthesized drums that play on its beat."""
    rng = np.random.default_rng(0)
    seconds = np.arange(RATE // 4) / RATE
    beats = []
    for beat in range(SAMPLES // len(seconds)):
        rattle = rng.standard_normal(len(seconds))
        sound = 0.1 * np.gradient(rattle) * np.exp(-60 * seconds)
        if beat % 4 == 0:
            sound += np.sin(2 * np.pi * (55 * seconds - 2 * np.exp(-40 * seconds))) * np.exp(-15 * seconds)
        if beat % 4 == 2:
            sound += 0.4 * (rattle + np.sin(2 * np.pi * 190 * seconds)) * np.exp(-25 * seconds)
        beats.append(rng.uniform(0.6, 1) * sound)
    return {"drums": np.concatenate(beats), "tune": load_clip("tune")}


def recording(case: Case, seed: int) -> Heard:
    """Microphones 8 cm apart in a line; each talker 1 to 1.5 m away, in its own sector of the half circle."""
    if case.seats:
        return through_responses(equally_loud(case.sounds), office_responses(case.seats[seed]))
    rng = np.random.default_rng(seed)
    count = len(case.sounds)
    centre = np.array([3.0, 2.2]) + rng.uniform(-0.3, 0.3, 2)
    microphones = centre + np.outer(0.08 * (np.arange(count) - (count - 1) / 2), [1, 0])
    angles = np.pi * (np.arange(count) + rng.uniform(0.2, 0.8, count)) / count
    talkers = centre + rng.uniform(1, 1.5, (count, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    room = Room(tuple(map(tuple, talkers)), tuple(map(tuple, microphones)), case.echo)
    return record(case.sounds, room, case.snr_db, seed, size=np.array([*FLOOR, CEILING]))


def ours(microphones: Array) -> Unmix:
    return separate_room(microphones, RATE).apply


def peer(algorithm: Callable[..., Array], window: int, microphones: Array) -> Unmix:
    """The peer's unmixing, turned into filters as ours is."""
    np.random.seed(0)  # ILRMA's start
    _, _, spectra = signal.stft(microphones, nperseg=window, noverlap=3 * window // 4)
    spectra = window * spectra.swapaxes(0, 1)
    outputs = algorithm(spectra.transpose(2, 0, 1), n_iter=PEER_ITERATIONS, proj_back=False).transpose(1, 2, 0)
    # ILRMA rescales the unmixing that it returns after it has made its outputs, so take the one that made them.
    unmixing = outputs @ adjoint(spectra) @ np.linalg.inv(spectra @ adjoint(spectra))
    filters = to_filters(unmixing, window)
    return lambda data: filter_in_place(filters, data.copy())


def score(method: Callable[[Array], Unmix], heard: Heard) -> Score:
    microphones = heard.samples
    started = time.process_time()
    unmix = method(microphones)
    seconds = time.process_time() - started
    return Score(float(np.diag(heard.through(unmix).sir_table_db).mean()), seconds)


def mean_scores(case: Case) -> dict[tuple[str, int], Score]:
    """By name and window; ours has both windows, and stands under 0. They take turns, so a busy moment hits all."""
    methods: dict[tuple[str, int], Callable[[Array], Unmix]] = {("ours", 0): ours}
    methods |= {(name, window): partial(peer, PEERS[name], window) for name in PEERS for window in PEER_WINDOWS}
    rooms = [recording(case, seed) for seed in range(case.rooms)]
    scores = np.mean([[score(method, heard) for method in methods.values()] for heard in rooms], axis=0)
    return {key: Score(*means) for key, means in zip(methods, scores, strict=True)}


def compare(case: Case) -> None:
    scores = mean_scores(case)
    our = scores["ours", 0]
    print(f"{case.title}, echo {case.echo} s, {case.rooms} rooms: ours {our.sir_db:.1f} dB in {our.seconds:.2f} s")
    is_ahead = True
    for name in PEERS:
        theirs = [scores[name, window] for window in PEER_WINDOWS]
        sirs = " and ".join(f"{one.sir_db:.1f}" for one in theirs)
        ratio = our.seconds / min(one.seconds for one in theirs)
        print(f"  {name}: {sirs} dB with windows of 256 and 512 ms; ours takes {ratio:.2f}× its time", flush=True)
        is_ahead = is_ahead and our.sir_db > max(one.sir_db for one in theirs) and ratio < 1
    if case.target_db:
        print(f"  {case.target_db} dB, ahead of both, and quicker: {judged(our.sir_db >= case.target_db and is_ahead)}")


def memory() -> None:
    minute = np.tile(recording(Case("", band(), 0.25, 1), 0).samples, 6)
    for minutes in (2, 20):
        data = np.tile(minute, minutes)
        tracemalloc.start()
        separate_room(data, RATE)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"{minutes} minutes of stereo: {(peak - data.nbytes) / 1e6:.0f} MB beyond the sources themselves")


def move() -> None:
    """The two jobs that follow a move on the cocktail page. They run side by side there."""
    take = Take(Room(((1.7, 1.9), (4.3, 1.8), (3.1, 4.0)), ((2.7, 2.5), (3.3, 2.4), (3.0, 3.0)), 0.2))
    jobs = (partial(hear, Guests(), take, "cjdi") for hear in (hear_solved, hear_plain))
    solved, plain = best_times(*jobs, rounds=2)
    print(f"A move at a party of three: {solved:.1f} s for the room method, {plain:.1f} s for the plain one")


def main() -> None:
    cases = [Case("Drums and a tune, synthesized", band(), 0.25, 2)]
    if HAS_OFFICE:
        cases = [
            Case("2 talkers", voices(2), 0.25, 6, target_db=15),
            Case("2 talkers in the office, 15° to 105° apart", voices(2), 0.32, len(OFFICE_SEATS), seats=OFFICE_SEATS),
            Case("3 talkers", voices(3), 0.25, 4, target_db=11),
            Case("2 talkers", voices(2), 0.5, 2),
            Case("2 talkers with noise at 20 dB", voices(2), 0.25, 2, snr_db=20),
            *cases,
        ]
    else:
        print("The voices and the office (shared/data, beside the project) are absent, so only music is measured.")
    ours(recording(cases[0], 0).samples)  # loads the compiled solver
    for case in cases:
        compare(case)
    memory()
    move()
