"""What the lines above a table say: the names and units of its columns, and its sampling rate."""

import re

from jdcore.files.roles import is_named_for_time
from jdcore.files.text import cells
from jdcore.files.text.cells import SPACE
from jdcore.files.text.form import Form
from jdcore.files.timing import named_unit

_UNIT = re.compile(
    r"[(\[].*[)\]]|[munµμk]?(?:s|secs?|v|a|g|m|t|pa|hz|ohms?)|(?:milli|micro)?(?:seconds?|volts?)|min|h|°.?|db|%|-|"
    r"a\.?u\.?|counts?|deg.?|rad|bpm|mmhg|.*units?|\w{1,3}/(?:s|min).*|hh?:mm.*|",
    re.I,
)
_SETTING = re.compile(r"[-+±<>~/(\[ ]*\.?\d|\w[\w ]*[:=] ?\S")  # 10.000 V, ±200, 2020/01/01, gain:24
_NAMES_KEY = r"(?:labels?|columns?|channels|(?:channel|column|signal)?[ _]?(?:names?|titles?))"
_NAMES_IN_A_LINE = re.compile(rf"\b{_NAMES_KEY}\"? ?[:=] *(?:\[([^]]*)\]|(.*?)(?=[,;][ \"]*\w[\w \"]*[:=]|$))", re.I)
_LONGEST_LINE = 10_000  # Of a longer line of settings, only the start is searched.

_NUMBER = r"(?P<number>\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)"
_PER_SECOND = r"k?hz|k?sps|k?s(?:amples)? ?(?:/|per) ?s\w*"
_TIME_UNIT = r"[mnuµμ]?s(?:ecs?)?|(?:milli|micro)?seconds?"
_RATE_KEY = r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|sampling|s?rate(?<![a-z] rate)(?<!_rate)|sfreq|fs"
_INTERVAL_KEY = r"sampl(?:e|ing)[ _]?(?:interval|period|time)|(?<![a-z] )interval|delta[ _]?[xt]|dt|time[ _]?step"
_VALUE_ENDS = r"(?= *(?:[;\t|}\"]|,(?!\d)|$))"


def _statement(keys: str, units: str) -> re.Pattern[str]:
    """A key and its number, with the unit before or after: "Rate (Hz): 250", "rate = 250 Hz"."""
    return re.compile(
        rf"\b(?:{keys})[\W_]{{1,5}}(?:(?P<before>{units})\W{{1,5}}|[a-z]+_)?{_NUMBER}"
        rf"(?:[\s,;]*(?P<after>{units})\b|{_VALUE_ENDS})",
        re.I,
    )


_RATES = (
    _statement(_RATE_KEY, _PER_SECOND),
    re.compile(rf"(?:sampled at +|^\W*(?=\S+ samples)){_NUMBER} ?(?P<after>{_PER_SECOND})\b", re.I),
)
_INTERVALS = (
    _statement(_INTERVAL_KEY, _TIME_UNIT),
    re.compile(rf"{_NUMBER} ?(?P<after>{_TIME_UNIT}) ?(?:/|per) ?sample", re.I),
)


def stated_rates(form: Form) -> list[float]:
    """Every rate that the lines above the data state, as a frequency or as an interval."""
    rates = []
    for line in form.preamble:
        text = line[:_LONGEST_LINE]
        if form.delimiter == ",":  # Such a comma ends a number, unless it marks thousands.
            text = re.sub(r",(?!\d{3} ?Hz)", "\t", text)
        for pattern in (*_RATES, *_INTERVALS):
            match = pattern.search(text)
            if not match:
                continue
            unit = (match["after"] or match.groupdict().get("before") or "").lower()
            if pattern in _RATES:
                # 1,000 Hz is a thousand, but 1,000 kHz and an interval of 1,000 ms are one.
                number = re.sub(r",(?=\d{3}$)", "", match["number"]) if unit[:1] != "k" else match["number"]
                rates.append(float(number.replace(",", ".")) * (1000 if unit.startswith("k") else 1))
            elif (interval := float(match["number"].replace(",", "."))) and (unit or interval < 1):
                rates.append(_rate_of(interval, named_unit(unit) or 1))
    return [rate for rate in dict.fromkeys(rates) if 0 < rate < float("inf")]


def _rate_of(interval: float, unit: float) -> float:
    """An interval of 0.003906 s is 256 Hz, rounded."""
    rate = 1 / (interval * unit)
    digits = len(f"{interval:.12e}".partition("e")[0].replace(".", "").rstrip("0"))
    if digits >= 3 and 1 <= rate < 1e12 and float(f"{1 / (round(rate) * unit):.{digits}g}") == interval:
        return float(round(rate))
    return float(f"{rate:.12g}")


def read_header(lines: list[str], form: Form) -> None:
    """Fill in the form's names, units and preamble from the lines above its data."""
    form.preamble = [line.strip() for line in lines if line.strip(form.delimiter + " \t\n")]
    rows = _rows_like_the_data(lines, form)
    chosen = _row_of_names(rows, lines, form)
    listed = _names_inside_a_line(form)
    if listed and (chosen is None or _describes(rows[chosen]) or _has_units(rows[chosen])):
        form.names, chosen = listed, None
    units = max((i for i, row in rows.items() if _has_units(row) and (chosen is None or i > chosen)), default=None)
    for i in (i for i in rows if i in (chosen, units)):
        form.preamble.remove(lines[i].strip())
    form.names = form.names if chosen is None else rows[chosen]
    form.units = [] if units is None else rows[units]
    if one_a_line := _names_one_a_line(form):
        others = (form.names or [""] * form.width)[: form.filled - len(one_a_line)]
        form.names = _padded(others + one_a_line, form.width)
    form.width = max(form.width, len(form.names))


def _rows_like_the_data(lines: list[str], form: Form) -> dict[int, list[str]]:
    """The lines that have a cell for each column. Comments count only if no other line does."""
    texts = {
        i: cells.comment_text(line) or line for i, line in enumerate(lines) if line.strip(form.delimiter + " \t\n")
    }
    lowest = max((i for i in texts if not _has_units(cells.split(lines[i], form.delimiter))), default=0)
    rows = {i: row for i, text in texts.items() if (row := _header_cells(text, form, may_be_longer=i >= lowest))}
    return {i: row for i, row in rows.items() if cells.comment_text(lines[i]) is None} or rows


def _has_units(row: list[str]) -> bool:
    """One plain unit is enough, as no list has them all. A single letter may as well be a name."""
    return all(map(_UNIT.fullmatch, row)) or any(len(cell) > 1 and _UNIT.fullmatch(cell) for cell in row)


def _header_cells(line: str, form: Form, may_be_longer: bool) -> list[str]:
    first = cells.split(line, form.delimiter)
    attempts = [first]
    if form.delimiter == SPACE:  # Names may hold spaces: "Time (s)", or columns set wide apart.
        line = line.rstrip(" ,;\n")
        attempts += [re.findall(r"\S+(?: [(\[]\S*[)\]])?", line), re.split(r"\s{2,}|\t", line.strip())]
    if first and cells.is_key(first[0]):  # It stands above the time column, or else before the first.
        attempts.insert(0, first[1:] if cells.filled(first) > form.filled else ["", *first[1:]])
    for row in attempts:
        if cells.filled(row) <= form.width and len(row) >= form.filled:
            return _padded(row, form.width)
    is_all_names = form.delimiter != SPACE and not any(map(cells.is_value, first))
    if may_be_longer and is_all_names and form.width < cells.filled(first) <= 2 * form.width:
        return first[: cells.filled(first)]  # A heading such as Comment may have no cells below it.
    # R and pandas leave the column of row names without a name.
    has_row_names = 0 in form.words or form.delimiter == SPACE or '"' in line
    return ["", *first] if has_row_names and len(first) == form.width - 1 > 1 else []


def _padded(row: list[str], width: int) -> list[str]:
    return (row + [""] * width)[:width]


def _describes(row: list[str]) -> bool:
    """Ranges, gains, dates and types describe the columns: they are numbers, or they repeat."""
    below_title = [cell for cell in row[1:] if cell] or row
    settings = sum(bool(_SETTING.match(cell)) for cell in below_title)
    return 2 * settings > len(below_title) or 2 * len(set(below_title)) <= len(below_title)


def _row_of_names(rows: dict[int, list[str]], lines: list[str], form: Form) -> int | None:
    """The row that says it holds names, or else the one that looks most like it. Names stand above their units."""
    full = [i for i, row in rows.items() if sum(map(bool, row)) >= max(form.filled / 2, 1 + (form.filled > 2))]

    def likeness(i: int) -> tuple[int, ...]:
        row = rows[i]
        return (
            not _describes(row) and bool(re.match(rf"\W*{_NAMES_KEY} ?[=:]", lines[i], re.I)),
            all(line.strip(form.delimiter + " \t\n") for line in lines[i : full[-1]]),  # A title is set apart.
            not _describes(row),
            not _has_units(row),
            any(map(is_named_for_time, row)),
            any(re.search(r"[^\W\d]\d+$", cell) for cell in row),  # as in Fp1
            i if form.delimiter == SPACE or _describes(row) else -i,  # Between spaces, any title has many cells.
        )

    return max(full, key=likeness, default=None)


def _names_inside_a_line(form: Form) -> list[str]:
    """Names in a line of settings: "labels:a b c, rate:128", or a list in brackets."""
    for line in form.preamble:
        for match in _NAMES_IN_A_LINE.finditer(line[:_LONGEST_LINE]):
            text = match[1] or match[2] or ""
            names = [name.strip(" \"'") for name in re.split(r"[,;\t]" if re.search(r"[,;\t]", text) else " +", text)]
            if 1 < form.filled <= len(names) <= form.width:
                return _padded(names, form.width)
    return []


def _names_one_a_line(form: Form) -> list[str]:
    """Names below a line such as "4 channels", each on a line of its own and perhaps followed by its unit."""
    for i, line in enumerate(form.preamble):
        if match := re.fullmatch(r"(\d{1,3}) channels?", line.strip(form.delimiter), re.I):
            count = int(match[1])
            below = [entry.strip(form.delimiter) for entry in form.preamble[i + 1 :]]
            if 0 < count <= form.filled and len(below) in (count, 2 * count):
                return below[:: len(below) // count]
    return []
