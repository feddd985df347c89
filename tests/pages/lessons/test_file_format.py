import json
import random
import re
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from jdcore.trials import Trial
from pages.common.settings import Settings
from pages.common.settings_text import parse_settings
from pages.lessons.file_format import read_lesson
from pages.lessons.outline import outline
from pages.lessons.shelf import FOLDER_VARIABLE, load_shelf
from pages.pictures.prose import as_html, fill, parse_check, parse_prose
from pages.pictures.quantities import Observed
from pages.pictures.signals.settings import SignalSettings
from pages.pictures.voices import voices

SAMPLE = """\
# A comment
format: 1
title: Débuts
settings: n=3 algorithms=cjdi,acdc

== First
settings: cond_a=7
text: One line
  and its rest, with {{braces}}.

  Note: a second paragraph.
question: Which?
wrong: This
right: That
move: pl_db=25
see: PI is {pi cjdi},
  from {pi cjdi before}.
check: pi cjdi > pi cjdi before
terms: pi, g
"""


def read(text):
    return read_lesson(text.encode(), "mine.txt")


def observed(**curves):
    trials = {m: [Trial(m, np.array(pi), np.zeros(1), "converged", "") for pi in runs] for m, runs in curves.items()}
    return Observed(Settings(), {}, trials, 2e-6)


def test_sample_reads_as_written():
    lesson = read(SAMPLE)
    (card,) = lesson.cards
    assert (lesson.title, card.title, card.answers, card.right) == ("Débuts", "First", ("This", "That"), "That")
    assert card.start == Settings().but(n=3, cond_a=7, algorithms=("cjdi", "acdc"))
    assert card.end == card.start.but(pl_db=25)
    assert "".join(card.text) == "One line and its rest, with {braces}.\nNote: a second paragraph."
    assert fill(card.see, observed(cjdi=[[1, 1e-30]]), observed(cjdi=[[1, 3.14e-5]])) == "PI is 3.1e-5, from 1e-30."


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \t\n"])
def test_any_editor_may_have_saved_it(encoding, line_end):
    lesson = read_lesson(SAMPLE.replace("\n", line_end).encode(encoding), "mine.txt")
    assert (lesson.title, lesson.cards) == (read(SAMPLE).title, read(SAMPLE).cards)
    assert bool(lesson.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("format: 1\n", "", 2, "must begin with"),
        ("format: 1", "format: 2", 2, "reads format 1"),
        ("title: Débuts", "", 2, "no title"),
        ("n=3", "n=300", 4, "n must be a whole number from 2 to 50"),
        ("n=3", "n=3 n=4", 4, "set twice"),
        ("n=3", "size=3", 4, "no setting 'size'"),
        ("cjdi,acdc", "cjdi,acd", 4, "algorithms must be one of"),
        ("cjdi,acdc", "", 4, "at least one"),
        ("== First", "==", 6, "no title"),
        ("cond_a=7", "cond_a=7,5", 7, "cond_a must be a number"),
        ("cond_a=7", "cond_a 7", 7, "name=value"),
        ("settings: cond_a=7", "show: film", 7, "one of playground"),
        ("settings: cond_a=7", "show: mou, grid, score", 7, "one picture, or two"),
        ("settings: cond_a=7", "show: mou, playground", 7, "use curves"),
        ("  and its rest", "and its rest", 9, "indent"),
        ("{{braces}}", "{braces", 9, "no partner"),
        ("question:", "qestion:", 12, "use question"),
        ("question: Which?", "question:", 12, "is empty"),
        ("right: That", "", 12, "also needs right"),
        ("right: That", "right: This", 14, "given twice"),
        ("pl_db=25", "pl_db=25 n=4", 15, "exactly one slider"),
        ("pl_db=25", "cond_a=7", 15, "already"),
        ("{pi cjdi before}", "{pi jade before}", 17, "not among this card's algorithms"),
        ("{pi cjdi before}", "{__import__('os')}", 17, "not something that is measured"),
        ("> pi cjdi before", "", 18, "one comparison"),
        ("terms: pi, g", "terms: pie", 19, "use pi"),
        ("terms: pi, g", "see: again", 19, "given twice"),
    ],
)
def test_a_mistake_names_its_file_and_line(old, new, line, said):
    with pytest.raises(ValueError, match=rf"^mine\.txt, line {line}: .*{re.escape(said)}"):
        read(SAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"", "must begin"), (b"PK\3\4\0\0\1\2\3\4", "not plain text"), (b"#" * 300_000, "200 kB")],
    ids=["empty", "binary", "large"],
)
def test_other_files_are_refused(content, said):
    with pytest.raises(ValueError, match=f"^mine.txt.*{said}"):
        read_lesson(content, "mine.txt")


def test_random_damage_gives_a_lesson_or_a_line_number():
    rng = random.Random(0)
    for _ in range(1500):
        text = list(SAMPLE)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text))
            text[at : at + rng.randint(0, 9)] = rng.choice(["", *"\n {}=:?/#<é0", "==", "nan"])
        try:
            assert read("".join(text)).cards
        except ValueError as mistake:
            assert 1 <= int(re.match(r"mine\.txt, line (\d+): ", str(mistake))[1]) <= text.count("\n") + 1


CARD = "format: 1\ntitle: T\n== C\ntext: x\nmove: k=3\n"
LONG = {
    "digits in braces": lambda n: CARD + "see: {" + "1" * 90 * n + "x}",
    "digits in a check": lambda n: CARD + "check: " + "1" * 90 * n + "x > 1",
    "checks": lambda n: CARD + "".join(f"check: pi cjdi > {i}\n" for i in range(n)),
    "answers": lambda n: CARD + "question: q\nright: r\n" + "".join(f"wrong: {i}\n" for i in range(n)),
    "quantities": lambda n: CARD + "see: " + "{pi cjdi} " * n,
    "quotes in a mistake": lambda n: CARD + "settings: n=" + "".join(f"'a{i}b'\n " for i in range(n)),
    "algorithms": lambda n: CARD + "settings: " + "algorithms=cjdi " * n,
    "cards": lambda n: CARD + "== C\ntext: x\n" * n,
}


def steps_to_read(text):
    """Python's own steps, which are the same on any machine."""
    steps = 0

    def count(*_):
        nonlocal steps
        steps += 1
        return count

    earlier = sys.gettrace()
    sys.settrace(count)
    try:
        with suppress(ValueError):
            read(text)
    finally:
        sys.settrace(earlier)
    return steps


@pytest.mark.parametrize("kind", LONG)
def test_four_times_the_text_takes_four_times_the_steps(kind):
    """A regular expression's steps are not counted, but a quadratic one would need many minutes for these digits."""
    assert steps_to_read(LONG[kind](2000)) < 4.2 * steps_to_read(LONG[kind](500))


def test_any_lesson_made_of_the_formats_own_pieces_is_read_or_refused_by_line():
    rng = random.Random(0)
    keys = ["settings", "show", "text", "terms", "question", "right", "wrong", "move", "label", "see", "check"]
    pieces = [*"{}/<=>?&#',.-e% \t", "\n ", "\n\n", "{{", "pi", " cjdi", " before", "bound", "crosstalk", "1", "1e999"]
    pieces += ["n=", "k=3", "samples=", "algorithms=", "start=", "none", "nan", "٣", "signals", "lags=", "snr_db=5"]
    read_whole = 0
    for _ in range(3000):
        lines = [f"{key}: {''.join(rng.choices(pieces, k=rng.randint(1, 3)))}" for key in rng.sample(keys, 2)]
        text = "\n".join(["format: 1\ntitle: T\n== C", *lines, *["text: x"] * all("text" not in s for s in lines)])
        try:
            json.dumps(outline(read(text)), allow_nan=False)
            read_whole += 1
        except ValueError as mistake:
            assert 1 <= int(re.match(r"mine\.txt, line (\d+): ", str(mistake))[1]) <= text.count("\n") + 1
    assert read_whole > 30


def test_a_quantity_where_none_is_filled_in_is_pointed_out_and_the_lesson_opens():
    lesson = read(SAMPLE.replace("Which?", "Is it above {pi cjdi}?").replace("wrong: This", "wrong: {1, 2}"))
    (note,) = lesson.notes
    assert note.startswith("mine.txt, line 12: braces in question: are shown as written")
    assert lesson.cards[0].question == "Is it above {pi cjdi}?"


SIGNALS = """\
format: 1
title: T
settings: n=3 samples=100
== A problem
text: x
== A recording
show: statistic, map
settings: sources=turns lags=3,6
text: {crosstalk whitened}
move: snr_db=12
"""


def test_a_card_that_shows_signals_takes_that_pages_settings():
    problem, recording = read(SIGNALS).cards
    assert problem.start == Settings().but(n=3, samples=100)
    assert recording.start == SignalSettings(sources="turns", lags=(3, 6))
    assert recording.stops == [None, 30, 25, 20, 15, 12, 10, 5, 0]
    pasted = SIGNALS.replace("sources=turns lags=3,6", "http://127.0.0.1/signals?sources=turns&lags=3%2C6&presenter=1")
    assert read(pasted).cards[1] == recording


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("statistic, map", "map, curves", 7, "only with each other"),
        ("sources=turns", "mou=0.9", 8, "no setting 'mou'"),
        ("crosstalk whitened", "pi cjdi", 9, "use crosstalk with whitened"),
        ("crosstalk whitened", "crosstalk acdc", 9, "not among"),
        ("snr_db=12", "seed=1", 10, "out of sources"),
    ],
)
def test_a_mistake_on_a_card_of_signals_is_named(old, new, line, said):
    with pytest.raises(ValueError, match=rf"line {line}: .*{said}"):
        read(SIGNALS.replace(old, new))


def test_the_leak_adds_sizes_and_the_crosstalk_powers():
    seen = replace(observed(), runs={"cjdi": SimpleNamespace(sizes=np.array([[[3.0, 1], [0, 1]]]))})
    assert fill(parse_prose("{leak cjdi} {crosstalk cjdi}", ["cjdi"]), seen, seen).split() == ["25", "%", "10", "%"]


def test_settings_may_be_a_pasted_address():
    address = "http://127.0.0.1:8501/?n=7&algorithms=CJDi&algorithms=CJDi-LS&presenter=true&pin=n%3D9"
    assert parse_settings(address, Settings().but(k=9)) == Settings().but(n=7, algorithms=("cjdi", "cjdi-ls"))


def test_a_number_has_no_more_digits_than_its_link():
    settings = parse_settings("mou=0.123456789012345678")
    assert parse_settings("?" + settings.query()) == settings


def test_quantities_are_what_the_guide_says():
    seen = observed(cjdi=[[1, 1e-11], [1, 0.1, 0.1, 1e-13], [1, 0.5]], acdc=[[1, 0.25]])
    text = "{pi cjdi} {sweeps cjdi} {solved cjdi} {failed cjdi} {sweeps acdc} {pi acdc / bound} {mou}"
    assert fill(parse_prose(text, seen.trials), seen, seen) == "1e-11 3 2 0 more than 100 1.2e5 0.55"
    assert parse_check("sweeps acdc > 1e9", seen.trials).holds(seen, seen)
    assert not parse_check("bound > 0", ()).holds(seen, replace(seen, bound=None))


def test_a_number_is_kept_on_one_line_and_the_rest_stays_text():
    numbers = ["8.4e-7", "1 − 5e-7", "20 000", "30 dB", "0.1 %"]
    html = as_html("<b> it's " + ", ".join(numbers))
    assert re.findall(r'nowrap">(.*?)</span>', html) == numbers
    assert html.startswith("&lt;b&gt; it&#x27;s ")


def test_a_card_knows_when_other_sliders_have_moved():
    (card,) = read(SAMPLE).cards
    tried = [card.start, card.start.but(pl_db=40), card.end, card.start.but(pl_db=10), card.end.but(k=6)]
    assert [card.is_turned(settings) for settings in tried] == [False, False, True, True, False]
    assert [card.strayed(settings) for settings in tried] == [[], [], [], [], ["k"]]


def test_only_a_drag_to_the_mark_or_beyond_turns_the_card():
    (card,) = read(SAMPLE.replace("move: pl_db=25", "move: cond_a=20")).cards
    turned = [card.is_turned(card.start.but(cond_a=value)) for value in (2, 7, 15, 20, 1000)]
    assert turned == [False, False, False, True, True]


@pytest.mark.parametrize(
    ("settings", "move", "stops"),
    [
        ("n=3", "n=5", list(range(2, 11))),
        ("runs=1", "runs=20", [1, 5, 10, 20]),
        ("k=13", "k=1", [*range(1, 11), 12, 13, 14, 16, 20, 25, 30, 40, 50]),
        ("n=4 samples=7", "n=6", [2, 3, 4, 5, 6, 7]),
        ("start=random", "start=direct", ["own", "identity", "random", "direct"]),
    ],
)
def test_a_cards_slider_has_its_start_and_mark_and_no_stop_that_cannot_run(settings, move, stops):
    (card,) = read(f"format: 1\ntitle: T\n== C\ntext: x\nsettings: {settings}\nmove: {move}").cards
    assert card.stops == stops
    assert card.is_turned(card.end) and not card.is_turned(card.start)


@pytest.mark.parametrize("lines", ["settings: n=9 samples=5", "settings: samples=8\nmove: n=9", "move: samples=3"])
def test_fewer_samples_than_sources_are_a_mistake(lines):
    with pytest.raises(ValueError, match=r"line \d: .*samples"):
        read(f"format: 1\ntitle: T\n== C\ntext: x\n{lines}")


def test_a_folder_adds_replaces_and_reports(tmp_path, monkeypatch):
    ours = list(load_shelf().lessons)
    for name in ("10 Week Two.TXT", "9-week-one.txt", "week one.txt", "noise.txt"):
        (tmp_path / name).write_text(SAMPLE, encoding="utf-16")
    (tmp_path / "size.txt").write_text("format: 1\ntitel: x")
    (tmp_path / "._noise.txt").write_bytes(b"\0\5")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    lessons, mistakes = load_shelf()
    assert list(lessons) == [name for name in ours if name != "size"] + ["week-one", "week-two"]
    assert lessons["noise"].title == "Débuts"
    assert len(mistakes) == 2 and mistakes["size"].startswith("size.txt, line 2")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "missing"))
    assert list(load_shelf().lessons) == ours and FOLDER_VARIABLE in load_shelf().mistakes[""]


def test_our_lessons_are_sound_and_every_answer_has_a_check():
    lessons, mistakes = load_shelf()
    assert not mistakes and len(lessons) >= 6
    assert all(card.checks for lesson in lessons.values() for card in lesson.cards if card.question or card.see)


def test_the_guides_example_is_a_lesson():
    guide = (Path(__file__).parents[3] / "docs" / "writing-lessons.md").read_text(encoding="utf-8")
    cards = read("".join(re.findall(r"```text\n(.*?)```", guide, re.S))).cards
    assert len(cards) == 2 and all(card.checks for card in cards)


def test_the_picture_draws_each_voice_again_once_it_is_unmixed():
    mixing = np.random.default_rng(0).standard_normal((3, 3, 2)) @ [1, 1j]
    V = np.diag([2j, -1, 3]) @ np.linalg.inv(mixing)[[2, 0, 1]]
    waves = np.array([trace.y for trace in voices(mixing, V, "abc").data if len(trace.y) > 50])
    assert waves[6:] == pytest.approx(waves[:3], abs=2e-3)
    assert np.abs(waves[3:6] - waves[:3]).max() > 0.1
