"""The two import rules of docs/architecture.md."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
LIBRARY = """arrays wording scores kernels numerics algorithms result driver stepwise problems trials outcomes
    sensitivity landscape separation files demos figures race scan study cli __init__ __main__"""
DASHBOARD = """__init__ pool common pictures playground landscape inside cocktail radio data paper reference vote
    lessons tour export lifespan main"""
ORDER = [
    *(f"jdcore.{name}" for name in LIBRARY.split()),
    "streamlit",
    *(f"pages.{name}" for name in DASHBOARD.split()),
]


def part_of(module):
    """The entry of ORDER that a module lies in: jdcore.files.edf is in jdcore.files."""
    package, *inner = module.split(".")
    if package in ("jdcore", "pages"):
        return f"{package}.{inner[0] if inner else '__init__'}"
    return package


def imports_in(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_each_part_imports_only_what_is_listed_before_it():
    faults = []
    for path in [*ROOT.glob("jdcore/**/*.py"), *ROOT.glob("pages/**/*.py")]:
        own = part_of(".".join(path.relative_to(ROOT).with_suffix("").parts))
        later = ORDER[ORDER.index(own) + 1 :]
        faults += [f"{path.relative_to(ROOT)} imports {name}" for name in imports_in(path) if part_of(name) in later]
    assert faults == []
