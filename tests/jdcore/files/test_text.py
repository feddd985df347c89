"""A table as people save it gives the same recording as a clean one."""

import datetime
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from jdcore.files import AmbiguousFile, load_signals

NAMES = ["Fp1", "Côté µ", "EOG left"]
DATA = (np.random.default_rng(0).normal(size=(3, 40)) * [[1], [900], [30]]).round(4)


def table(data=DATA, times=None, header="time,Fp1,Côté µ,EOG left"):
    times = np.arange(data.shape[1]) / 250 if times is None else times
    rows = (",".join(map(str, [time, *row])) for time, row in zip(times, data.T.tolist(), strict=True))
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


def read(text, **options):
    return load_signals("a.csv", text.encode(), **options)


def with_decimal_commas(text, separator):
    return text.replace(",", separator).replace(".", ",")


def quote(text):
    return re.sub(r"[^;\n]+", r'"\g<0>"', text)


CHANGES = {
    "clean": lambda t: t,
    "tabs": lambda t: t.replace(",", "\t"),
    "bars": lambda t: t.replace(",", "|"),
    "padded": lambda t: t.replace(",", " , "),
    "aligned": lambda t: t.replace(",", "    "),
    "aligned, rows ended": lambda t: t.replace(",", "    ").replace("\n", ";\n"),
    "semicolons": lambda t: t.replace(",", ";"),
    "decimal commas": lambda t: with_decimal_commas(t, ";"),
    "decimal commas and tabs": lambda t: with_decimal_commas(t, "\t"),
    "decimal commas and spaces": lambda t: with_decimal_commas(t, "  "),
    "quoted decimal commas": lambda t: quote(with_decimal_commas(t, ";")).replace(";", ","),
    "thousands": lambda t: re.sub(r"(\d)(\d{3},)", r"\1.\2", with_decimal_commas(t, ";")),
    "title": lambda t: "Session 3, left, right, all\n2024\nGain,24\n\n" + t,
    "settings": lambda t: "Gain,1.5,2.5,3.5\n" + t,
    "padded title": lambda t: "Session 3,,,\n,,,\n" + t,
    "sep line": lambda t: "sep=;\n" + t.replace(",", ";"),
    "comments": lambda t: "% made today\n" + t.replace("\n", "\n# a, b, c, d\n", 3),
    "commented header": lambda t: "# " + t,
    "units": lambda t: t.replace("\n", "\ns,µV,[mV],uV\n", 1),
    "empty rows": lambda t: t.replace("\n", "\n\n,,,\n  \n"),
    "trailing separators": lambda t: t.replace("\n", ",,\n"),
    "some trailing separators": lambda t: t.replace("\n", ",\n", 7),
    "leading separators": lambda t: "," + t.replace("\n", "\n,"),
    "windows": lambda t: t.replace("\n", "\r\n") + "\x1a",
    "old mac": lambda t: t.replace("\n", "\r").rstrip(),
    "minus signs": lambda t: t.replace("-", "−"),
    "footer": lambda t: t + "End of export\n",
    "labels": lambda t: t.replace("\n", ",rest\n"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_saved_any_way(change, encoding):
    recording = load_signals("A.CSV", CHANGES[change](table()).encode(encoding))
    assert_array_equal(recording.data, DATA)
    assert (recording.rate, recording.names) == (250, NAMES)


def test_code_pages_are_noted_or_chosen():
    recording = load_signals("a.csv", table().encode("cp1252"))
    assert recording.names == NAMES and "Windows-1252" in recording.notes[0]
    russian = table(header="Время,а,б,в").encode("cp1251")
    assert load_signals("a.csv", russian, encoding="cp1251").names == ["а", "б", "в"]
    assert_array_equal(load_signals("a.csv", russian).data, DATA)


STEPS = np.arange(40)
MIDNIGHT = [datetime.datetime(2024, 3, 1, 23, 59, 59) + datetime.timedelta(seconds=i / 10) for i in range(40)]


@pytest.mark.parametrize(
    ("name", "times", "rate"),
    [
        ("Time (ms)", STEPS * 4, 250),
        ("time_ms", STEPS, 1000),
        ("t [µs]", STEPS * 125, 8000),
        ("Zeit", (STEPS / 256).round(6), 256),
        ("timestamp", 1_700_000_000_000 + STEPS * 2, 500),
        ("timestamp", 1_700_000_000 + STEPS / 100, 100),
        ("time", 45352.5 + STEPS / 86400, 1),
        ("time", np.delete(np.arange(43), [9, 10, 11]) / 250, 250),
        ("when", [t.isoformat() + "Z" for t in MIDNIGHT], 10),
        ("when", [t.strftime("%d/%m/%Y %I:%M:%S.%f %p") for t in MIDNIGHT], 10),
        ("when", [t.strftime("%d %B %Y %H:%M:%S.%f") for t in MIDNIGHT], 10),
        ("when", [f"00:{i / 10:04.1f}" for i in STEPS], 10),
        ("when", [f"12:{i:02}" for i in STEPS], None),
        ("time", STEPS % 20 / 10, None),
        ("sample", STEPS + 1, None),
        ("", STEPS, None),
    ],
)
def test_time_and_index_columns_are_not_channels(name, times, rate):
    recording = read(table(times=times, header=f"{name},a,b,c"))
    assert_array_equal(recording.data, DATA)
    assert recording.rate == (rate and pytest.approx(rate, rel=1e-6))


@pytest.mark.parametrize("rate", [128, 360, 512, 700, 2048])
def test_times_rounded_to_milliseconds_give_the_rate(rate):
    data = np.random.default_rng(rate).normal(size=(2, 2 * rate))
    recording = read(table(data, (np.arange(2 * rate) / rate).round(3), header=""))
    assert recording.data.shape == data.shape
    assert recording.rate == pytest.approx(rate, rel=1e-3)
    assert "uneven" not in " ".join(recording.notes)


def test_channels_are_not_mistaken_for_time():
    for header in ("T,a,b,c", "T3,a,b,c", "n,a,b,Reaction time", "time series 1,b,c,d", ""):
        assert read(table(times=DATA[0] + 1, header=header)).data.shape == (4, 40)
    assert read(table(header="ch1,ch2,ch3,ch4")).data.shape == (4, 40)
    assert read(table(header="ch1,ch2,ch3,ch4"), time="ch1").rate == 250
    assert read(table(header=""), time="none").data.shape == (4, 40)


def test_the_unit_and_the_rate_may_stand_above_the_data():
    assert read(table(times=STEPS * 2, header="time,a,b,c\nms,V,V,V")).rate == 500
    assert read(table(times=STEPS, header="# Sampling rate: 2 kHz\nn,a,b,c")).rate == 2000
    assert read(table(), rate=100).rate == 100


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("names", [NAMES, None])
@pytest.mark.parametrize("in_rows", [True, False])
def test_what_pandas_writes(index, names, in_rows):
    frame = pd.DataFrame(DATA.T, columns=names)
    recording = read((frame.T if in_rows else frame).to_csv(index=index))
    assert_array_equal(recording.data, DATA)
    assert (recording.names == NAMES) == bool(names and (index or not in_rows))


def test_random_tables_keep_every_digit(make):
    for seed in range(40):
        random = np.random.default_rng(seed)
        data = random.normal(size=(random.integers(2, 9), random.integers(12, 60))) * 10.0 ** (seed - 20)
        data = data + 1j * data[::-1] if seed % 3 == 0 else data
        content = make.text(data if seed % 5 == 0 else data.T, delimiter=",; \t"[seed % 4])
        assert_array_equal(load_signals("a.txt", content).data, data)


def test_a_long_table_may_show_its_decimal_mark_late():
    recording = read("a;b\n" + "0;0\n" * 300_000 + "1,5;-2,25\n")
    assert recording.data.shape == (2, 300_001) and recording.data[:, -1].tolist() == [1.5, -2.25]


@pytest.mark.parametrize("gap", ["", "NaN", "NA", "#N/A"])
def test_gaps_are_kept_and_located(gap):
    recording = read(f"a,b\n1.5,2\n{gap},4\n-5,6\n")
    assert_array_equal(recording.data, [[1.5, np.nan, -5], [2, 4, 6]])
    assert "'a' at sample 2" in recording.notes[-1]


def test_thousands_or_decimals_is_asked():
    content = "a\tb\n1,234\t987\n-2,500\t12\n3\t4\n"
    with pytest.raises(AmbiguousFile, match="1,234") as asked:
        read(content)
    assert asked.value.option == "decimal"
    assert read(content, decimal=",").data[0, 0] == 1.234
    assert read(content, decimal=".").data[0, 0] == 1234


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,c\n1,x,3\n4,5,6\n7,8,9\n1,1,1\n", "line 2, column 2: 'x'"),
        ("a,b,c\n1,2\n4,5,6\n7,8,9\n", "line 2 has 2"),
        ("a,b,c\n1,2,3,4\n4,5,6\n7,8,9\n1,1,1\n", "line 2 has 4"),
        (table() + "0.16,1.5\n0.164,1,2,3\n", "line 42 has 2"),
        (table() + table(), "line 42.*interrupts"),
        (table(times=MIDNIGHT) + "Total,1,2,3\n", "line 42: 'Total'"),
        ("a;b\n1,5;2\n3.5;4\n", "line 3.*one decimal mark"),
        ("a,b\n1,5,-2,25\n3,5,4,0\n", "both separator and decimal mark"),
        ("a,b,c\n1,2,2.5 mV\n3,4,1.5 mV\n", "line 2, column 3: '2.5 mV'"),
        ("a,b\n", "no rows of numbers"),
        ("\n\n", "no rows of numbers"),
    ],
)
def test_faults_are_located(text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_workbooks(make):
    rows = [["Title"], [], ["Clock", *NAMES], *([t, *row] for t, row in zip(MIDNIGHT, DATA.T, strict=True))]
    recording = load_signals("a.XLSX", make.xlsx(Notes=[["Made in", 2024]], Data=rows))
    assert_allclose(recording.data, DATA)
    assert (recording.rate, recording.names) == (10, NAMES)
    twice = make.xlsx(One=rows, Two=DATA[:2].T)
    with pytest.raises(AmbiguousFile, match="'One', 'Two'"):
        load_signals("a.xlsx", twice)
    assert_allclose(load_signals("a.xlsx", twice, variable="Two").data, DATA[:2])


def test_the_foetal_ecg_straight_from_its_file():
    path = Path(__file__).parents[4] / "shared" / "data" / "foetal_ecg.dat"
    if not path.exists():
        pytest.skip("../shared/data/foetal_ecg.dat is absent")
    recording = load_signals(path)
    assert_array_equal(recording.data, np.loadtxt(path).T[1:])
    assert recording.rate == 250
    assert "before sample 169" in recording.notes[-1]  # The file skips three samples there.
