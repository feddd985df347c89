"""Joins ES modules into one plain script, because a course site's policy may forbid every script that has an address.

Each module becomes a function that returns its exports, and runs after the modules that it imports.
"""

import posixpath
import re
from graphlib import TopologicalSorter

from pages.common import scripts

_IMPORT = re.compile(r'^import (?P<names>\{[^}]*\}) from "(?P<path>\.[^"]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def bundle(entry: str) -> str:
    """A JavaScript expression whose value is the default export of `entry`, a path below `pages/`."""
    functions: dict[str, str] = {}
    imports: dict[str, list[str]] = {}
    waiting = [entry]
    while waiting:
        if (path := waiting.pop()) not in functions:
            functions[path], imports[path] = _as_function(path)
            waiting += imports[path]
    order = TopologicalSorter(imports).static_order()
    modules = "".join(f'jdModules["{path}"] = {functions[path]}();\n' for path in order)
    return f'((jdModules) => {{\n"use strict";\n{modules}return jdModules["{entry}"].default;\n}})({{}})'


def _as_function(path: str) -> tuple[str, list[str]]:
    """The module as a function, and the paths that it imports."""
    imported: list[str] = []

    def look_up(statement: re.Match[str]) -> str:
        imported.append(posixpath.normpath(posixpath.join(posixpath.dirname(path), statement["path"])))
        return f'const {statement["names"].replace(" as ", ": ")} = jdModules["{imported[-1]}"];'

    source = _IMPORT.sub(look_up, scripts.sources()[path])
    exported = ", ".join(_EXPORT.findall(source))
    source = _EXPORT.sub("", source).replace("\nexport default ", "\njdDefault = ")
    if left := re.search(r"^(import|export)\b.*", source, re.MULTILINE):
        raise NotImplementedError(f"{path} cannot be bundled, because of: {left[0]}")
    return f"((jdDefault) => {{\n{source}\nreturn {{ default: jdDefault, {exported} }};\n}})", imported
