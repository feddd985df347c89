import base64
import gzip
import json
import re

import pytest
from starlette.datastructures import QueryParams

from jdcore.cli import main
from pages.export import folder, lesson_file, single_file
from pages.lessons import route, shelf
from pages.lessons.file_format import read_lesson
from pages.lessons.outline import outline

SMALL = "format: 1\ntitle: <i>One</i>\nsettings: n=2 algorithms=cjdi\n== First\ntext: Easy.\n"


def data_in(page):
    (block,) = re.findall(r'id="packed-data">([^<]*)<', page)
    return json.loads(gzip.decompress(base64.b64decode(block)))


def test_the_route_and_the_file_compute_the_same_settings_at_every_stop_of_every_lesson():
    for lesson in shelf.load_shelf().lessons.values():
        served = route.serve(lesson)
        for number, (card, sent) in enumerate(zip(lesson.cards, outline(lesson)["cards"], strict=True), 1):
            in_file = lesson_file.stops(card)
            track = sent["slider"] or {"name": "seed", "start": sent["start"]["seed"], "stops": [sent["start"]["seed"]]}
            assert len(in_file) == len(track["stops"])
            for stop in track["stops"]:
                query = QueryParams({"edition": served.edition, "card": str(number), track["name"]: stop})
                assert route.job_for(query).args == (card, in_file["" if stop == track["start"] else stop])


def test_the_route_forgets_a_lesson_that_nobody_keeps():
    lesson = route.serve(read_lesson(SMALL.encode(), "one.txt"))
    edition = lesson.edition
    with pytest.raises(ValueError, match="card must be a whole number from 1 to 1"):
        route.job_for(QueryParams({"edition": edition, "card": "0"}))
    del lesson
    with pytest.raises(KeyError):
        route.job_for(QueryParams({"edition": edition, "card": "1"}))


def test_a_file_holds_every_module_that_it_imports_and_none_that_knows_the_server():
    page = lesson_file.lesson_file(read_lesson(SMALL.encode(), "one.txt"))
    modules = json.loads(re.search(r'"importmap">(.*?)</script>', page)[1])["imports"]
    sources = "\n".join(base64.b64decode(url.partition(",")[2]).decode() for url in modules.values())
    assert set(re.findall(r'^(?:import .*|}) from "(.*)";', sources, re.MULTILINE)) <= modules.keys()
    assert not re.search(r"fetch\(|st-key-|api/", sources)
    assert len(page) < single_file.MOST_BYTES - lesson_file._ROOM


def test_a_card_that_would_take_too_long_is_named_before_anything_runs(monkeypatch):
    monkeypatch.delattr(lesson_file, "card_view")
    heavy = SMALL + "== Second\nsettings: n=40 runs=50 algorithms=cjdi,acdc\ntext: Hard.\nmove: mou=0.9\n"
    with pytest.raises(ValueError, match=r"one.txt, card 2 \(“Second”\).* n \(now 40\).* runs \(now 50\).* fewer algo"):
        lesson_file.lesson_file(read_lesson(heavy.encode(), "one.txt"))


def test_the_card_that_takes_the_most_room_is_named(monkeypatch):
    monkeypatch.setattr(lesson_file, "_ROOM", 30_000)
    large = SMALL + "== Second\nsettings: n=12\ntext: Wide.\nmove: cond_a=10\n"
    with pytest.raises(ValueError, match=r"card 2 \(“Second”\).* 10 MB.*show: curves.*n \(now 12\)"):
        lesson_file.lesson_file(read_lesson(large.encode(), "one.txt"))


def test_the_command_writes_what_it_can_and_names_the_rest(tmp_path, monkeypatch, capsys):
    for name in ("ours", "theirs"):
        (tmp_path / name).mkdir()
    (tmp_path / "ours" / "1-one.txt").write_text(SMALL)
    for name, text in {
        "2-Übung #2": SMALL + "check: pi cjdi > 1",
        "index": SMALL,
        "broken": "format: 1\nnonsense",
    }.items():
        (tmp_path / "theirs" / f"{name}.txt").write_text(text)
    monkeypatch.setattr(shelf, "_OURS", tmp_path / "ours")
    monkeypatch.setenv(shelf.FOLDER_VARIABLE, str(tmp_path / "theirs"))
    monkeypatch.setattr(folder, "tour_file", lambda: "The tour has tests of its own.")
    monkeypatch.syspath_prepend(tmp_path)  # so that the command's own change to the path is undone

    out = tmp_path / "new" / "site"
    assert main(["export", "--out", str(out)]) == 1
    assert {path.name for path in out.iterdir()} == {"index.html", "tour.html", "one.html", "übung-2.html"}
    told = capsys.readouterr().err
    assert "100%" in told and "broken.txt, line 2" in told and "index.txt would take the place of index.html" in told
    assert re.search(r"warning: 2-Übung #2.txt, card 1 .* “pi cjdi > 1”", told)
    index = (out / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'<a href="(.*?)"', index) == ["tour.html", "one.html", "%C3%BCbung-2.html"]
    assert "<i>" not in index
    (views,) = data_in((out / "one.html").read_text(encoding="utf-8"))["views"]
    assert views[""]["face"]["paragraphs"] == [{"lead": "", "text": "Easy."}]

    assert main(["export", "--out", str(out / "one.html")]) == 1
    assert "choose another --out" in capsys.readouterr().err
