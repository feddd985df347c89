"""Sets of square matrices from files of every supported kind."""

import warnings
from dataclasses import dataclass

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays.variables import (
    Variable,
    Variables,
    choose,
    is_numeric,
    named,
    read_variables,
)
from jdcore.files.errors import BadFile, check_option, quoted, shape_text
from jdcore.files.kinds import ARRAY_KINDS, RECORDER_KINDS
from jdcore.files.recorders.through_mne import eeglab_header
from jdcore.files.recording import as_floats
from jdcore.files.source import Content, FilePath, opened
from jdcore.files.text.cells import DECIMAL_MARKS
from jdcore.files.text.matrix_rows import read_matrix_rows
from jdcore.files.text.workbook import lines_of

MATRIX_LAYOUTS = ("KNN", "NNK")

_SET_NAMES = ("matrices", "m")
_MIXING_NAMES = ("mixing", "a")


class NotMatrices(BadFile):
    """The file is in a format for recordings."""


@dataclass(frozen=True, eq=False)
class MatrixSet:
    """Matrices read from a file.

    Attributes
    ----------
    matrices : ndarray, shape (K, N, N)
    mixing : ndarray, shape (N, N), or None
        The true A, where the file brings it.
    notes : list of str
        Which layout was taken and what was left out, in sentences that may quote the file.
    doubt : str or None
        The note on a guess that decides what the matrices are: a cube's layout, or empty columns.
    flat : bool
        Whether the file had them as one 2-D table, which could also be a recording.
    """

    matrices: np.ndarray
    mixing: np.ndarray | None
    notes: list[str]
    doubt: str | None
    flat: bool


def load_matrices(path: FilePath, content: Content | None = None, **options: str | None) -> np.ndarray:
    """Read a set of matrices, shape (K, N, N), from .npy, .npz, .mat, text or .xlsx.

    Takes the arguments of `load_matrix_set`, which also returns the true A and notes.

    Warns
    -----
    UserWarning
        If the stack is N×N×N and no `layout` says which axis counts the matrices, or if empty columns
        of a table could belong to the matrices.
    """
    found = load_matrix_set(path, content, **options)
    if found.doubt:
        warnings.warn(found.doubt, stacklevel=2)
    return found.matrices


def load_matrix_set(
    path: FilePath,
    content: Content | None = None,
    *,
    variable: str | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> MatrixSet:
    """Read a set of matrices, with the true mixing matrix if the file has one.

    Parameters
    ----------
    path : str or path
        The file, or only its name when `content` is given.
    content : bytes, optional
        An upload. Nothing is then read from or written to the disk.
    variable : str, optional
        The variable of an .npz or .mat file, or the sheet of a workbook.
    layout : {"KNN", "NNK"}, optional
        The axes of a 3-D stack. By default the shape decides; N×N×N is "NNK" in .mat, else "KNN".
    decimal : {".", ","}, optional
        The decimal mark of a text file.
    encoding : str, optional
        The encoding of a text file.

    Returns
    -------
    MatrixSet

    Raises
    ------
    ValueError
        If the file is damaged or too large; `AmbiguousFile` if an option must settle how to read it.
    """
    check_option("layout", layout, MATRIX_LAYOUTS)
    check_option("decimal", decimal, DECIMAL_MARKS)
    notes: list[str] = []
    variables: Variables = {}
    with opened(path, content) as source:
        kind = source.kind
        if kind in ARRAY_KINDS:
            variables = read_variables(source.stream, kind)
        if kind in RECORDER_KINDS or (variable is None and eeglab_header(variables)):
            raise NotMatrices("this is a recording, not a set of matrices. Separate it instead.")
        doubt = None
        if kind in ARRAY_KINDS:
            name, value = choose(variables, variable, _SET_NAMES, _could_be_set, "a set of square matrices")
            if len(variables) > 1:
                notes.append(f"Read the variable {quoted(name)}.")
            variables.pop(name, None)
        else:
            value, doubt = read_matrix_rows(lines_of(source, variable, encoding, notes), decimal, notes)
        is_cube = isinstance(value, np.ndarray) and value.ndim == 3 and len(set(value.shape)) == 1
        if is_cube and layout is None:
            layout, other = MATRIX_LAYOUTS[::-1] if kind.startswith("mat") else MATRIX_LAYOUTS
            if "format_version" not in variables and len(value) > 1:
                doubt = (
                    f"A {shape_text([len(value)] * 3)} stack is ambiguous: the layout {layout} was taken, "
                    f"as is usual for this file type. If that is wrong, set the layout option to {other}."
                )
        stack, how = _as_stack(value, layout)
        matrices = _checked(stack)
        k, n, _ = matrices.shape
        notes.append(f"Read {k} {'matrix' if k == 1 else 'matrices'} of {n}×{n}{how}.")
        if doubt:
            notes.append(doubt)
        flat = isinstance(value, np.ndarray) and value.ndim == 2
        return MatrixSet(matrices, _mixing(variables, n, notes), notes, doubt, flat)


def _could_be_set(name: str, value: Variable) -> bool:
    if isinstance(value, list):
        return all(part.ndim == 2 and part.shape[0] == part.shape[1] > 1 for part in value)
    if value.ndim == 3:
        return value.shape[1] > 1 and value.shape[1] in (value.shape[0], value.shape[2])
    if value.ndim != 2 or min(value.shape) < 2 or name == "diagonals":
        return False
    if value.shape[0] == value.shape[1]:
        return not named({name: value}, _MIXING_NAMES)
    return max(value.shape) % min(value.shape) == 0


def _as_stack(value: Variable, layout: str | None) -> tuple[np.ndarray, str]:
    """Arrange as (K, N, N), and say how the file had it."""
    if isinstance(value, list):
        for number, part in enumerate(value, 1):
            if part.shape != (len(np.atleast_1d(value[0])),) * 2:
                raise BadFile(f"matrix {number} is {shape_text(part.shape)}. All must be square and of one size.")
        return np.stack(value), ", one from each cell or numbered variable"
    if value.ndim == 3:
        if value.shape[1] == value.shape[2] and layout != "NNK":
            return value, ", stacked K×N×N"
        if value.shape[0] == value.shape[1] and layout != "KNN":
            return np.moveaxis(value, 2, 0), ", stacked N×N×K"
    if value.ndim == 2:
        rows, columns = value.shape
        if rows == columns:
            return value[None], ""
        if rows > 1 and columns % rows == 0:
            return value.reshape(rows, -1, rows).swapaxes(0, 1), ", side by side (N×NK)"
        if columns > 1 and rows % columns == 0:
            return value.reshape(-1, columns, columns), ", one below the other (NK×N)"
    raise BadFile(
        f"the numbers form a {shape_text(value.shape or (1,))} array, which is not a set of square matrices"
        f"{f' in the layout {layout}' if layout else ''}. Save them as K×N×N, N×N×K, N×NK or NK×N."
    )


def _checked(stack: np.ndarray) -> np.ndarray:
    limits.check(stack.shape[1], limits.MAX_N, "rows in a matrix (N)", "Reduce the dimension first")
    limits.check(len(stack), limits.MAX_K, "matrices (K)", "Save fewer of them")
    matrices = as_floats(stack)
    if not (finite := np.isfinite(matrices)).all():
        k, row, column = (int(i) + 1 for i in np.unravel_index(finite.argmin(), finite.shape))
        raise BadFile(f"matrix {k}, row {row}, column {column} is missing or infinite. Give it a value.")
    return matrices


def _mixing(variables: Variables, n: int, notes: list[str]) -> np.ndarray | None:
    for name, value in named(variables, _MIXING_NAMES).items():
        if isinstance(value, np.ndarray) and is_numeric(value) and value.shape == (n, n):
            mixing = as_floats(value)
            if np.isfinite(mixing).all():
                notes.append(f"The variable {quoted(name)} was taken as the true mixing matrix.")
                return mixing
        notes.append(f"The variable {quoted(name)} is not a finite {n}×{n} matrix, so it is not the mixing.")
    return None
