"""A study's folder: which plan it belongs to, and the cases finished so far."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from jdcore.files.outputs import write_whole
from jdcore.study.archive import header, parse_header
from jdcore.study.plan import Case, Plan, Setup
from jdcore.study.results import Record

PLAN_FILE = "study.json"
JOURNAL_FILE = "progress.sqlite"
ARCHIVE_FILE = "results.npz"
OUTPUTS = (ARCHIVE_FILE, "results.csv", "curves.csv", "timings.csv", "report.html")


class Journal:
    """Finished cases. SQLite commits each one whole, so a kill loses only those still running."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, case: Case, record: Record) -> None:
        """Keep the record's runs, in place of any earlier runs of the same algorithms on that case."""
        key = json.dumps(case)
        if found := self._database.execute("SELECT record FROM done WHERE problem = ?", (key,)).fetchone():
            earlier = json.loads(found[0])
            redone = {method: run | {"made_with": record["made_with"]} for method, run in record["runs"].items()}
            record = earlier | {"runs": earlier["runs"] | redone}
        self._database.execute("INSERT OR REPLACE INTO done VALUES (?, ?)", (key, json.dumps(record)))

    def records(self) -> Iterator[tuple[Case, Record]]:
        return ((_case(key), json.loads(text)) for key, text in self._database.execute("SELECT * FROM done"))

    def clear(self) -> None:
        self._database.execute("DELETE FROM done")
        self._database.execute("VACUUM")


@contextmanager
def claimed(folder: Path, plan: Plan) -> Iterator[Journal]:
    """The folder's journal, locked for this process. Refuses a folder that holds another study."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give --out a folder.")
    _check_owner(folder, plan)  # before anything is created in it
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(folder / JOURNAL_FILE, timeout=0.5, isolation_level=None)) as database:
            # The lock lasts as long as the connection, and the system lifts it when the process dies.
            database.executescript(
                "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = "
                "NORMAL;BEGIN EXCLUSIVE; CREATE TABLE IF NOT EXISTS done (problem TEXT PRIMARY KEY, record "
                "TEXT); END"
            )
            journal = Journal(database)
            if not _check_owner(folder, plan) and any(journal.records()):
                raise _foreign(folder, JOURNAL_FILE)
            if not (folder / ARCHIVE_FILE).exists():  # in today's format, so that an older jdcore adds nothing to it
                write_whole(folder / PLAN_FILE, json.dumps(header(plan), indent=1).encode())
            yield journal
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY":
            raise ValueError(f"a study is already running in {folder}. Wait, or give another --out.") from None
        raise ValueError(
            f"cannot use {folder / JOURNAL_FILE}: {error}. Check that the disk has room and can be written; "
            "if the file is damaged, delete it to start again."
        ) from None


def stored_plan(folder: Path) -> Plan | None:
    """The plan of the study in this folder, if there is one."""
    marker = folder / PLAN_FILE
    if not marker.exists():
        return None
    try:
        plan, _ = parse_header(marker.read_bytes())
    except ValueError as error:
        raise ValueError(f"cannot read {marker}: {error} Nothing was changed; give another --out.") from None
    return plan


def _check_owner(folder: Path, plan: Plan) -> bool:
    """Whether the folder already belongs to this plan. Raises if it belongs to anything else."""
    found = stored_plan(folder)
    if found is None:
        for name in OUTPUTS:
            if (folder / name).exists():
                raise _foreign(folder, name)
        return False
    if found != plan:
        there, here = found.flags(), plan.flags()
        changes = [f"{flag} {there[flag]}, not {here[flag]}" for flag in here if here[flag] != there[flag]]
        raise ValueError(
            f"{folder} holds a study made with other settings "
            f"({'; '.join(changes) or 'other noise levels'}). Repeat its settings to resume it, or give "
            "another --out."
        )
    return True


def _foreign(folder: Path, name: str) -> ValueError:
    return ValueError(f"{folder} holds a {name} of unknown settings, which is never overwritten. Give another --out.")


def _case(key: str) -> Case:
    setup, run = json.loads(key)
    return Case(Setup(*setup), run)
