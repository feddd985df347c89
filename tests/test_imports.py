"""The import rules of docs/architecture.md."""

import ast
import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
# What `compare` and `vary` return can draw itself, so their two modules come after the figures.
LIBRARY = """arrays wording kernels numerics algorithms result driver stepwise problems trials evaluation landscape
    separation files demos figures evaluation.race evaluation.scan study cli __init__ __main__"""
PAGES = "playground landscape signals inside cocktail radio data paper reference vote lessons tour show"
DASHBOARD = f"__init__ pool common pictures {PAGES} export lifespan main"
ORDER = [
    *(f"jdcore.{name}" for name in LIBRARY.split()),
    "streamlit",
    *(f"pages.{name}" for name in DASHBOARD.split()),
]


def part_of(module):
    """The entry of ORDER that a module lies in: jdcore.files.edf is in jdcore.files."""
    package, *inner = module.split(".")
    if package not in ("jdcore", "pages"):
        return package
    listed_itself = ".".join([package, *inner[:2]])
    return listed_itself if listed_itself in ORDER else f"{package}.{inner[0] if inner else '__init__'}"


def module_at(path):
    return ".".join(path.resolve().relative_to(ROOT.resolve()).with_suffix("").parts)


def imports_in(path):
    """The modules that a Python file or a script imports, and the scripts and style sheets that Python names."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".js":
        yield from (module_at(path.parent / name) for name in re.findall(r'(?:from|import) "(\.[^"]+)"', text))
        return
    yield from (f"pages.{folder}" for folder in re.findall(r"""["'](\w+)/[\w/]+\.(?:js|css)["']""", text))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imports():
    """(importing module, imported name) throughout the source."""
    paths = [*ROOT.glob("jdcore/**/*.py"), *ROOT.glob("pages/**/*.py"), *ROOT.glob("pages/**/*.js")]
    return [(module_at(path), name) for path in paths for name in imports_in(path)]


def test_each_part_imports_only_what_is_listed_before_it():
    assert [(own, name) for own, name in imports() if part_of(name) in ORDER[ORDER.index(part_of(own)) + 1 :]] == []


def test_no_page_imports_another_apart_from_lessons_holding_the_vote():
    pages = {f"pages.{name}" for name in PAGES.split()}
    crossings = {(part_of(own), part_of(name)) for own, name in imports()}
    assert {(one, other) for one, other in crossings if one != other and {one, other} <= pages} == {
        ("pages.lessons", "pages.vote")
    }


def test_no_picture_reaches_the_pool_even_through_other_modules():
    imported = defaultdict(set)
    for own, name in imports():
        imported[own] |= {name, name.rpartition(".")[0]}  # a module, or a name in one
    reached = {module for module in imported if part_of(module) == "pages.pictures"}
    while more := {name for module in reached for name in imported[module]} - reached:
        reached |= more
    assert [name for name in reached if part_of(name) == "pages.pool"] == []
