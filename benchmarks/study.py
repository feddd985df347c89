"""The time of `jdcore study --quick`, two workers against one, and the peak memory of all processes.

Run from the checkout: python -m benchmarks.study
With --refresh it brings the results that the package ships up to date instead.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from jdcore.study.archive import SHIPPED, shipped
from jdcore.study.journal import ARCHIVE_FILE, claimed
from jdcore.study.plan import DEFAULT_METHODS, Case, make_plan
from jdcore.study.results import STATUSES, Record, Results, places

SHIPPED_METHODS = (*DEFAULT_METHODS, "cjdi-ls", "jade", "jade-whitened", "uwedge-start", "uwedge-half")
TENTH = ("--runs", "20", "2")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def timed_study(folder: Path, *flags: str, show: bool = False) -> Cost:
    """The command's wall time, and the peak of its processes' resident memory, sampled every 0.2 s."""
    command = [sys.executable, "-m", "jdcore", "study", "--out", str(folder), *flags]
    output = None if show else subprocess.DEVNULL
    start = time.perf_counter()
    peak = 0
    with subprocess.Popen(command, stdout=output, stderr=output) as study:
        while study.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(study.pid)
                peak = max(peak, sum(one.memory_info().rss for one in (parent, *parent.children(recursive=True))))
            with suppress(subprocess.TimeoutExpired):
                study.wait(0.2)
    if study.returncode:
        raise subprocess.CalledProcessError(study.returncode, command)
    return Cost(time.perf_counter() - start, peak / 1e6)


def warm_up(folder: Path) -> None:
    """Compiling happens once for an installation, so it is left out of every figure."""
    timed_study(folder / "warm", "--sizes", "5", "--runs", "1", "--jobs", "1", "--algorithms", *SHIPPED_METHODS)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warm_up(folder)
        quick = timed_study(folder / "quick", "--quick", "--jobs", "2")
        print(f"--quick on two workers: {quick.seconds:.1f} s", flush=True)
        one, two = (timed_study(folder / jobs, *TENTH, "--jobs", jobs) for jobs in "12")
        same = (folder / "1/results.csv").read_bytes() == (folder / "2/results.csv").read_bytes()
    print(f"A tenth of the full study: {one.seconds:.0f} s on one worker, {two.seconds:.0f} s on two")
    print(f"  speed-up {one.seconds / two.seconds:.2f}; results.csv identical: {same}")
    print(f"  peak memory over all processes: {one.megabytes:.0f} MB and {two.megabytes:.0f} MB")


def disassemble(results: Results, methods: Sequence[str]) -> Iterator[tuple[Case, Record]]:
    """The records that `assemble` was given, with the runs of these algorithms alone."""
    assert results.steps is not None
    where = places(results.plan)
    for case in results.plan.cases():
        runs: dict[str, Record] = {}
        for method in methods:
            place = where[case.setup, method]
            row = results.rows[place.rows][case.run]
            runs[method] = {name: row[name].item() for name in ("pi", "sweeps", "sweeps_to_solve", "seconds")} | {
                "status": STATUSES[row["status"]],
                "reason": results.reasons[row["reason"]],
                "steps": results.steps[place.curves][case.run].tolist() if case.setup.pl_db is None else [],
                "revision": results.revisions.get(method, ""),
            }
        bound = float(results.runs(case.setup, results.plan.algorithms[0])["bound"][case.run])
        yield case, {"runs": runs, "bound": bound if bound > 0 else None, "made_with": "; ".join(results.made_with)}


def refresh(again: list[str], jobs: str) -> None:
    """Resume the shipped study as if it were unfinished, which runs only what is new, corrected or named in `again`."""
    kept = [name for name in shipped().plan.algorithms if name not in again and "all" not in again]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warm_up(folder)
        with claimed(folder / "full", make_plan(SHIPPED_METHODS)) as journal:
            for case, record in disassemble(shipped(), kept):
                journal.add(case, record)
        cost = timed_study(folder / "full", "--jobs", jobs, "--algorithms", *SHIPPED_METHODS, show=True)
        shutil.copyfile(folder / "full" / ARCHIVE_FILE, SHIPPED)
    print(f"With --jobs {jobs}: {cost.seconds / 60:.1f} min, and at most {cost.megabytes:.0f} MB over all processes")
    print(f"The shipped results take {SHIPPED.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--refresh",
        nargs="*",
        choices=["all", *SHIPPED_METHODS],
        metavar="NAME",
        help="update the shipped results; the algorithms named, or all, run again even if they are unchanged",
    )
    parser.add_argument("--jobs", default="2", metavar="COUNT", help="processes for --refresh (default: 2)")
    args = parser.parse_args()
    if args.refresh is None:
        main()
    else:
        refresh(args.refresh, args.jobs)
