"""Summaries of runs. Every one counts all runs: a failed run has the PI of its last sound V."""

import math
from typing import Literal

import numpy as np

from jdcore.algorithms import PAPER_NINE
from jdcore.arrays import Array
from jdcore.evaluation.scores import Scores
from jdcore.study.plan import MAX_SWEEPS, Setup
from jdcore.study.results import Results

Average = Literal["mean", "median"]
NEAR_BEST = 10
_Z = 1.959963984540054  # the normal distribution's 97.5 % point


def average(values: Array, kind: Average) -> Array:
    """Over the runs, which are the first axis."""
    return np.mean(values, axis=0) if kind == "mean" else np.median(values, axis=0)


def quartiles(values: Array) -> Array:
    return np.percentile(values, [25, 75], axis=0)


def sweeps_needed(scores: Scores) -> Array:
    """Sweeps to solve, with one more than the limit for a run that never does."""
    return np.minimum(scores.sweeps_to_solve, MAX_SWEEPS + 1)


def near_best(results: Results, setup: Setup, method: str) -> Array:
    """Under noise: whether PI is within NEAR_BEST times the lowest on the same problem.

    The lowest is among the paper's algorithms, so that adding one of ours leaves their shares alone.
    """
    field = {method} | set(PAPER_NINE).intersection(results.plan.algorithms)
    lowest = np.min([results.runs(setup, name)["pi"] for name in field], axis=0)
    scores = results.scores(setup, method)
    return ~scores.failed & (scores.pi <= NEAR_BEST * lowest)


def wilson_interval(hits: int, count: int) -> tuple[float, float]:
    """The 95 % interval of a share. Unlike the normal one, it keeps a width at 0 and at 100 %."""
    middle = (hits + _Z**2 / 2) / (count + _Z**2)
    reach = _Z * math.sqrt(hits * (count - hits) / count + _Z**2 / 4) / (count + _Z**2)
    return max(middle - reach, 0.0), min(middle + reach, 1.0)


def sweep_seconds(runs: Array) -> float:
    """The median processor time a sweep; NaN where no run made a sweep or times are unknown."""
    moved = runs[(runs["sweeps"] > 0) & (runs["seconds"] > 0)]
    return float(np.median(moved["seconds"] / moved["sweeps"])) if len(moved) else math.nan


def mean_bound(results: Results, setup: Setup) -> float:
    """The mean Cramér–Rao bound; NaN unless every problem has one."""
    return float(results.runs(setup, results.plan.algorithms[0])["bound"].astype(float).mean())
