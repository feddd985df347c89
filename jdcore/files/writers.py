"""Problems and results as bytes, for a download or a file."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from jdcore.arrays import congruence
from jdcore.files.arrays.variables import FORMAT_VERSION
from jdcore.files.errors import check_option
from jdcore.files.text.cells import is_number

ARCHIVE_KINDS = ("npz", "mat")
SOLUTION_KINDS = (*ARCHIVE_KINDS, "csv")
SEPARATION_KINDS = (*ARCHIVE_KINDS, "csv", "wav")
Aside = Mapping[str, np.ndarray] | None


def spreadsheet_text(text: str) -> str:
    """Guard a CSV cell with an apostrophe if a spreadsheet would run it as a formula."""
    is_formula = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return "'" + text if is_formula else text


def problem_file(matrices: np.ndarray, mixing: np.ndarray, diagonals: np.ndarray, kind: str) -> bytes:
    """Write a problem so that `load_matrix_set` reads it back with its true A.

    Parameters
    ----------
    matrices : ndarray, shape (K, N, N)
        Stored as N×N×K in a .mat file.
    mixing : ndarray, shape (N, N)
    diagonals : ndarray, shape (K, N)
    kind : {"npz", "mat"}
    """
    check_option("kind", kind, ARCHIVE_KINDS)
    return _archive(kind, matrices=matrices, mixing=mixing, diagonals=diagonals)


def solution_file(V: np.ndarray, matrices: np.ndarray, kind: str) -> bytes:
    """Write `V` and `diagonalized`, the matrices V M_k V^H.

    Parameters
    ----------
    V : ndarray, shape (N, N)
    matrices : ndarray, shape (K, N, N)
        The set that was solved.
    kind : {"npz", "mat", "csv"}
        A CSV file holds V alone.
    """
    check_option("kind", kind, SOLUTION_KINDS)
    return matrix_csv(V) if kind == "csv" else _archive(kind, V=V, diagonalized=congruence(V, matrices))


def separation_file(
    sources: np.ndarray, unmixing: np.ndarray | None, rate: float | None, names: list[str], kind: str
) -> bytes:
    """Write separated sources so that `load_signals` reads them back.

    Parameters
    ----------
    sources : ndarray, shape (sources, samples)
    unmixing : ndarray, shape (sources, channels), or None
        None where no single matrix unmixes, as in a room.
    rate : float or None
        Samples per second. It gives a CSV file its time column, and a WAV file needs it.
    names : list of str
        The channels, which are the columns of `unmixing`.
    kind : {"npz", "mat", "csv", "wav"}
        CSV and WAV hold the sources alone. WAV is 32-bit float, each source scaled to a peak of 0.9.
    """
    check_option("kind", kind, SEPARATION_KINDS)
    if kind == "wav":
        peaks = np.abs(sources).max(axis=1, keepdims=True)
        sources = sources * (0.9 / np.where(peaks > 0, peaks, 1))
    if kind not in ARCHIVE_KINDS:
        return recording_file(sources, rate, [f"source {number}" for number in range(1, len(sources) + 1)], kind)
    if unmixing is None:
        return _archive(kind, sources=sources, rate=rate)
    return _archive(kind, sources=sources, unmixing=unmixing, unmixing_columns=_labels(names, kind), rate=rate)


def recording_file(
    data: np.ndarray, rate: float | None, names: list[str], kind: str, times: Aside = None, markers: Aside = None
) -> bytes:
    """Write named channels in their own units, so that `load_signals` reads them back.

    Parameters
    ----------
    data : ndarray, shape (channels, samples)
    rate : float or None
    names : list of str
    kind : {"npz", "mat", "csv", "wav"}
        WAV is 32-bit float. If a channel passes full scale, all are turned down alike.
    times, markers : dict, optional
        As in `Recording`. A CSV file has them before and after the channels.
    """
    check_option("kind", kind, SEPARATION_KINDS)
    if kind == "wav":
        return _wav(np.nan_to_num(data / max(1, np.nanmax(np.abs(data)))), rate)
    if kind == "csv":
        times, markers = times or ({"time (s)": np.arange(data.shape[1]) / rate} if rate else {}), markers or {}
        return _csv(data.T, [*times, *names, *markers], [*times.values()], [*markers.values()])
    return _archive(kind, data=data, names=_labels(names, kind), rate=rate)


def _labels(names: list[str], kind: str) -> np.ndarray:
    return np.array(names, dtype=object if kind == "mat" else str)  # Objects become a cell array.


def matrix_csv(array: np.ndarray, header: list[str] | None = None) -> bytes:
    """Write a matrix, or a (K, N, N) stack with a blank line between matrices, at full precision.

    Parameters
    ----------
    array : ndarray
        Complex numbers are written as 1.5-2j, which Python and MATLAB both read.
    header : list of str, optional
        Names of the columns. They stay text in a spreadsheet.
    """
    if array.ndim == 3:
        return b"\r\n".join(_csv(matrix, None if k else header) for k, matrix in enumerate(array))
    return _csv(array, header)


def _csv(
    rows: np.ndarray, header: list[str] | None, before: Sequence[np.ndarray] = (), after: Sequence[np.ndarray] = ()
) -> bytes:
    out = io.StringIO()
    if header:
        # Quotes keep a name whole in a spreadsheet that splits at semicolons.
        quoting = csv.QUOTE_ALL if any(";" in name or "\t" in name for name in header) else csv.QUOTE_MINIMAL
        csv.writer(out, quoting=quoting).writerow(map(spreadsheet_text, header))  # type: ignore[arg-type]
    spell = (lambda z: f"{z.real!r}{z.imag:+}j") if np.iscomplexobj(rows) else repr
    for number, row in enumerate(rows):
        first, last = ([_cell(column[number]) for column in columns] for columns in (before, after))
        values = ("" if value != value else spell(value) for value in row.tolist())  # NaN is a gap.
        out.write(",".join([*first, *values, *last]) + "\r\n")
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")  # Excel needs the mark.


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return "" if math.isnan(value) else repr(float(value))
    text = value if is_number(value) else spreadsheet_text(value)
    return '"' + text.replace('"', '""') + '"' if {*text} & {*',;"\t'} else text


def _archive(kind: str, rate: float | None = None, **arrays: Any) -> bytes:
    out = io.BytesIO()
    if rate is not None:
        arrays["rate"] = float(rate)
    arrays["format_version"] = FORMAT_VERSION
    if kind == "npz":
        np.savez(out, **arrays)
    else:
        from scipy.io import savemat

        savemat(out, {name: np.moveaxis(a, 0, 2) if np.ndim(a) == 3 else a for name, a in arrays.items()})
    return out.getvalue()


def wav_obstacle(is_complex: bool, rate: float | None) -> str | None:
    """Say why these signals cannot be a WAV file, or return None if they can."""
    if is_complex:
        return "WAV cannot hold complex signals. Write .npz, .mat or .csv instead."
    if rate is None or not 1 <= rate < 1e6 or abs(rate - round(rate)) > 1e-4 * rate:
        return "WAV needs a whole sampling rate below 1 MHz. Set the rate option, or write .npz or .csv."
    return None


def _wav(signals: np.ndarray, rate: float | None) -> bytes:
    import soundfile

    if obstacle := wav_obstacle(np.iscomplexobj(signals), rate):
        raise ValueError(obstacle)
    out = io.BytesIO()
    soundfile.write(out, signals.T, round(rate or 0), format="WAV", subtype="FLOAT")
    return out.getvalue()
