import base64
import gzip
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from deno import find_deno_bin
from starlette.datastructures import QueryParams

from jdcore.cli import main
from pages.common import scripts
from pages.export import folder, lesson_file, single_file
from pages.export.bundle import bundle
from pages.lessons import card_view, route, shelf
from pages.lessons.file_format import read_lesson
from pages.lessons.outline import outline

WRITTEN_BY_7D50941 = Path(__file__).parents[2] / "released" / "stored" / "7d50941" / "export"
SMALL = "format: 1\ntitle: <i>One</i>\nsettings: n=2 algorithms=cjdi\n== First\ntext: Easy.\n"


def unpacked(page, name):
    (block,) = re.findall(f'id="packed-{name}">([^<]*)<', page)
    return gzip.decompress(base64.b64decode(block)).decode()


def test_the_route_and_the_file_compute_the_same_settings_at_every_stop_of_every_lesson(monkeypatch):
    monkeypatch.setattr(card_view, "view_job", lambda card, settings: (card, settings))
    for lesson in shelf.load_shelf().lessons.values():
        served = route.serve(lesson)
        for number, (card, sent) in enumerate(zip(lesson.cards, outline(lesson)["cards"], strict=True), 1):
            in_file = lesson_file.stops(card)
            track = sent["slider"] or {"name": "seed", "start": sent["start"]["seed"], "stops": [sent["start"]["seed"]]}
            assert len(in_file) == len(track["stops"])
            for stop in track["stops"]:
                query = QueryParams({"edition": served.edition, "card": str(number), track["name"]: stop})
                assert route.job_for(query) == (card, in_file["" if stop == track["start"] else stop])


def test_the_route_forgets_a_lesson_that_nobody_keeps():
    lesson = route.serve(read_lesson(SMALL.encode(), "one.txt"))
    edition = lesson.edition
    with pytest.raises(ValueError, match="card must be a whole number from 1 to 1"):
        route.job_for(QueryParams({"edition": edition, "card": "0"}))
    del lesson
    with pytest.raises(KeyError):
        route.job_for(QueryParams({"edition": edition, "card": "1"}))


def test_a_file_holds_no_module_that_knows_the_server():
    page = lesson_file.lesson_file(read_lesson(SMALL.encode(), "one.txt"))
    for script in (unpacked(page, "script"), bundle("export/show_file.js"), bundle("export/tour_file.js")):
        assert not re.search(r"fetch\(|st-key-|api/", script)
    assert len(page) < single_file.MOST_BYTES - lesson_file._ROOM


def test_modules_are_joined_in_the_order_of_their_imports(monkeypatch):
    sources = {
        "a/main.js": 'import {\n  one as first,\n} from "../b/one.js";\nimport { Two } from "../b/two.js";\n'
        "const one = 100;\nexport default function () { return first + new Two().value + one; }",
        "b/two.js": 'import { one } from "./one.js";\nexport class Two { value = 20 * one; }',
        "b/one.js": "export const one = 1;",
        "b/odd.js": "export let changing = 1;",
    }
    monkeypatch.setattr(scripts, "sources", lambda: sources)
    program = f"console.log(String({bundle('a/main.js')}()))"
    assert subprocess.check_output([find_deno_bin(), "eval", program], text=True).strip() == "121"
    with pytest.raises(NotImplementedError, match="export let"):
        bundle("b/odd.js")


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
    for name in ("tour_file", "show_file"):
        monkeypatch.setattr(folder, name, lambda _: "It has tests of its own.")
    monkeypatch.syspath_prepend(tmp_path)  # so that the command's own change to the path is undone

    out = tmp_path / "new" / "site"
    assert main(["export", "--out", str(out)]) == 1
    assert {path.name for path in out.iterdir()} == {"index.html", "show.html", "tour.html", "one.html", "übung-2.html"}
    told = capsys.readouterr().err
    assert "100%" in told and "broken.txt, line 2" in told and "index.txt would take the place of index.html" in told
    assert re.search(r"warning: 2-Übung #2.txt, card 1 .* “pi cjdi > 1”", told)
    index = (out / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'<a href="(.*?)"', index) == ["show.html", "tour.html", "one.html", "%C3%BCbung-2.html"]
    assert "<i>" not in index
    (views,) = json.loads(unpacked((out / "one.html").read_text(encoding="utf-8"), "data"))["views"]
    assert views[""]["face"]["paragraphs"] == [{"lead": "", "text": "Easy."}]

    assert main(["export", "--out", str(out / "one.html")]) == 1
    assert "choose another --out" in capsys.readouterr().err


@pytest.fixture
def export_into(tmp_path, monkeypatch):
    """export_into(*flags) exports one small lesson into tmp_path / "site", and gives the exit code."""
    (tmp_path / "site").mkdir()
    (tmp_path / "1-one.txt").write_text(SMALL)
    monkeypatch.setattr(shelf, "_OURS", tmp_path)
    for name in ("tour_file", "show_file", "lesson_file"):
        monkeypatch.setattr(folder, name, lambda *given, name=name: single_file.plain_page(name, [], repr(given[-1])))
    monkeypatch.syspath_prepend(tmp_path)
    return lambda *flags: main(["export", "--out", str(tmp_path / "site"), *flags])


def test_an_export_replaces_its_own_files_and_those_of_7d50941(export_into, tmp_path):
    shutil.copytree(WRITTEN_BY_7D50941, tmp_path / "site", dirs_exist_ok=True)
    (tmp_path / "site" / "notes.html").write_text("Mine")
    assert export_into() == 0
    index = tmp_path / "site" / "index.html"
    assert "show.html" in index.read_text(encoding="utf-8")
    index.write_bytes(index.read_bytes().replace(b"\n", b"\r\n"))  # as git may on Windows
    assert export_into() == 0
    assert (tmp_path / "site" / "notes.html").read_text() == "Mine"
    tour = (tmp_path / "site" / "tour.html").read_text(encoding="utf-8")
    assert re.findall(r"'(\w+\.html)'", tour) == ["one.html", "show.html", "index.html"]


@pytest.mark.parametrize("name", ["index.html", "show.html", "one.html"])
@pytest.mark.parametrize("kind", ["own", "not text", "edited", "edited after 7d50941"])
def test_a_lecturers_file_stops_the_export_before_it_writes_anything(export_into, tmp_path, capsys, name, kind):
    old = (WRITTEN_BY_7D50941 / name.replace("show", "tour")).read_text(encoding="utf-8")
    content = {
        "own": b"<h1>My course</h1>",
        "not text": b"\xff\xfe",
        "edited": single_file.plain_page("Ours", [], "Monday").replace("Monday", "Friday").encode(),
        "edited after 7d50941": old.replace("</main>", "<p>Due on Friday</p>\n</main>").encode(),
    }[kind]
    (tmp_path / "site" / name).write_bytes(content)
    assert export_into() == 1
    assert re.search(f"nothing was written.*{name}.*--overwrite", capsys.readouterr().err)
    assert {path.name: path.read_bytes() for path in (tmp_path / "site").iterdir()} == {name: content}
    assert export_into("--overwrite") == 0
    assert (tmp_path / "site" / name).read_bytes() != content


def test_a_lesson_called_show_keeps_its_address(export_into, tmp_path):
    (tmp_path / "2-show.txt").write_text(SMALL)
    assert export_into() == 0
    assert "<title>lesson_file" in (tmp_path / "site" / "show.html").read_text(encoding="utf-8")
    assert "<title>show_file" in (tmp_path / "site" / "show.exhibit.html").read_text(encoding="utf-8")
