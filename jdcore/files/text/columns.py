"""A table as the columns of a recording."""

import numpy as np

from jdcore.files import limits
from jdcore.files.errors import BadFile, quoted_list
from jdcore.files.recording import Columns
from jdcore.files.text import cells
from jdcore.files.text.header import stated_rates
from jdcore.files.text.table import Table

_MOST_ROWS_OF_SETTINGS = 3


def columns_of_table(table: Table, layout: str | None, notes: list[str]) -> Columns:
    """Take the channels from the columns if there is a header, and else from the shorter side."""
    form = table.form
    for line in table.skipped:
        row = cells.split(line.text, form.delimiter)
        is_header = sum(map(bool, row)) >= form.filled and not any(map(cells.is_value, row))
        if is_header and line.number < table.last_line:  # Another table, or a row of faults.
            raise BadFile(f"{line}, interrupts the numbers. Remove it, or start it with #.")
    used = ~np.isnan(table.values).all(axis=0)
    used[form.clocks] = True
    if layout is None:
        headed = bool(form.clocks) or (bool(form.names) and not table.row_labels)
        layout = "rows" if len(table.values) < used.sum() and not headed else "columns"
    columns = _from_rows(table, used, notes) if layout == "rows" else _from_columns(table, used, notes)
    limits.check_columns(*columns.values.shape)
    columns.stated_rates = stated_rates(form)
    if columns.stated_rates:
        rates = " and ".join(f"{rate:g}" for rate in columns.stated_rates[:3])
        notes.append(f"The lines above the data state a rate of {rates} Hz.")
    return columns


def _from_rows(table: Table, used: np.ndarray, notes: list[str]) -> Columns:
    values = table.values
    notes.append("Each row was taken as a channel. If each column is one, set the layout option to columns.")
    numbering = values[1:, 0] if np.isnan(values[:1, 0]).any() else values[:, 0]
    has_corner = len(numbering) < len(values) or table.form.names[:1] == [""]
    if has_corner and used[0] and np.array_equal(numbering, np.arange(len(numbering))):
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
        notes.append(f"Skipped the first {settings} row(s) of numbers ({first}, …): counts or settings, not samples.")
        values = values[settings:]
    empty = [all_names[i] or f"column {i + 1}" for i in np.flatnonzero(~used) if all_names[i] or i in form.words]
    if empty:
        notes.append(f"Left out {quoted_list(empty)}: no numbers there.")
    units = {position: form.units[i] for position, i in enumerate(kept) if i < len(form.units)}
    return Columns(values.T, names, units=units, clocks=[kept.index(i) for i in form.clocks])


def _starts_with_column_numbers(values: np.ndarray) -> bool:
    """Recognise the 0, 1, 2 that pandas writes for columns without names."""
    if len(values) < 3 or values.shape[1] < 2:
        return False
    below = values[1:100]
    corner = bool(np.isnan(values[0, 0]))
    numbers = values[0, 1:] if corner else values[0]
    counts = len(numbers) > 1 and numbers[0] in (0, 1) and (np.diff(numbers) == 1).all()
    return bool(counts and (corner or len(numbers) > 3 or (below != below.round()).mean() > 0.4))


def _rows_of_settings(values: np.ndarray) -> int:
    """How many rows at the top hold a count, a rate or a gain for each column in place of a sample."""
    if len(values) < 20 or not values.size:
        return 0
    samples = values[_MOST_ROWS_OF_SETTINGS:].real
    low = np.fmin.reduce(samples)
    high = np.fmax.reduce(samples)
    varies = high > low
    has_fractions = (samples[:100] % 1 > 0).any()
    for count, row in enumerate(values[:_MOST_ROWS_OF_SETTINGS].real):
        numbers = row[np.isfinite(row)]
        if (numbers % 1).any() or not numbers.any():
            return count
        below_time = numbers[1:] if len(numbers) > 2 else numbers
        is_uniform = len(numbers) > 1 and np.ptp(below_time) == 0
        lacks_its_time = np.isnan(row[0]) and np.isfinite(samples[:, 0]).all()
        counts_the_rows = numbers.max() == len(values) - count - 1
        is_far = varies & (np.maximum(low - row, row - high) > 3 * (high - low))
        is_mostly_far = is_far.any() and 2 * is_far.sum() >= varies.sum()
        if is_uniform:
            is_setting = counts_the_rows or lacks_its_time or is_mostly_far or (count and has_fractions)
        else:
            is_setting = (counts_the_rows and lacks_its_time) or (is_mostly_far and has_fractions)
        if not is_setting:
            return count
    return _MOST_ROWS_OF_SETTINGS
