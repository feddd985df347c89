"""Separate the sources that are mixed in a recording."""

import argparse
from pathlib import Path

from jdcore.cli.file_options import add_file_arguments, kind_of, plan_outputs, say, write_outputs

_FOLDER = ("separation.npz", "unmixing.csv", "sources.csv", "sources.wav")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore separate`."""
    add_file_arguments(
        parser,
        "a recording: WAV, FLAC, EDF, text, .xlsx, .npy, .npz or .mat",
        f"an .npz or .mat file, .csv or .wav for the sources alone, or a folder for {', '.join(_FOLDER)}",
    )
    parser.add_argument("--statistics", default="lags", metavar="NAME", help="lags (default), blocks or cumulants")
    parser.add_argument("--layout", choices=("columns", "rows"), help="where the channels are")
    parser.add_argument("--time", metavar="COLUMN", help="name or number of the time column, or none")
    parser.add_argument("--rate", type=float, metavar="HZ", help="samples per second; picks a group in EDF")


def run(args: argparse.Namespace) -> int:
    """Read, separate, report and write."""
    # Imported here, so that the other commands and --help start quickly.
    from jdcore.files import load_signals, matrix_csv, separation_file
    from jdcore.files.errors import listed
    from jdcore.files.writers import LARGEST_CSV, SEPARATION_KINDS, wav_obstacle
    from jdcore.numerics.metrics import off_diagonal_share
    from jdcore.separation import separate

    targets = plan_outputs(args, SEPARATION_KINDS, _FOLDER)
    options = ("variable", "layout", "time", "rate", "decimal", "encoding")
    recording = load_signals(args.file, **{name: getattr(args, name) for name in options})
    (channels, samples), rate = recording.data.shape, recording.rate
    pace = "an unknown rate" if rate is None else f"{rate:g} Hz"
    say([f"Read {channels} channels of {samples} samples at {pace}: {listed(recording.names)}."])
    say(recording.notes)
    obstacle = wav_obstacle(recording.data, rate)
    if len(targets) > 1:
        large = recording.data.size > LARGEST_CSV
        skipped = {"sources.wav": obstacle, "sources.csv": "It would be very large." * large}
        targets = [target for target in targets if not skipped.get(target.name)]
        say(f"Not writing {name}. {reason}" for name, reason in skipped.items() if reason)
    elif targets and kind_of(targets[0]) == "wav" and obstacle:
        raise ValueError(obstacle)

    found = separate(recording.data, args.method, args.statistics, max_sweeps=args.max_sweeps)
    result = found.result
    if result.status == "failed":
        raise ValueError(f"{result.message} Try another --method.")
    share = off_diagonal_share(result.V, found.matrices)
    say([f"{args.method} on {args.statistics}: {result.status}. {result.message}"])
    say([f"Found {len(found.sources)} sources. Off-diagonal share: {share:.3g}.", *found.notes])

    def content_of(target: Path) -> bytes:
        if target != args.out and target.stem == "unmixing":
            return matrix_csv(found.unmixing, recording.names)
        return separation_file(found.sources, found.unmixing, rate, recording.names, kind_of(target))

    write_outputs(targets, content_of)
    return 0
