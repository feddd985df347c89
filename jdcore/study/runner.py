"""Runs a study into a folder, from wherever an earlier attempt stopped."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from jdcore.files.outputs import write_whole
from jdcore.study.archive import from_archive, to_archive
from jdcore.study.csv_format import csv_files
from jdcore.study.journal import ARCHIVE_FILE, JOURNAL_FILE, Journal, claimed
from jdcore.study.plan import Case, Plan, runnable
from jdcore.study.report import report
from jdcore.study.results import Results, assemble
from jdcore.study.revisions import is_current
from jdcore.study.workers import Work, on_cluster, on_this_machine
from jdcore.wording import listed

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
        outputs = dict(csv_files(results)) | {"report.html": report(results)}
        locked = [name for name, text in outputs.items() if not _put(folder / name, text.encode())]
    (folder / JOURNAL_FILE).unlink(missing_ok=True)
    if locked:
        raise PermissionError(
            f"cannot replace {listed(locked)} in {folder}: open in another program, or read-only. Close it and run "
            f"the same command again; nothing is lost, since {ARCHIVE_FILE} holds all the results."
        )
    return results


def _put(path: Path, content: bytes) -> bool:
    """Whether the file now has this content. One that has it already is left alone: it may be open in Excel."""
    with suppress(OSError):
        if path.read_bytes() == content:
            return True
    try:
        write_whole(path, content)
    except PermissionError:
        return False
    return True


def _finished(archive: Path, plan: Plan) -> Results:
    try:
        results = from_archive(archive.read_bytes())
        if results.plan != plan:
            raise ValueError("it was made with other settings.")
    except ValueError as error:
        raise ValueError(f"cannot use {archive}: {error} Move it away, or give another --out.") from None
    return results


def _fill(journal: Journal, plan: Plan, jobs: int, scheduler: str | None, tell: Progress) -> None:
    left = _lacking(journal, plan)
    total = sum(_effort(case) * len(plan.algorithms) for case in plan.cases())
    done = total - sum(_effort(case) * len(methods) for case, methods in left.items())
    tell(done, total)
    if not left:
        return
    records = on_cluster(left, plan.seed, scheduler) if scheduler else on_this_machine(left, plan.seed, jobs)
    for case, record in records:
        journal.add(case, record)
        done += _effort(case) * len(left[case])
        tell(done, total)


def _lacking(journal: Journal, plan: Plan) -> Work:
    """The runs that the journal lacks, or holds from an algorithm that has changed since."""
    kept = {
        case: {method for method, run in record["runs"].items() if is_current(method, run.get("revision", ""))}
        for case, record in journal.records()
    }
    left = {}
    # Large cases first, so that the small ones keep every worker busy to the end.
    for case in sorted(plan.cases(), key=_effort, reverse=True):
        if methods := [method for method in plan.algorithms if method not in kept.get(case, ())]:
            left[case] = methods
    if absent := sorted({method for methods in left.values() for method in methods} - set(runnable())):
        raise ValueError(f"this study is unfinished, and needs {listed(absent)}. Add its --plugin to resume.")
    return left


def _effort(case: Case) -> int:
    """About the tenths of a millisecond that one run takes."""
    return 15 + case.setup.n**2 // 2
