"""The study as CSV files, and back.

Times differ from run to run, so they have a file of their own and the other two depend on the plan alone.
"""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from jdcore.study import archive
from jdcore.study.plan import MAX_ROWS, Setup, make_plan
from jdcore.study.results import FAILED, ROW, STATUSES, UNSOLVED, Results, places


class Key(NamedTuple):
    """The columns that say which run a line is about."""

    scenario: str
    n: int
    pl_db: int | None
    algorithm: str
    run: int


KEYS = Key._fields
MEASURES = ("pi", "sweeps", "status", "sweeps_to_solve", "bound", "reason", "seed", "format")
MAX_FILE_BYTES = 200_000_000


def csv_files(results: Results) -> Iterator[tuple[str, str]]:
    """Each file's name and text. pl_db is empty for exact sets, and runs count from 0."""
    columns = [*KEYS, *MEASURES]
    if results.format > 1:
        columns.append("revision")
    yield "results.csv", _text(columns, _run_lines(results))
    yield "curves.csv", _text((*KEYS, "sweep", "pi"), _curve_lines(results))
    times = ((*key, f"{row['seconds']:.3g}") for key, row in _keyed(results))
    yield "timings.csv", _text((*KEYS, "seconds"), times)


def read_results(path: Path) -> Results:
    """`open_results` for a file on disk."""
    with path.open("rb") as file:
        return open_results(file.read(MAX_FILE_BYTES + 1))


def open_results(content: bytes) -> Results:
    """A results.npz, or a results.csv, which has no curves and no times. Anything else is a ValueError."""
    if len(content) > MAX_FILE_BYTES:
        raise ValueError(f"it is larger than any study's results ({MAX_FILE_BYTES // 10**6} MB).")
    return archive.from_archive(content) if content.startswith(b"PK") else _from_csv(content)


def _keyed(results: Results) -> Iterator[tuple[Key, Any]]:
    for setup, method in places(results.plan):
        for run, row in enumerate(results.runs(setup, method)):
            yield Key(setup.scenario, setup.n, setup.pl_db, method, run), row


def _run_lines(results: Results) -> Iterator[list[Any]]:
    from jdcore.files import spreadsheet_text

    reasons = [spreadsheet_text(reason) for reason in results.reasons]
    for key, row in _keyed(results):
        pi, sweeps, solved_at, status, reason, bound, _ = row.item()
        solved_cell = None if solved_at == UNSOLVED else solved_at
        bound_cell = f"{bound:.6g}" if bound > 0 else None
        line = [*key, pi, sweeps, STATUSES[status], solved_cell, bound_cell, reasons[reason]]
        line += [results.plan.seed, results.format]
        if results.format > 1:
            line.append(spreadsheet_text(results.revisions.get(key.algorithm, "")))
        yield line


def _curve_lines(results: Results) -> Iterator[tuple[Any, ...]]:
    for setup, method in places(results.plan):
        if setup.pl_db is None:
            ends = results.runs(setup, method)["sweeps"].tolist()
            for run, curve in enumerate(results.curves(setup, method).tolist()):
                for sweep in range(ends[run] + 1):
                    yield setup.scenario, setup.n, None, method, run, sweep, f"{curve[sweep]:.3g}"


def _text(columns: Iterable[str], lines: Iterable[Iterable[Any]]) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(lines)
    return file.getvalue()


def _from_csv(content: bytes) -> Results:
    groups: dict[tuple[Setup, str], dict[int, bytes]] = {}
    reasons = {"": 0}
    stamps = set()
    revisions: dict[str, str] = {}
    count = 0
    try:
        for line in islice(_lines(content), MAX_ROWS + 1):
            count += 1
            stamps.add((int(line["format"]), int(line["seed"])))
            level = float(line["pl_db"]) if line["pl_db"] else None
            setup = Setup(int(line["n"]), line["scenario"], level)  # type: ignore[arg-type]
            method = line["algorithm"]
            if revision := line.get("revision"):
                revisions[method] = archive.one_line(revision).removesuffix(".0")  # pandas writes 2 as 2.0 here
            runs = groups.setdefault((setup, method), {})
            runs[int(line["run"])] = _packed_row(line, reasons)
    except (KeyError, csv.Error):
        raise archive.not_a_study("it lacks the columns of a results.csv") from None
    except (ValueError, TypeError, ArithmeticError):
        raise archive.not_a_study(f"line {count + 1} cannot be read") from None
    if len(stamps) != 1:
        raise archive.not_a_study("it mixes several studies" if stamps else "it has no rows")
    version, seed = stamps.pop()
    archive.check_format(version)

    runs_by_size = {setup.n: len(runs) for (setup, _), runs in groups.items()}
    algorithms = list({method for _, method in groups})
    plan = make_plan(
        algorithms,
        list({setup.scenario for setup, _ in groups}),
        list(runs_by_size),
        list(runs_by_size.values()),
        list({setup.pl_db for setup, _ in groups}),
        seed,
        stored=algorithms,
    )
    try:
        ordered = [groups[setup, method][run] for setup, method in places(plan) for run in range(runs_by_size[setup.n])]
    except KeyError:
        raise archive.not_a_study("some runs are missing") from None
    if len(ordered) != count:
        raise archive.not_a_study("some runs are missing or doubled")
    rows = np.frombuffer(b"".join(ordered), ROW)
    return archive.checked(Results(plan, rows, None, tuple(reasons), (), revisions, version))


def _lines(content: bytes) -> Iterator[dict[str, str]]:
    """The cells of each line by column, also after a spreadsheet saved the file in its own way."""
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    text = io.TextIOWrapper(io.BytesIO(content), encoding, "replace", newline="")
    delimiter = max(",;\t", key=text.readline(1000).count)
    text.seek(0)
    rows = ([cell.strip() for cell in row] for row in csv.reader(text, delimiter=delimiter))
    columns = [name.lower() for name in next(rows, [])]
    if not {*KEYS, *MEASURES} <= set(columns):
        raise KeyError("columns")
    for cells in filter(any, rows):
        line = dict.fromkeys(columns, "") | dict(zip(columns, cells, strict=False))
        yield line | {name: line[name].replace(",", ".") for name in ("pi", "bound")}


def _packed_row(line: dict[str, str], reasons: dict[str, int]) -> bytes:
    status = STATUSES.index(line["status"])
    reason = reasons.setdefault(archive.one_line(line["reason"]), len(reasons)) if status == FAILED else 0
    solved_at = int(float(line["sweeps_to_solve"] or UNSOLVED))  # pandas writes 4.0 in a column with gaps
    bound = min(float(line["bound"] or "nan"), 1e38)
    values = (float(line["pi"]), int(line["sweeps"]), solved_at, status, reason, bound, np.nan)
    return np.array(values, ROW).tobytes()
