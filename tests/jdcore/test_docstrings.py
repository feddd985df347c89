"""What `import jdcore` and `help` give a newcomer."""

import doctest
import inspect
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import jdcore

ROOT = Path(__file__).parents[2]
FUNCTIONS = [name for name in jdcore.__all__ if inspect.isfunction(getattr(jdcore, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_is_readable_and_lists_every_parameter(name):
    function = getattr(jdcore, name)
    signature = inspect.signature(function)
    assert not re.search(r"numpy\.|typing\.|collections\.", str(signature)), "use: from __future__ import annotations"
    section = inspect.getdoc(function).partition("Parameters\n----------\n")[2].partition("\n---")[0]
    entries = re.findall(r"^(\S[^:\n]*?)(?: :.*)?$", section, re.MULTILINE)
    assert set(signature.parameters) <= set(re.findall(r"\w+", " ".join(entries)))


@pytest.mark.parametrize("name", ["jdcore", *FUNCTIONS])
def test_its_example_runs_alone(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(jdcore if name == "jdcore" else getattr(jdcore, name))
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(example)
    assert attempted and not failed


def test_a_plain_import_loads_nothing_and_still_reaches_the_packages_parts():
    code = """import sys, jdcore
assert "numpy" not in sys.modules
assert issubclass(jdcore.files.AmbiguousFile, ValueError)
assert not any(hasattr(jdcore, name) for name in ("absent", "__main__", "a.b"))
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


def test_the_version_is_the_same_wherever_it_is_stated():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    assert "version" in build["project"]["dynamic"] and "version" not in build["project"]
    source = (ROOT / build["tool"]["hatch"]["version"]["path"]).read_text(encoding="utf-8")
    assert re.findall(r'^__version__ = "(.+)"$', source, re.MULTILINE) == [jdcore.__version__]  # as the build reads it
    assert f"\nversion: {jdcore.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
