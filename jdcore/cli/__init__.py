"""The `jdcore` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from jdcore import __version__
from jdcore.algorithms import plugins

COMMANDS = {
    "app": "open the dashboard (the default)",
    "export": "write the tour and the lessons as HTML files that need no server",
    "study": "run the paper's study",
    "solve": "jointly diagonalize the matrices in a file",
    "separate": "separate the sources in a recording",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "app")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy Windows code page lacks some signs
            stream.reconfigure(errors="replace")

    try:
        return _run(words)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        message = plugins.one_line(error)
        if message is None and isinstance(error, ValueError | OSError | MemoryError):
            message = " ".join(str(error).split()) or "out of memory"
        if message is None:
            raise
        print(f"jdcore: {message}", file=sys.stderr)
        return 1


def _run(words: list[str]) -> int:
    shared = _Parser(prog="jdcore", add_help=False)
    shared.add_argument(
        "--plugin",
        type=Path,
        action="append",
        default=[],
        metavar="FILE.py",
        help="add the file's function sweeps as an algorithm, under the file's name; may be repeated",
    )
    # First, so that the command's own options know the new names.
    plugins.load(shared.parse_known_args(words)[0].plugin)
    parser = _Parser(prog="jdcore", description="See joint diagonalization work.")
    parser.add_argument("--version", action="version", version=f"jdcore {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        description = summary[0].upper() + summary[1:]
        command = commands.add_parser(name, help=summary, description=description, parents=[shared])
        if name == words[0]:  # only the chosen command is imported, so the dashboard starts quickly
            module = import_module(f"jdcore.cli.{name}")
            module.add_arguments(command)
    args = parser.parse_args(words)
    return module.run(args)
