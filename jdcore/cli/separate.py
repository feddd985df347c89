"""Separate the sources that are mixed in a recording."""

import argparse
import sys

from jdcore.arrays import Array
from jdcore.cli.file_options import (
    RECORDING_HELP,
    add_file_arguments,
    add_recording_arguments,
    in_folder,
    plan_files,
    read_recording,
    say,
    without_obstacles,
    write_files,
)
from jdcore.files import Recording
from jdcore.files.outputs import SEPARATION_FILES, separation_content
from jdcore.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore separate`."""
    add_file_arguments(
        parser,
        RECORDING_HELP,
        "an .npz or .mat file, .csv or .wav for the sources alone, "
        f"or a folder for {', '.join(in_folder(SEPARATION_FILES))}",
    )
    how = parser.add_mutually_exclusive_group()
    how.add_argument(
        "--statistics", metavar="NAME", help="auto (all three, then refined), lags (default), blocks or cumulants"
    )
    how.add_argument(
        "--room", action="store_true", help="2 to 4 microphones in a room with echoes; takes no sweep limit"
    )
    parser.add_argument("--n-sources", type=int, metavar="N", help="separate only the N strongest directions")
    parser.add_argument(
        "--no-tidy", dest="tidy", action="store_false", help="fit on everything, bad stretches and drift included"
    )
    add_recording_arguments(parser)


def run(args: argparse.Namespace) -> int:
    """Read, separate, report and write."""
    if args.room and args.n_sources is not None:
        raise ValueError("A room gives one source for each microphone. Choose microphones with --channels instead.")
    files = [name for name in SEPARATION_FILES if not (args.room and name == "unmixing.csv")]
    plan = plan_files(args, files)
    recording = read_recording(args)
    plan = without_obstacles(plan, recording.data.size, recording.data.dtype.kind == "c", recording.rate)
    if args.room:
        sources = _separate_room(recording, args.method)
        unmixing = None
    else:
        sources, unmixing = _separate(recording, args)
    write_files(plan, lambda name: separation_content(name, sources, unmixing, recording.rate, recording.names))
    return 0


def _separate(recording: Recording, args: argparse.Namespace) -> tuple[Array, Array]:
    """The sources and the unmixing."""
    # Imported here, so that the other commands and --help start quickly.
    from jdcore.numerics.metrics import off_diagonal_share
    from jdcore.separation import separate

    method = args.method
    statistics = "lags" if args.statistics is None else args.statistics
    found = separate(
        recording.data,
        method,
        statistics,
        max_sweeps=args.max_sweeps,
        n_sources=args.n_sources,
        rate=recording.rate,
        tidy=args.tidy,
        names=recording.names,
    )
    result = found.result
    if result.status == "failed":
        raise ValueError(f"{result.ending} Try another --method.")
    share = off_diagonal_share(result.V, found.matrices)
    say([f"{method} on {statistics}: {result.status}. {result.ending}"])
    say([f"Found {counted(len(found.sources), 'source')}. Off-diagonal share: {share:.3g}."])
    if found.refinement_rounds:
        say([f"Then refined them in {counted(found.refinement_rounds, 'round')}."])
    say(found.notes)
    return found.sources, found.unmixing


def _separate_room(recording: Recording, method: str) -> Array:
    from jdcore.separation.room import separate_room

    if recording.rate is None:
        raise ValueError("A room needs the sample rate, and the file does not state it. Give it with --rate.")
    found = separate_room(recording.data, recording.rate, method, on_progress=_show_progress, names=recording.names)
    if not found.solved.any():
        raise ValueError(" ".join(found.notes))
    say([f"{method} in a room: solved {found.solved.sum()} of {len(found.solved)} frequencies."])
    say([f"Found {counted(len(found.sources), 'source')}, as the first microphone hears them.", *found.notes])
    return found.sources


def _show_progress(share: float) -> None:
    """On a terminal only, in a line that the next one covers."""
    if sys.stderr.isatty():
        print(f"Separating: {round(100 * share)} %", end="\r", file=sys.stderr, flush=True)
