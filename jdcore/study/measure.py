"""Runs the algorithms on one case."""

import os
import platform
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from jdcore import __version__
from jdcore.problems.bound import pi_bound
from jdcore.study.paper_problems import paper_problem
from jdcore.study.plan import MAX_SWEEPS, Case
from jdcore.study.results import STEPS_A_DECADE, UNSOLVED, Record
from jdcore.study.revisions import revision

if TYPE_CHECKING:
    from jdcore.trials import Trial


def measure(case: Case, algorithms: Sequence[str], seed: int, checkpoint: Callable[[], None] | None = None) -> Record:
    """Every algorithm's run on the case's problem. `checkpoint` may raise to abandon it."""
    from jdcore.trials import run_trial  # loads Numba, which a process that only hands out cases never needs

    problem = paper_problem(case, seed)
    exact = case.setup.pl_db is None
    runs = {name: _entry(run_trial(problem, name, MAX_SWEEPS, checkpoint)[0], exact) for name in algorithms}
    return {"runs": runs, "bound": None if exact else pi_bound(problem), "made_with": made_with()}


def _entry(trial: "Trial", exact: bool) -> Record:
    solved_at = trial.sweeps_to_solve
    steps = np.rint(STEPS_A_DECADE * np.log10(np.maximum(trial.pi, 1e-40))).astype(int)
    return {
        "pi": trial.final_pi,
        "sweeps": trial.sweeps,
        "sweeps_to_solve": UNSOLVED if solved_at is None else solved_at,
        "status": trial.status,
        # The sweep has its own column; without it, runs that failed alike share one reason.
        "reason": re.sub(r" after sweep \d+", "", trial.message) if trial.status == "failed" else "",
        "seconds": float(trial.seconds[-1]),
        "steps": steps.tolist() if exact else [],
        "revision": revision(trial.method),
    }


@cache
def made_with() -> str:
    """The versions and the kind of machine, with nothing that names its owner."""
    versions = [f"jdcore {__version__}", f"Python {platform.python_version()}"]
    versions += [f"{package} {version(package)}" for package in ("NumPy", "SciPy", "Numba")]
    processor = platform.processor()
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text("utf-8")):
            processor = named[1]
    machine = [f"{platform.system()} {platform.machine()}", processor, f"{os.cpu_count()} cores"]
    return f"{', '.join(versions)} on {', '.join(filter(None, machine))}"
