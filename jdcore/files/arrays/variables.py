"""The named arrays of .npy, .npz and .mat files."""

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


def candidates(variables: Variables, fits: Callable[[str, Variable], bool], what: str) -> Variables:
    """The variables that fit. Numbered ones that fit together count as one, named M* for M1, M2 and so on."""
    fitting = {name: value for name, value in variables.items() if is_numeric(value) and fits(name, value)}
    for stem, members in _numbered_series(variables).items():
        if fits(stem, parts := list(members.values())):
            fitting = {name: value for name, value in fitting.items() if name not in members} | {stem: parts}
    if not fitting and len(variables) != 1:
        raise BadFile(f"no variable looks like {what}. {_inventory(variables)}")
    return fitting or variables


def numbers_of(variables: Variables, name: str) -> Variable:
    """The variable or numbered series of this name, which must hold numbers."""
    value = variables[name] if name in variables else list(_numbered_series(variables).get(name, {}).values())
    if name not in variables and not value:
        raise BadFile(f"there is no variable {quoted(name)}. {_inventory(variables)}")
    if not is_numeric(value):
        raise BadFile(f"{quoted(name)} is empty or is not plain numbers. {_UNREADABLE}.")
    return value


def ask_if_overshadowed(name: str, size: int, variables: Variables, what: str, unread: Sequence[str] = ()) -> None:
    """Ask before passing over a variable of over twice this size, or one of the `unread`, whose size is unknown."""
    larger = [key for key, value in variables.items() if is_numeric(value) and count_of(value) > 2 * size]
    if main := max([*larger, *unread], key=lambda key: count_of(variables[key]), default=None):
        cause = f"{quoted(name)} could be {what}, but the main variable seems to be {quoted(main)}"
        raise ambiguous(f"{cause} ({_description(variables[main])})", "variable", [main, name])


def unread_names(variables: Variables) -> list[str]:
    """The variables of a class that is not read, such as sparse matrices."""
    return [name for name, value in variables.items() if any(part.shape == UNREAD_SHAPE for part in parts_of(value))]


def count_of(value: Variable) -> int:
    """How many numbers a variable holds."""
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


def _numbered_series(variables: Variables) -> dict[str, dict[str, np.ndarray]]:
    series: dict[str, dict[str, np.ndarray]] = defaultdict(dict)
    numbered = filter(None, (re.fullmatch(r"(.*\D)(\d{1,9})", name) for name in variables))
    for entry in sorted(numbered, key=lambda entry: int(entry[2])):
        if isinstance(value := variables[entry[0]], np.ndarray) and is_numeric(value):
            series[entry[1] + "*"][entry[0]] = value
    return {stem: members for stem, members in series.items() if len(members) > 1}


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
