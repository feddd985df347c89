"""Write the exhibit, the tour and the lessons as HTML files that need no server."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from jdcore.cli.app import dashboard_script


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="DIR",
        help="folder for index.html, show.html, tour.html and a file for each lesson, those in JDCORE_LESSONS too",
    )
    parser.add_argument("--overwrite", action="store_true", help="also replace files that an export did not write")


def run(args: argparse.Namespace) -> int:
    """The library only starts the dashboard's code, from where Streamlit would."""
    sys.path.insert(0, str(dashboard_script().parent))
    mistakes = import_module("pages.export.folder").export(args.out.expanduser(), args.overwrite)
    for mistake in mistakes:
        print(f"jdcore: not exported: {mistake}", file=sys.stderr)
    return 1 if mistakes else 0
