"""Joins ES modules into one plain script, because a course site's policy may forbid every script that has an address.

Each module becomes a function that returns its exports, after the modules that it imports.
"""

import posixpath
import re
from graphlib import TopologicalSorter

from pages.common import scripts

_FROM = re.compile(r'^(?P<verb>import|export)\s+(?:(?P<names>[^;"]+?)\s+from\s+)?"(?P<path>\.[^"]+)";', re.MULTILINE)
_DECLARED = re.compile(r"^export (?=(?:async )?(?:function\*?|class|const) (?P<name>[\w$]+))", re.MULTILINE)
_LISTED = re.compile(r"^export \{(?P<names>[^}]*)\};", re.MULTILINE)


def bundle(entry: str) -> str:
    """A JavaScript expression, whose value holds the exports of `entry`, a path below `pages/`."""
    functions: dict[str, str] = {}
    imports: dict[str, list[str]] = {}
    waiting = [entry]
    while waiting:
        if (path := waiting.pop()) not in functions:
            functions[path], imports[path] = _as_function(path)
            waiting += imports[path]
    modules = "".join(
        f'jdModules["{path}"] = {functions[path]}();\n' for path in TopologicalSorter(imports).static_order()
    )
    return f'((jdModules) => {{\n"use strict";\n{modules}return jdModules["{entry}"];\n}})({{}})'


def _as_function(path: str) -> tuple[str, list[str]]:
    """The module as a function, and the paths that it imports."""
    imported: list[str] = []
    exported: list[str] = []

    def take(statement: re.Match[str]) -> str:
        imported.append(posixpath.normpath(posixpath.join(posixpath.dirname(path), statement["path"])))
        module, names = f'jdModules["{imported[-1]}"]', statement["names"]
        if statement["verb"] == "export":
            exported.extend(f"{new}: {module}.{old}" for old, new in _pairs(names))
        elif names and names.startswith("*"):
            return f"const {names.split()[-1]} = {module};"
        elif names:
            return f"const {{ {', '.join(f'{old}: {new}' for old, new in _pairs(names))} }} = {module};"
        return ""

    source = _FROM.sub(take, scripts.sources()[path])
    exported += _DECLARED.findall(source)
    exported += [f"{new}: {old}" for names in _LISTED.findall(source) for old, new in _pairs(names)]
    source = _LISTED.sub("", _DECLARED.sub("", source))
    source = re.sub(r"^export default ", "jdExports.default = ", source, flags=re.MULTILINE)
    if left := re.search(r"^(import|export)\b.*", source, re.MULTILINE):
        raise NotImplementedError(f"{path} cannot be bundled, because of: {left[0]}")
    ending = f"return Object.assign(jdExports, {{ {', '.join(exported)} }});"
    return f"((jdExports = {{}}) => {{\n{source}\n{ending}\n}})", imported


def _pairs(names: str) -> list[tuple[str, str]]:
    """The old and the new name of each entry in "{ a, b as c }"."""
    return [(old, new or old) for old, new in re.findall(r"([\w$]+)(?:\s+as\s+([\w$]+))?", names)]
