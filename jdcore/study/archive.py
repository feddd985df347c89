"""results.npz: a whole study in one small file. Reading trusts nothing in it."""

import io
import json
import math
import zipfile
import zlib
from functools import cache
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np

from jdcore.arrays import Array
from jdcore.study.plan import FORMAT, MAX_SWEEPS, Plan, make_plan
from jdcore.study.results import ROW, STATUSES, STEPS_A_DECADE, UNSOLVED, Results

SHIPPED = Path(__file__).with_name("results.npz")
MAX_HEADER_BYTES = 200_000
MAX_TEXT = 400
_KIND = "jdcore study"
_HEADER = "study.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, TokenError, SyntaxError)


@cache
def shipped() -> Results:
    """The full study that comes with the package."""
    return from_archive(SHIPPED.read_bytes())


def header(plan: Plan) -> dict[str, Any]:
    return {"kind": _KIND, "format": FORMAT, "command": plan.command(), "settings": plan._asdict()}


def parse_header(text: bytes) -> tuple[Plan, dict[str, Any]]:
    """The checked plan in today's order, and the header as it came."""
    try:
        found = json.loads(text)
        if found["kind"] != _KIND:
            raise KeyError("kind")
        check_format(found["format"])
        fields = {name: found["settings"][name] for name in Plan._fields}
        return make_plan(**fields, stored=fields["algorithms"]), found
    except (json.JSONDecodeError, UnicodeError, RecursionError, KeyError, TypeError):
        raise not_a_study("its settings cannot be read") from None


def check_format(version: Any) -> None:
    if version not in range(1, FORMAT + 1):
        raise ValueError(f"it is in format {str(version)[:20]}, and this jdcore reads up to {FORMAT}. Update jdcore.")


def not_a_study(detail: str) -> ValueError:
    return ValueError(f"it is not a study's results file, or it is damaged ({detail}).")


def to_archive(results: Results) -> bytes:
    """A compressed .npz: the header, one array a column, and the curves as changes from sweep to sweep."""
    assert results.steps is not None and ROW.names
    about = header(results.plan) | {"reasons": results.reasons, "made_with": results.made_with}
    about["revisions"] = dict(sorted(results.revisions.items()))
    arrays: dict[str, Any] = {name: results.rows[name] for name in ROW.names}
    arrays["curves"] = np.diff(results.steps, prepend=0).astype("<i2")
    file = io.BytesIO()
    np.savez_compressed(file, **arrays)
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(about))
    return file.getvalue()


def from_archive(content: bytes) -> Results:
    """Raises ValueError for anything but a sound archive. No array is larger than its plan allows."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # Only for these methods does zipfile stop unpacking at the size asked for.
            if {entry.compress_type for entry in archive.infolist()} - {
                zipfile.ZIP_STORED,
                zipfile.ZIP_DEFLATED,
            }:
                raise not_a_study("an unknown compression")
            with archive.open(_HEADER) as member:
                plan, about = parse_header(member.read(MAX_HEADER_BYTES))
            rows = np.zeros(plan.rows(), ROW)
            for name in ROW.names or ():
                rows[name] = _array(archive, name, rows.shape, ROW[name])
            shape = (plan.rows(exact_only=True), MAX_SWEEPS + 1)
            steps = _array(archive, "curves", shape, np.dtype("<i2")).cumsum(axis=1, dtype="<i2")
    except _DAMAGE:
        raise not_a_study("a part is missing or cut off") from None
    reasons, made_with = _texts(about, "reasons"), _texts(about, "made_with")
    stored = Results(_as_stored(plan, about), rows, steps, reasons, made_with, _revisions(about), int(about["format"]))
    return checked(stored).arranged(plan)


def _as_stored(plan: Plan, about: dict[str, Any]) -> Plan:
    """The plan in the order of the file's rows: that of its own header, whatever today's tables say."""
    lists = {name: about["settings"][name] for name in ("algorithms", "scenarios", "sizes", "runs", "levels")}
    if not all(isinstance(values, list) and len(values) == len(getattr(plan, name)) for name, values in lists.items()):
        raise not_a_study("its settings repeat or lack an entry")
    return Plan(**{name: tuple(values) for name, values in lists.items()}, seed=plan.seed)


def checked(results: Results) -> Results:
    """The results, if every number is one that a study can produce."""
    rows, steps = results.rows, results.steps
    sound = {
        "pi": (rows["pi"] >= 0) & (rows["pi"] <= 1 + 1e-9),
        "sweeps": rows["sweeps"] <= MAX_SWEEPS,
        "sweeps_to_solve": (rows["sweeps_to_solve"] >= UNSOLVED) & (rows["sweeps_to_solve"] <= rows["sweeps"]),
        "status": rows["status"] < len(STATUSES),
        "reason": rows["reason"] < len(results.reasons),
        "bound": ~((rows["bound"] <= 0) | np.isinf(rows["bound"])),
    }
    if steps is not None:  # a results.csv has neither curves nor times
        sound["seconds"] = (rows["seconds"] >= 0) & (rows["seconds"] < 1e6)
        sound["curves"] = (steps <= 0) & (steps >= -40 * STEPS_A_DECADE)
    for name, good in sound.items():
        if not good.all():
            raise not_a_study(f"{name} has an impossible value")
    return results


def _array(archive: zipfile.ZipFile, name: str, shape: tuple[int, ...], dtype: np.dtype) -> Array:
    """np.load would allocate whatever size the file declares."""
    with archive.open(f"{name}.npy") as member:
        try:
            np.lib.format.read_magic(member)
            if np.lib.format.read_array_header_1_0(member) == (shape, False, dtype):
                return np.frombuffer(member.read(math.prod(shape) * dtype.itemsize), dtype).reshape(shape)
        except (ValueError, TypeError):
            pass
    raise not_a_study(f"{name} does not fit its settings")


def _texts(about: dict[str, Any], name: str) -> tuple[str, ...]:
    texts = about.get(name)
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise not_a_study(f"{name} is not a list of texts")
    return tuple(map(one_line, texts))


def _revisions(about: dict[str, Any]) -> dict[str, str]:
    revisions = {} if about["format"] == 1 else about.get("revisions")
    if not isinstance(revisions, dict) or not all(isinstance(text, str) for text in revisions.values()):
        raise not_a_study("the revisions of its algorithms cannot be read")
    return {method: one_line(text) for method, text in revisions.items()}


def one_line(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text[:MAX_TEXT])
