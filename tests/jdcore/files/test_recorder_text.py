"""Text as recorders write it: rows above, between and after the samples."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from jdcore.files import load_matrices, load_matrix_set, load_signals

NAMES = ["Fp1", "Fp2", "C3"]
DATA = np.random.default_rng(0).normal(0, 30, (3, 500)).round(2)
CELLS = [",".join(f"{value:.2f}" for value in row) for row in DATA.T]
ROWS = [f"{number / 250:.3f},{cells}" for number, cells in enumerate(CELLS)]
HEADER = "time,Fp1,Fp2,C3"


def after(addition, every, rows=ROWS):
    return [row + addition if number % every == every - 1 else row for number, row in enumerate(rows)]


# The lines of each file, and words from the note that it must bring.
FILES = {
    "counts": ([HEADER, ",500,500,500", *ROWS], "counts or settings"),
    "counts, no time": (["fs: 250 Hz", "Fp1,Fp2,C3", "500,500,500", *CELLS], "counts or settings"),
    "counts of a longer record": ([HEADER, ",90000,90000,45000", *ROWS], "counts or settings"),
    "a start and a rate": (["fs=250", "Fp1,Fp2,C3", "16000,16000,16000", "25,25,25", *CELLS], "first 2 row"),
    "odd units": ([HEADER, "sec,mV,mV,no_units", *ROWS], "time"),
    **{
        f"units {units}": ([HEADER, units, *ROWS], "time")
        for units in ("s,no_units,mV,kOhms", "s,lux,ppm,torr", "sec,L/min,cmH2O,°F", "[s],(lx),[%RH],Nm")
    },
    "unknown units, no time": (["fs=250", "Fp1,Fp2,C3", "lux,ppm,torr", *CELLS], "250 Hz"),
    "a device, names, a kind and units": (["dev,dev,dev,dev", HEADER, "CAL,CAL,CAL,CAL", "s,G,T,lx", *ROWS], "time"),
    "a title as wide as the table": (["Study,Bob,Rest,Monday", HEADER, *ROWS], "above the data"),
    "zeros before times since 1970": (
        [HEADER, "0,0,0,0", *(f"170000000{row}" for row in ROWS)],
        "zeros",
    ),
    "zeros under a clock": (
        ["Fp1,Fp2,C3,When", *["0.0,0.0,0.0,0.0"] * 5, *(f"{row[6:]},09:30:0{row[:5]}" for row in ROWS)],
        "first 5 row",
    ),
    **{
        f"a marker from row {first} under {header}": (
            [header, *ROWS[:first], *(f"{row},{number // 170}" for number, row in enumerate(ROWS[first:]))],
            "Left out",
        )
        for first in (1, 40, 200, 450)
        for header in (HEADER, HEADER + ",Marker", HEADER + ",m")
    },
    "a marker that ends early": ([HEADER + ",Marker", *after(",0", 1)[:350], *ROWS[350:]], "Marker"),
    "a marker in words that starts late": ([HEADER, *ROWS[:30], *after(",rest", 1)[30:]], "comments"),
    "another device that starts late": ([HEADER, *ROWS[:30], *(row + row[5:] for row in ROWS[30:])], "extra"),
    "single quotes": (["'t','Fp1','Fp2','C3'", *(f"'0:0{row[:5]}'{row[5:]}" for row in ROWS)], "time"),
    "a long line of settings": (["3,24,0.5,70,notch,on", HEADER, *ROWS], "above the data"),
    "a comment on the first row": ([HEADER, ROWS[0] + ",start", *ROWS[1:]], "comments"),
    "settings over an empty column": (
        ["Samples,500,500,500", "Delta_X,0.004,0.004,0.004", "X_Value,Fp1,Fp2,C3", *(f",{row}" for row in CELLS)],
        "'X_Value'",
    ),
    "gains": ([HEADER, "Gain,1.5,2.5,1.5", *ROWS], "above the data"),
    "ranges": ([HEADER, "Range,10.0 V,5.0 V,200 mV", *ROWS], "above the data"),
    "types and units": ([HEADER, "Type,EEG,EEG,EEG", "s,uV,uV,uV", *ROWS], "above the data"),
    "keys": (["ChannelTitle=,Fp1,Fp2,C3", "UnitName=,V,V,V", "TopValue=,1.5,2.5,9.0", *ROWS], "above the data"),
    "keys, no time": (["Interval=,4 ms", "ChannelTitle=,Fp1,Fp2,C3", "Range=,1 V,1 V,1 V", *CELLS], "250 Hz"),
    "a name a line": (["3 channels", "Fp1", "mV", "Fp2", "mV", "C3", "mV", "sec,CH1,CH2,CH9", *ROWS], "time"),
    "names in a line": (["device:x; labels:t Fp1 Fp2 C3; chan:4", *ROWS], "above the data"),
    "a heading too many": ([HEADER + ",Comment", *ROWS], "'Comment'"),
    "comments": ([HEADER, *after(",eyes closed", 140)], "comments"),
    "a late comment under its heading": ([HEADER + ",Note", *after("blink", 450, after(",", 1))], "'Note'"),
    "codes under their heading": ([HEADER + ",Tag", *after(",7", 90)], "'Tag'"),
    "extra cells": ([HEADER, *after(",0.1,0.9,0.4", 10)], "extra cells"),
    "extra cells on every other row": ([HEADER, *after(",0.1,0.9,0.4", 2)], "extra cells"),
    "extra cells on the first row": ([HEADER, ROWS[0] + ",1,2", *after(",1,2", 10)[1:]], "extra cells"),
    "event rows": ([HEADER + ",Elements", *after("\n0.5,,,,/blink", 60)], "events"),
    "event rows, all padded": ([HEADER + ",Elements", *after("\n0.5,,,,/blink", 45, after(",", 1))], "events"),
    "event codes in rows": ([HEADER + ",Tag", *after("\n0.5,,,,3", 60)], "events"),
    "short event rows": ([HEADER, *after("\n0.5,stimulus on", 60)], "events"),
    "lines of words": ([HEADER, *after("\npaused", 170)], "words"),
    "cut between cells": ([HEADER, *ROWS, "2.000,1.25"], "cut off"),
    "cut at a sign": ([HEADER, *ROWS, "2.000,1.25,3.50,-"], "cut off"),
    "cut inside a number": ([HEADER, *ROWS, "2.000,1.25,3.50,-2"], "cut off"),
    "filled with zeros": ([HEADER, *ROWS, "\0" * 30_000], "time"),
}


@pytest.mark.parametrize("trait", FILES)
def test_the_samples_names_and_rate_are_found(trait):
    lines, words = FILES[trait]
    text = "\n".join(lines)
    for spelling in (text, text.replace(",", "\t"), text.replace(",", ";").replace(".", ",")):
        recording = load_signals("a.txt", spelling.encode())
        assert_array_equal(recording.data, DATA)
        assert (recording.names, recording.rate) == (NAMES, 250)
        assert words in " ".join(recording.notes)


@pytest.mark.parametrize("row", ["1.2,4.5,6.7", "1.2", "1.2,ERR,ERR,ERR", "1.2,4.5,lost,6.7", "1.2,4.5,lost"])
def test_a_row_that_lacks_a_signal_is_an_error_with_its_line(row):
    with pytest.raises(ValueError, match="line 302"):
        load_signals("a.csv", "\n".join([HEADER, *ROWS[:300], row, *ROWS[300:]]).encode())


@pytest.mark.parametrize("length", [60, 500])
@pytest.mark.parametrize(
    "header",
    [
        [HEADER],
        ["Interval=,0.004 s", "ChannelTitle=,Fp1,Fp2,C3", "Range=,10.0 V,1.1,1.1", "TopValue=,*,148.5,*"],
        ["Samples,500,500,500", "Delta_X,0.004,0.004,0.004", HEADER],
    ],
)
def test_a_second_block_is_named(header, length):
    block = [*header, *ROWS[:length]]
    with pytest.raises(ValueError, match=f"line {len(block) + 1}, .*second block"):
        load_signals("a.csv", "\n".join(block * 2).encode())


@pytest.mark.parametrize("order", [1, -1])
def test_names_among_the_settings_of_a_json_line(order):
    settings = [("device name", "00:00"), ("column", ["nSeq", *NAMES]), ("label", NAMES), ("sampling rate", 250)]
    rows = [f"{number % 16},{cells}".replace(",", "\t") for number, cells in enumerate(CELLS)]
    recording = load_signals(
        "a.txt", "\n".join([f"# {json.dumps({'00:00': dict(settings[::order])})}", *rows]).encode()
    )
    assert (recording.names, recording.rate) == (NAMES, 250)


@pytest.mark.parametrize("shape", [(80, 60), (5, 60), (30, 30), (64, 12)])
def test_the_times_tell_which_way_a_table_lies(make, shape):
    data = np.random.default_rng(1).normal(size=shape).round(3)
    times = np.arange(shape[1]) / 250 - 0.02
    table = np.vstack([times, data])
    labelled = pd.DataFrame(data, [f"E{number}" for number in range(len(data))], times)
    numbered = pd.DataFrame(data, range(1, len(data) + 1), times)
    contents = [make.text(table), make.text(table.T), make.text(np.roll(table, -1, 0)), make.xlsx(S=table.tolist())]
    contents += [frame.to_csv(index_label=corner).encode() for frame in (labelled, numbered) for corner in ("", "Time")]
    contents += [make.npy(table), make.npz(erp=data, times=times)] * (len(set(shape)) - 1)
    for content in contents:
        recording = load_signals("upload", content)
        assert_array_equal(recording.data, data)
        assert recording.rate == 250


def test_a_spoilt_first_row_is_not_taken_for_a_header():
    with pytest.raises(ValueError, match="line 2, column 1"):
        load_signals("a.csv", "\n".join([HEADER, "about " + ROWS[0], *ROWS[1:]]).encode())


def test_a_first_row_of_zeros_or_of_whole_numbers_is_a_sample():
    for first in ("0.000,0,0,0", "0.000,12,-40,7"):
        assert load_signals("a.csv", "\n".join([HEADER, first, *ROWS[1:]]).encode()).data.shape == (3, 500)


def test_matrices_with_an_empty_column_are_not_read_without_a_word():
    content = "".join(f"{a}\t{b}\t\n" for a, b in DATA[:2, :12].T).encode()
    assert "1 of the 3 columns are empty" in load_matrix_set("a.txt", content).notes[-1]
    with pytest.warns(UserWarning, match="empty"):
        load_matrices("a.txt", content)
