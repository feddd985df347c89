"""Timing that is fair to every contender."""

import time
from collections.abc import Callable


def best_times(*calls: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each call's shortest time. They take turns, so that a busy moment hits them all alike."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for place, call in enumerate(calls):
            started = time.perf_counter()
            call()
            best[place] = min(best[place], time.perf_counter() - started)
    return best


def judged(met: bool) -> str:
    return "met" if met else "MISSED"
