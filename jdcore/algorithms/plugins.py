"""A user's algorithm from a file, as `--plugin` names it. No upload or URL ever reaches this module."""

import re
import sys
import traceback
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from jdcore.algorithms import ALGORITHMS, TABLE, own_algorithm


class Plugin(NamedTuple):
    """It carries its code, so that a worker on another machine needs no copy of the file."""

    name: str
    path: str
    source: str


INSTALLED: dict[str, Plugin] = {}


def read_plugin(path: Path) -> Plugin:
    """`two_matrices.py` gives the algorithm `two-matrices`."""
    name = re.sub(r"[^a-z0-9]+", "-", path.stem.lower()).strip("-")
    if path.suffix.lower() != ".py" or not name:
        raise ValueError(f"a plugin is a Python file with a name such as my_rule.py, not {path.name}")
    try:
        return Plugin(name, str(path.resolve()), decode_source(path.read_bytes()))
    except OSError as error:
        raise ValueError(f"the plugin {path} cannot be read: {error.strerror}") from None
    except (SyntaxError, UnicodeError):
        raise ValueError(f"the plugin {path} cannot be read; save it as UTF-8 text") from None


def install(plugin: Plugin) -> None:
    """Run the plugin's code and add its function `sweeps` to the table. Doing it again changes nothing."""
    file_name = Path(plugin.path).name
    if INSTALLED.get(plugin.name) == plugin:
        return
    if plugin.name in TABLE and plugin.name not in INSTALLED:
        raise ValueError(f"{plugin.name} is the name of a built-in algorithm; rename {file_name}")
    module = ModuleType(f"jdcore_plugin_{plugin.name.replace('-', '_')}")
    module.__file__ = plugin.path
    sys.modules[module.__name__] = module  # dataclasses and pickle look a module up by its name
    try:
        exec(compile(plugin.source, plugin.path, "exec"), vars(module))
    except SyntaxError as error:
        raise ValueError(f"{file_name}, line {error.lineno}: {error.msg}") from None
    except Exception as error:
        raise ValueError(_located(error, {plugin.path})) from None
    rule = getattr(module, "sweeps", None)
    if not callable(rule):
        raise ValueError(f"{file_name} has no function sweeps; define sweeps(matrices), which yields V")
    TABLE[plugin.name] = own_algorithm(plugin.name, rule)
    ALGORITHMS[plugin.name] = TABLE[plugin.name].description
    INSTALLED[plugin.name] = plugin


def load(paths: list[Path]) -> None:
    """Install the files that one command names."""
    plugins: dict[str, Plugin] = {}
    for plugin in map(read_plugin, paths):
        if plugins.setdefault(plugin.name, plugin) != plugin:
            raise ValueError(f"two plugins would both be called {plugin.name}; rename one of the files")
    for plugin in plugins.values():
        install(plugin)


def one_line(error: BaseException) -> str | None:
    """The error with its file and line, if it was raised while a plugin's code ran."""
    return _located(error, {plugin.path for plugin in INSTALLED.values()})


def _located(error: BaseException, paths: set[str]) -> str | None:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in paths]
    if not frames:
        return None
    what = " ".join(f"{type(error).__name__}: {error}".split())
    return f"{Path(frames[-1].filename).name}, line {frames[-1].lineno}: {what}"
