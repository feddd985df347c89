"""Runs a study into a folder, from wherever an earlier attempt stopped."""

from collections.abc import Callable
from pathlib import Path

from jdcore.files.outputs import write_whole
from jdcore.study.archive import from_archive, to_archive
from jdcore.study.csv_format import csv_files
from jdcore.study.journal import ARCHIVE_FILE, JOURNAL_FILE, Journal, claimed
from jdcore.study.plan import Case, Plan
from jdcore.study.report import report
from jdcore.study.results import Results, assemble
from jdcore.study.workers import on_cluster, on_this_machine

Progress = Callable[[int, int], None]


def run_study(
    plan: Plan,
    folder: Path,
    jobs: int = 1,
    scheduler: str | None = None,
    on_progress: Progress = lambda done, total: None,
) -> Results:
    """Run what the folder still lacks, and write the results, the tables and the report into it.

    Parameters
    ----------
    plan : Plan
    folder : Path
        Refused with a ValueError if it holds a study with other settings, or one that is running.
    jobs : int
        Processes on this machine.
    scheduler : str, optional
        The address of a Dask scheduler, to use in their place.
    on_progress : callable, optional
        Called with the work done and the work in all, in arbitrary units: at the start, then after each case.
    """
    with claimed(folder, plan) as journal:
        archive = folder / ARCHIVE_FILE
        if archive.exists():
            results = _finished(archive, plan)
        else:
            _fill(journal, plan, jobs, scheduler, on_progress)
            results = assemble(plan, journal.records())
            write_whole(archive, to_archive(results))
        journal.clear()
        for name, text in csv_files(results):
            write_whole(folder / name, text.encode())
        write_whole(folder / "report.html", report(results).encode())
    (folder / JOURNAL_FILE).unlink(missing_ok=True)
    return results


def _finished(archive: Path, plan: Plan) -> Results:
    try:
        results = from_archive(archive.read_bytes())
        if results.plan != plan:
            raise ValueError("it was made with other settings.")
    except ValueError as error:
        raise ValueError(f"cannot use {archive}: {error} Move it away, or give another --out.") from None
    return results


def _fill(journal: Journal, plan: Plan, jobs: int, scheduler: str | None, tell: Progress) -> None:
    finished = journal.finished()
    # Large cases first, so that the small ones keep every worker busy to the end.
    left = sorted((case for case in plan.cases() if case not in finished), key=_effort, reverse=True)
    done = sum(map(_effort, finished))
    total = sum(map(_effort, plan.cases()))
    tell(done, total)
    if not left:
        return
    records = on_cluster(left, plan, scheduler) if scheduler else on_this_machine(left, plan, jobs)
    for case, record in records:
        journal.add(case, record)
        done += _effort(case)
        tell(done, total)


def _effort(case: Case) -> int:
    """About the milliseconds that the default algorithms take."""
    return 15 + case.setup.n**2 // 2
