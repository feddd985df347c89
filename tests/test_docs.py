"""The README and the docs: their examples run, their links lead somewhere, and the exercises' answers are true."""

import re
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import jdcore
from jdcore import cli
from jdcore.problems.bound import pi_bound
from pages.common.settings import Settings

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
SMALLEST_STUDY = " --sizes 3 --runs 1 --jobs 1"


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def prose(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def commands():
    """The arguments of every jdcore command, in a block or within a sentence."""
    for text in PAGES.values():
        for line in "".join(blocks(text, "sh")).splitlines() + re.findall(r"`([^`]+)`", prose(text)):
            found = re.fullmatch(r"(?:\w+=\S+ )?(?:jdcore|python run\.py) (?!test)(.+)", line, re.DOTALL)
            if found and len(words := shlex.split(found[1], comments=True)) > 1:  # more than a name
                yield " ".join(words)


def is_cheap(command):
    """The others serve, wait for a cluster or compute every lesson, and have tests of their own."""
    return command.split()[0] in ("solve", "separate", "study") and "--scheduler" not in command


def links(text):
    return [link for link in re.findall(r"\]\(([^)]+)\)", prose(text)) if not link.startswith("https://")]


def anchors(text):
    headings = re.findall(r"^#+ (.+)", prose(text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


EXAMPLES = {
    f"{path.stem}-{number}": code
    for path, text in PAGES.items()
    for number, code in enumerate(blocks(text, "python"), 1)
}
COMMANDS = sorted(set(commands()))


@pytest.fixture
def readers_folder(tmp_path, make):
    """The files that the commands name."""
    rng = np.random.default_rng(0)
    eeg = rng.standard_normal((8, 8)) @ rng.laplace(size=(8, 2000))
    names = ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "O1", "O2"]
    talkers = rng.standard_normal((2, 24_000)) * rng.random((2, 12)).repeat(2000, axis=1) ** 3
    stereo = [[0.1, 0.05], [0.04, 0.1]] @ talkers
    files = {
        "covariances.mat": make.mat(covariances=jdcore.make_problem(n=3, k=4).matrices.transpose(1, 2, 0)),
        "eeg.edf": make.edf(*[(name, 250, channel) for name, channel in zip(names, eeg, strict=True)]),
        "talk.wav": make.sound(stereo, format="WAV"),
        "left.wav": make.sound(stereo[:1], format="WAV"),
        "right.wav": make.sound(stereo[1:], format="WAV"),
    }
    saved = re.findall(r"`(\w+\.py)`:\s+```python\n(.*?)```", "".join(PAGES.values()), re.DOTALL)
    for name, content in (files | {name: code.encode() for name, code in saved}).items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def test_no_example_escapes_these_tests():
    assert EXAMPLES and any(map(is_cheap, COMMANDS)) and not all(map(is_cheap, COMMANDS))
    for path, text in PAGES.items():
        languages = re.findall(r"^```(.*)", text, re.MULTILINE)[::2]
        assert set(languages) <= {"python", "sh", "text", "nginx"}, path


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_python_example_runs_alone(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile(EXAMPLES[name], name, "exec"), {"__name__": "__main__"})


@pytest.mark.parametrize("command", [command for command in COMMANDS if is_cheap(command)])
def test_a_command_writes_its_results(command, readers_folder):
    if command.startswith("study"):
        command = re.sub(r" --(sizes|runs)( \d+)+", "", command) + SMALLEST_STUDY
    words = command.split()
    run = f"import sys; sys.path.insert(0, {str(ROOT)!r}); from jdcore.cli import main; sys.exit(main())"
    done = subprocess.run([sys.executable, "-c", run, *words], cwd=readers_folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (readers_folder / words[words.index("--out") + 1]).exists()


@pytest.mark.parametrize("command", [command for command in COMMANDS if not is_cheap(command)])
def test_a_long_command_is_understood(command, monkeypatch):
    monkeypatch.setattr(cli.plugins, "load", lambda paths: None)
    for name in cli.COMMANDS:
        monkeypatch.setattr(import_module(f"jdcore.cli.{name}"), "run", lambda args: 0)
    assert cli.main(command.split()) == 0


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_and_pictures_exist(path):
    for link in links(PAGES[path]):
        name, _, anchor = link.partition("#")
        target = (path.parent / name).resolve() if name else path
        assert target.exists(), link
        assert not anchor or anchor in anchors(target.read_text(encoding="utf-8")), link


def test_every_page_and_picture_is_linked():
    linked = {(path.parent / link.partition("#")[0]).resolve() for path, text in PAGES.items() for link in links(text)}
    assert {path.resolve() for path in [*ROOT.glob("docs/*.*"), *ROOT.glob("docs/pictures/*.*")]} <= linked


def test_the_code_names_only_pages_that_exist():
    files = [path for folder in ("jdcore", "pages") for path in (ROOT / folder).rglob("*.py")]
    named = {name for path in files for name in re.findall(r"docs/[\w-]+\.md", path.read_text(encoding="utf-8"))}
    assert named and [name for name in named if not (ROOT / name).exists()] == []


def playground_problem(**changes):
    return jdcore.make_problem(*Settings().but(**changes).recipe)


def final_pi(method="cjdi", max_sweeps=100, **changes):
    problem = playground_problem(**changes)
    return jdcore.performance_index(jdcore.diagonalize(problem.matrices, method, max_sweeps).V @ problem.mixing)


def test_the_measured_answers_to_the_exercises():
    assert [final_pi(pl_db=db) / 10 ** (-db / 5) for db in (20, 30, 40, 50)] == pytest.approx([0.2] * 4, rel=0.1)
    assert final_pi(k=1) < 1e-10 < final_pi(k=1, field="real")
    assert final_pi("jade", 10, cond_a=1.2) == final_pi("jade", 500, cond_a=1.2) == pytest.approx(1e-3, rel=0.3)
    alike = {"cond_a": 150, "pl_db": 40}
    bound = pi_bound(playground_problem(**alike))
    assert [bound, final_pi("cjdi-ls", **alike)] == pytest.approx([1e-6, 1e-6], rel=0.3)
    assert final_pi(**alike) > 100 * bound
    assert pi_bound(playground_problem(cond_d=20_000, pl_db=20)) > 1
    assert "0.69" in playground_problem(n=20, k=2, mou=0.1).note
