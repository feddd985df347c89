"""A table as the columns of a recording."""

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, quoted_list
from jdcore.files.recording import Columns
from jdcore.files.roles import are_times, guess_layout
from jdcore.files.text import cells
from jdcore.files.text.header import stated_rates
from jdcore.files.text.table import Table

_MOST_ROWS_OF_SETTINGS = 3


def columns_of_table(table: Table, layout: str | None, notes: list[str]) -> Columns:
    """Take the channels from the columns if there is a header, and else as the numbers suggest."""
    form = table.form
    for line in table.skipped:
        row = cells.split(line.text, form.delimiter)
        is_header = sum(map(bool, row)) >= form.filled and not any(map(cells.is_value, row))
        if (is_header or row[0] in form.keys) and line.number < table.last_line:
            raise BadFile(f"{line}, interrupts the numbers. If a second block starts there, give each its own file.")
    used = ~np.isnan(table.values).all(axis=0)
    used[form.clocks] = True
    heading = np.array([cells.number(name, table.decimal or ".") for name in form.names], complex).real
    if layout != "columns" and are_times(heading) and not are_times(table.values[:, 0]):  # "channel, 0.0, 0.1, ..."
        table.values = np.vstack([heading[: form.width], table.values])
        table.row_labels[:0] = ["time"] * bool(table.row_labels)
        form.names = []
    if layout is None and used.any() and not form.clocks and (table.row_labels or not form.names):
        layout = guess_layout(table.values if used.all() else table.values[:, used], notes)
    columns = _from_rows(table, used, notes) if layout == "rows" else _from_columns(table, used, notes)
    limits.check_columns(*columns.values.shape)
    columns.stated_rates = stated_rates(form)
    if columns.stated_rates:
        rates = " and ".join(f"{rate:g}" for rate in columns.stated_rates[:3])
        notes.append(f"The lines above the data state a rate of {rates} Hz.")
    return columns


def _from_rows(table: Table, used: np.ndarray, notes: list[str]) -> Columns:
    values = table.values
    numbering = values[~np.isnan(values[:, 0]), 0]
    has_corner = np.isnan(values[0, 0]) or table.form.names[:1] == [""]
    if has_corner and used[0] and numbering[0] in (0, 1) and (np.diff(numbering) == 1).all():
        used[0] = False
        notes.append("The first column numbers the channels and is not a sample.")
    return Columns(values[:, used], table.row_labels[: len(values)] or [""] * len(values))


def _from_columns(table: Table, used: np.ndarray, notes: list[str]) -> Columns:
    form = table.form
    values = table.values if used.all() else table.values[:, used]
    kept = np.flatnonzero(used).tolist()
    all_names = form.names or [""] * form.width
    names = [all_names[i] for i in kept]
    if not form.names and _starts_with_column_numbers(values):
        names = ["" if np.isnan(value) else f"{value.real:g}" for value in values[0]]
        values = values[1:]
        notes.append("The first row numbers the columns and was taken as the header.")
    if settings := _rows_of_settings(values):
        first = ", ".join(f"{value.real:g}" for value in values[0, :4] if np.isfinite(value))
        notes.append(f"Skipped the first {settings} row(s) of numbers ({first}, …): zeros, counts or settings.")
        values = values[settings:]
    if empty := [all_names[i] or f"column {i + 1}" for i in np.flatnonzero(~used) if all_names[i] or i in form.words]:
        notes.append(f"Left out {quoted_list(empty)}: no numbers there.")
    units = {position: form.units[i] for position, i in enumerate(kept) if i < len(form.units)}
    texts = {
        all_names[i] or f"column {(kept.index(i) if used[i] else i) + 1}": np.concatenate(parts)[-len(values) :]
        for i, parts in sorted(table.texts.items())
        if i < form.width and (all_names[i] or used[i] or i in form.words)
    }
    return Columns(values.T, names, units=units, clocks=[kept.index(i) for i in form.clocks], texts=texts)


def _starts_with_column_numbers(values: np.ndarray) -> bool:
    """Recognise the 0, 1, 2 that pandas writes for columns without names."""
    if len(values) < 3 or values.shape[1] < 2:
        return False
    corner = bool(np.isnan(values[0, 0]))
    numbers = values[0, 1:] if corner else values[0]
    counts = len(numbers) > 1 and numbers[0] in (0, 1) and (np.diff(numbers) == 1).all()
    return bool(counts and (corner or len(numbers) > 3 or np.mean(values[1:100].real % 1 != 0) > 0.4))


def _rows_of_settings(values: np.ndarray) -> int:
    """How many rows at the top hold no sample: zeros, or a count, rate or gain for each column."""
    is_zero = ~(np.nan_to_num(values[:1000]) != 0).any(axis=1)
    most = max(int(is_zero.argmin()), _MOST_ROWS_OF_SETTINGS)
    if len(values) < most + 17 or not values.size:
        return 0
    samples = values[most:].real
    low, high = np.fmin.reduce(samples), np.fmax.reduce(samples)
    varies = high > low
    fractions = (samples[:100] % 1 > 0).any()
    for count, row in enumerate(values[:most].real):
        numbers = row[np.isfinite(row)]
        lacks = np.isnan(row) & np.isfinite(samples[:100]).all(axis=0)
        is_far = varies & (np.maximum(low - row, row - high) > 3 * (high - low))
        is_mostly_far = is_far.any() and 2 * is_far.sum() >= varies.sum()
        if is_zero[count]:
            is_setting = numbers.size and (is_far.any() or lacks.any())
        elif len(numbers) > 1 and np.ptp(numbers[1:] if len(numbers) > 2 else numbers) == 0:  # alike, after the time
            is_setting = numbers[-1] == len(values) - count - 1 or lacks[0] or is_mostly_far or (count and fractions)
        else:
            is_setting = is_mostly_far and fractions
        if not is_setting or (numbers % 1).any():
            return count
    return most
