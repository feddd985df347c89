"""The named arrays of .npy, .npz and .mat files, and the choice of one among them."""

import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import IO, BinaryIO

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays import matlab
from jdcore.files.arrays.matlab import UNREAD_SHAPE
from jdcore.files.errors import BadFile, ambiguous, damaged, quoted, quoted_list, shape_text
from jdcore.files.source import size_of

FORMAT_VERSION = 1
_DWARFS = 5  # times as many values
_SMALL = 1000  # values: a table of events or of positions, rather than a recording

# A list is a cell array, or variables numbered in sequence (M1, M2, ...).
Variable = np.ndarray | list[np.ndarray]
Variables = dict[str, Variable]

_UNREADABLE = (
    "Python objects are never unpickled, and sparse matrices, tables and record arrays are not read: "
    "save a plain numeric array"
)


def read_variables(stream: BinaryIO, kind: str) -> Variables:
    """Read every array. What cannot be read safely is there as an empty array."""
    if kind == "npy":
        return {"array": _read_npy(stream, size_of(stream), 0)}
    variables = _gather_cells(_read_npz(stream) if kind == "npz" else matlab.read(stream, kind))
    version = np.ravel(variables.get("format_version", FORMAT_VERSION))
    if version.size != 1 or not is_numeric(version) or not version[0] <= FORMAT_VERSION:
        raise BadFile(
            f"its format_version is {quoted_list(map(str, version[:9]))}, and this jdcore reads up to "
            f"{FORMAT_VERSION}. Upgrade jdcore to open it."
        )
    return variables


def is_numeric(value: Variable) -> bool:
    """Tell whether this is a non-empty array of numbers, or a list of such."""
    return all(part.size and part.dtype.kind in "biufc" for part in parts_of(value))


def parts_of(value: Variable) -> list[np.ndarray]:
    """The entries of a cell array, or the array alone."""
    return value if isinstance(value, list) else [value]


def last_name(name: str) -> str:
    """A variable's own name, in lower case and without the structs that hold it."""
    return name.rpartition(".")[2].lower()


def named(variables: Variables, names: Sequence[str]) -> Variables:
    """Pick the variables or struct fields with one of these lower-case names, in the names' order."""
    return {key: value for name in names for key, value in variables.items() if last_name(key) == name}


def beside(variables: Variables, name: str, names: Sequence[str]) -> Variables:
    """As `named`, but nearest first: data.fsample is the rate of data.trial, and data.hdr.Fs is an earlier one."""
    struct = name.rpartition(".")[0]
    prefix = f"{struct}." if struct else ""
    found = named(variables, names)
    return {key: found[key] for key in sorted(found, key=lambda key: (not key.startswith(prefix), key.count(".")))}


def number_beside(variables: Variables, name: str, names: Sequence[str]) -> float | None:
    """The nearest positive number that has one of these names."""
    for value in beside(variables, name, names).values():
        if isinstance(value, np.ndarray) and value.size == 1 and is_numeric(value) and 0 < value.real < math.inf:
            return float(value.real.item())
    return None


def choose(
    variables: Variables,
    wanted: str | None,
    usual: Sequence[str],
    fits: Callable[[str, Variable], bool],
    what: str,
    prefer_large: bool = False,
) -> tuple[str, Variable]:
    """Take the wanted variable, else the only one with a usual name, else the only one that fits.

    With `prefer_large`, as for a recording, a variable that dwarfs the others is the only one.
    """
    series = _numbered_series(variables)
    everything = variables | {name: [np.asarray(variables[m]) for m in ms] for name, ms in series.items()}
    if wanted is None:
        members = {member for names in series.values() for member in names}
        wholes = {name: value for name, value in everything.items() if name not in members}
        fitting = {name: value for name, value in wholes.items() if is_numeric(value) and fits(name, value)}
        # A series that does not fit as a whole may still have members that do.
        fitting = fitting or {m: variables[m] for m in sorted(members) if fits(m, variables[m])}
        likely = named(fitting, usual) or fitting
        if prefer_large and likely:
            largest = max(map(_size, likely.values()))
            likely = {name: value for name, value in likely.items() if _size(value) * _DWARFS > largest}
        if len(likely) > 1:
            raise ambiguous(f"several variables could be {what}", "variable", list(fitting))
        if not likely and len(variables) != 1:
            raise BadFile(f"no variable looks like {what}. {_inventory(variables)}")
        (wanted,) = likely or variables
        others = {name: value for name, value in variables.items() if name != wanted}
        if wanted in variables and (main := _main_rather_than(wanted, variables[wanted], others, usual, prefer_large)):
            cause = f"{quoted(wanted)} could be {what}, but the main variable seems to be {quoted(main)}"
            raise ambiguous(f"{cause} ({_description(variables[main])})", "variable", [main, wanted])
    if wanted not in everything:
        raise BadFile(f"there is no variable {quoted(wanted)}. {_inventory(variables)}")
    if not is_numeric(everything[wanted]):
        raise BadFile(f"{quoted(wanted)} is empty or is not plain numbers. {_UNREADABLE}.")
    return wanted, everything[wanted]


def _main_rather_than(
    name: str, value: Variable, others: Variables, usual: Sequence[str], prefer_large: bool
) -> str | None:
    """The variable that would be passed over: a far larger one, or one whose size is unknown."""
    is_small = _size(value) < _SMALL
    if last_name(name) in usual and not (prefer_large and is_small):
        return None
    if not prefer_large and (isinstance(value, list) or value.ndim > 2):  # A stack is no side table.
        return None
    sizes = {key: _size(other) for key, other in others.items() if is_numeric(other)}
    if sizes and max(sizes.values()) > 2 * _size(value):
        return max(sizes, key=sizes.__getitem__)
    if last_name(name) in usual:
        return None
    unread = [key for key, other in others.items() if any(part.shape == UNREAD_SHAPE for part in parts_of(other))]
    return next((key for key in unread if (is_small and prefer_large) or last_name(key) in usual), None)


def _size(value: Variable) -> int:
    return sum(part.size for part in parts_of(value))


def _inventory(variables: Variables) -> str:
    entries = [f"{name}: {_description(value)}" for name, value in variables.items()]
    hint = "" if all(map(is_numeric, variables.values())) else f" {_UNREADABLE}."
    return f"The file holds {quoted_list(entries) or 'nothing'}.{hint}"


def _description(value: Variable) -> str:
    if not is_numeric(value):
        return "not numbers"
    return "cell array" if isinstance(value, list) else shape_text(value.shape or (1,))


def _gather_cells(arrays: dict[str, np.ndarray]) -> Variables:
    variables: Variables = {}
    cells = defaultdict(list)
    for name, array in arrays.items():
        if entry := re.fullmatch(r"(.*)\{\d+\}", name):
            cells[entry[1]].append(array)
        else:
            variables[name] = array
    return variables | cells


def _numbered_series(variables: Variables) -> dict[str, list[str]]:
    series = defaultdict(list)
    for name, value in variables.items():
        entry = re.fullmatch(r"(.*\D)(\d{1,9})", name)
        if entry and isinstance(value, np.ndarray) and is_numeric(value):
            series[entry[1] + "*"].append((int(entry[2]), name))
    return {stem: [name for _, name in sorted(found)] for stem, found in series.items() if len(found) > 1}


def _read_npz(stream: BinaryIO) -> dict[str, np.ndarray]:
    arrays = {}
    values = 0
    with zipfile.ZipFile(stream) as archive:
        for member in archive.infolist():
            with archive.open(member) as part:
                array = _read_npy(part, member.file_size, values)
            arrays[member.filename.removesuffix(".npy")] = array
            values += array.size
    return arrays


def _read_npy(stream: IO[bytes], size: int, values_so_far: int) -> np.ndarray:
    npy = np.lib.format
    old = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = npy.read_array_header_1_0(stream) if old else npy.read_array_header_2_0(stream)
    if dtype.kind not in "biufcU":
        return np.empty(UNREAD_SHAPE)
    limits.check_values(values_so_far + math.prod(shape))
    declared, present = math.prod(shape) * dtype.itemsize, size - stream.tell()
    if declared != present:
        raise damaged(f"an array of {declared:,} bytes is declared and {present:,} follow")
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)
