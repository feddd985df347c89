"""The time of `jdcore study --quick`, two workers against one, and the peak memory of all processes.

Run from the checkout: python -m benchmarks.study
With --refresh it runs the full study instead, measures that, and replaces the results that the package ships.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from jdcore.study.archive import SHIPPED, from_archive
from jdcore.study.journal import ARCHIVE_FILE
from jdcore.study.plan import DEFAULT_METHODS

SHIPPED_METHODS = (*DEFAULT_METHODS, "cjdi-ls", "jade")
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


def refresh() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        warm_up(folder)
        cost = timed_study(folder / "full", "--jobs", "2", "--algorithms", *SHIPPED_METHODS, show=True)
        shutil.copyfile(folder / "full" / ARCHIVE_FILE, SHIPPED)
    results = from_archive(SHIPPED.read_bytes())
    usual = sum(
        results.runs(setup, name)["seconds"].sum() for setup in results.plan.setups() for name in DEFAULT_METHODS
    )
    print(f"The full study on two workers: {cost.seconds / 60:.1f} min")
    print(f"  the default ten algorithms take {usual / results.rows['seconds'].sum():.0%} of the solvers' time")
    print(f"  peak memory over all processes: {cost.megabytes:.0f} MB")
    print(f"  shipped results: {SHIPPED.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refresh", action="store_true", help="run the full study and ship its results")
    if parser.parse_args().refresh:
        refresh()
    else:
        main()
