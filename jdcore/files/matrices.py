"""Sets of square matrices from files of every supported kind."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from jdcore.files import limits
from jdcore.files.arrays import variables as stored
from jdcore.files.arrays.variables import Variable, Variables, count_of, last_name, named
from jdcore.files.errors import BadFile, Doubt, ambiguous, check_option, quoted, quoted_list, shape_text
from jdcore.files.kinds import ARRAY_KINDS, RECORDER_KINDS
from jdcore.files.recorders.through_mne import eeglab_header
from jdcore.files.recording import as_floats
from jdcore.files.source import Content, FilePath, opened
from jdcore.files.text.cells import DECIMAL_MARKS
from jdcore.files.text.matrix_rows import read_matrix_rows
from jdcore.files.text.typed import is_table_of_squares
from jdcore.files.text.workbook import lines_of

MATRIX_LAYOUTS = ("KNN", "NNK")

_SET_NAMES = ("matrices", "m")
_WHAT = "a set of square matrices"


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
        The notes on guesses that decide what the matrices are, such as the layout of an N×N×N stack.
    flat : bool
        Whether the file had them as one 2-D table, which could also be a recording.
    """

    matrices: np.ndarray
    mixing: np.ndarray | None
    notes: list[str]
    doubt: str | None
    flat: bool


def load_matrices(path: FilePath, content: Content | None = None, **options: str | None) -> np.ndarray:
    r"""Read a set of matrices, shape (K, N, N), from .npy, .npz, .mat, text or .xlsx.

    Where a guess decides what the matrices are, as for an N×N×N stack, a `UserWarning` says so.

    Parameters
    ----------
    path : str or path
        The file, or only its name when `content` is given.
    content : bytes, optional
        An upload.
    **options
        `variable`, `layout`, `decimal` and `encoding`, as in `load_matrix_set`, which also returns the notes.

    Examples
    --------
    >>> import jdcore
    >>> jdcore.load_matrices("pair.txt", b"2 1 \n 1 3 \n\n 5 0 \n 0 4").tolist()
    [[[2.0, 1.0], [1.0, 3.0]], [[5.0, 0.0], [0.0, 4.0]]]
    """
    if (found := load_matrix_set(path, content, **options)).doubt:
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
        The variable of an .npz or .mat file, or the sheet of a workbook. "A,B" takes both as one set.
    layout : {"KNN", "NNK"}, optional
        The axes of a 3-D stack. By default the shape decides; N×N×N is "NNK" in .mat, else "KNN".
    decimal : {".", ","}, optional
        The decimal mark of a text file.
    encoding : str, optional
        The encoding of a text file.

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
            variables = stored.read_variables(source.stream, kind)
        if kind in RECORDER_KINDS or (variable is None and eeglab_header(variables)):
            raise NotMatrices("this is a recording, not a set of matrices. Separate it instead.")
        if kind in ARRAY_KINDS:
            wanted = variable or _variable_of_the_set(variables, notes)
            names = [wanted] if wanted in variables else [name.strip() for name in wanted.split(",")]
            values = [stored.numbers_of(variables, name) for name in names]
            if len(variables) > 1:
                notes.append(f"Read the variable{'s' * (len(names) > 1)} {quoted_list(names)}.")
            variables = {name: value for name, value in variables.items() if name not in names}
        else:
            values = [read_matrix_rows(lines_of(source, variable, encoding, notes), decimal, notes)]
            layout = None  # Text shows which numbers belong to one matrix.
        cubes = [value for value in values if isinstance(value, np.ndarray) and value.shape == value.shape[:1] * 3]
        if cubes and layout is None and kind in ARRAY_KINDS:
            layout, other = MATRIX_LAYOUTS[::-1] if kind.startswith("mat") else MATRIX_LAYOUTS
            if "format_version" not in variables and cubes[0].size > 1:
                guess = f"A {shape_text(cubes[0].shape)} stack is ambiguous: the layout {layout} was taken, "
                guess += f"as is usual for this file type. If that is wrong, set the layout option to {other}."
                notes.append(Doubt(guess, "layout", MATRIX_LAYOUTS))
        stacks = [_as_stack(value, layout) for value in values]
        stack, how = stacks[0] if len(stacks) == 1 else _as_stack([m for part, _ in stacks for m in part], None)
        matrices = _checked(stack)
        k, n, _ = matrices.shape
        notes.insert(0, f"Read {k} {'matrix' if k == 1 else 'matrices'} of {n}×{n}{how}.")
        flat = len(values) == 1 and isinstance(values[0], np.ndarray) and values[0].ndim == 2
        doubt = " ".join(note for note in notes if isinstance(note, Doubt)) or None
        return MatrixSet(matrices, _mixing(variables, n, notes), notes, doubt, flat)


def _variable_of_the_set(variables: Variables, notes: list[str]) -> str:
    """The value for the `variable` option. Whatever could belong to the set is taken, asked about or warned of."""
    fitting = stored.candidates(variables, _could_be_set, _WHAT)
    singles = {name: value for name, value in fitting.items() if isinstance(value, np.ndarray) and _is_square(value)}
    sets = {name: value for name, value in fitting.items() if name not in singles}
    is_in_pieces = all(name.endswith("*") for name in sets)
    for name in named({**singles}, ["a"]):  # Beside a set, A is the true mixing. Beside A1 and A2, it may be a third.
        if not is_in_pieces or (sets and name + "*" not in sets and not _is_symmetric(singles[name])):
            del fitting[name], singles[name]
    together = ",".join(fitting)
    choices = [together, *fitting] if singles or is_in_pieces else list(fitting)
    are_alike = len({value.shape for value in singles.values()}) == 1 and all(map(_is_symmetric, singles.values()))
    name, *rivals = [together] if are_alike and not sets else named(sets, _SET_NAMES) or fitting
    if rivals:
        raise ambiguous("several variables could hold the matrices, alone or together", "variable", choices)
    if name != together:
        note = f"Other variables could belong to the set. To take all, set the variable option to {quoted(together)}."
        notes.append(Doubt(note, "variable", choices) if singles else note)
    if last_name(name) not in _SET_NAMES and all(getattr(value, "ndim", 0) == 2 for value in fitting.values()):
        stored.ask_if_overshadowed(name, sum(map(count_of, fitting.values())), variables, _WHAT)
    if unread := [key for key in stored.unread_names(variables) if is_in_pieces or last_name(key) in _SET_NAMES]:
        notes.append(Doubt(f"Left out {quoted_list(unread)}: not plain numbers. Save a sparse matrix as a full one."))
    return name


def _could_be_set(name: str, value: Variable) -> bool:
    if isinstance(value, list):
        return all(map(_is_square, value))
    if value.ndim == 3:
        return value.shape[1] > 1 and value.shape[1] in (value.shape[0], value.shape[2])
    if name == "diagonals" or (last_name(name) == "mixing" and _is_square(value)):
        return False
    return value.ndim == 2 and is_table_of_squares(*value.shape)


def _is_square(array: np.ndarray) -> bool:
    return array.ndim == 2 and array.shape[0] == array.shape[1] > 1


def _is_symmetric(matrix: np.ndarray) -> bool:
    """In the sizes of its entries, so that a Hermitian matrix counts."""
    sizes = np.abs(as_floats(matrix))
    return bool(np.allclose(sizes, sizes.T, atol=1e-6 * np.nan_to_num(sizes).max()))


def _as_stack(value: Variable, layout: str | None) -> tuple[np.ndarray, str]:
    """Arrange as (K, N, N), and say how the file had it."""
    if isinstance(value, list):
        for number, part in enumerate(value, 1):
            if part.shape != (len(np.atleast_1d(value[0])),) * 2:
                raise BadFile(f"matrix {number} is {shape_text(part.shape)}. All must be square and of one size.")
        return np.stack(value), ", one from each cell or variable"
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
    for name, value in named(variables, ["mixing", "a"]).items():
        if isinstance(value, np.ndarray) and stored.is_numeric(value) and value.shape == (n, n):
            mixing = as_floats(value)
            if np.isfinite(mixing).all():
                notes.append(f"The variable {quoted(name)} was taken as the true mixing matrix.")
                return mixing
        notes.append(f"The variable {quoted(name)} is not a finite {n}×{n} matrix, so it is not the mixing.")
    return None
