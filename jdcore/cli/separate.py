"""Separate the sources that are mixed in a recording."""

import argparse

from jdcore.cli.file_options import add_file_arguments, in_folder, plan_files, say, without_obstacles, write_files
from jdcore.files.outputs import SEPARATION_FILES, separation_content


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore separate`."""
    add_file_arguments(
        parser,
        "a recording: WAV, FLAC, EDF, text, .xlsx, .npy, .npz or .mat",
        "an .npz or .mat file, .csv or .wav for the sources alone, "
        f"or a folder for {', '.join(in_folder(SEPARATION_FILES))}",
    )
    parser.add_argument("--statistics", default="lags", metavar="NAME", help="lags (default), blocks or cumulants")
    parser.add_argument("--layout", choices=("columns", "rows"), help="where the channels are")
    parser.add_argument("--time", metavar="COLUMN", help="name or number of the time column, or none")
    parser.add_argument("--rate", type=float, metavar="HZ", help="samples per second; picks a group in EDF")


def run(args: argparse.Namespace) -> int:
    """Read, separate, report and write."""
    # Imported here, so that the other commands and --help start quickly.
    from jdcore.files import load_signals
    from jdcore.files.errors import quoted_list
    from jdcore.numerics.metrics import off_diagonal_share
    from jdcore.separation import separate

    plan = plan_files(args, SEPARATION_FILES)
    options = ("variable", "layout", "time", "rate", "decimal", "encoding")
    recording = load_signals(args.file, **{name: getattr(args, name) for name in options})
    channels, samples = recording.data.shape
    rate = recording.rate
    pace = "an unknown rate" if rate is None else f"{rate:g} Hz"
    say([f"Read {channels} channels of {samples} samples at {pace}: {quoted_list(recording.names)}."])
    say(recording.notes)
    plan = without_obstacles(plan, recording.data.size, recording.data.dtype.kind == "c", rate)

    found = separate(recording.data, args.method, args.statistics, max_sweeps=args.max_sweeps)
    result = found.result
    if result.status == "failed":
        raise ValueError(f"{result.message} Try another --method.")
    share = off_diagonal_share(result.V, found.matrices)
    say([f"{args.method} on {args.statistics}: {result.status}. {result.message}"])
    say([f"Found {len(found.sources)} sources. Off-diagonal share: {share:.3g}.", *found.notes])
    write_files(plan, lambda name: separation_content(name, found.sources, found.unmixing, rate, recording.names))
    return 0
