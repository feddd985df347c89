"""What the commands that read a file share: their options, and writing results without harm."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from jdcore.algorithms import ALGORITHMS
from jdcore.files import Recording, load_signals
from jdcore.files.errors import quoted_list
from jdcore.files.kinds import RECORDING_FORMATS, TABLE_FORMATS
from jdcore.files.microphones import join_microphones
from jdcore.files.outputs import LockedFile, kind_of, obstacle, write_whole
from jdcore.files.recording import SIGNAL_LAYOUTS
from jdcore.files.source import is_companion

RECORDING_HELP = f"a recording: {RECORDING_FORMATS}, {TABLE_FORMATS}"


def add_file_arguments(parser: argparse.ArgumentParser, file_help: str, out_help: str) -> None:
    """Add the file, the method, the output, and the options that say how to read a file of any content."""
    parser.add_argument("file", type=Path, metavar="FILE", help=file_help)
    parser.add_argument("--out", type=Path, metavar="PATH", help=out_help)
    methods = f"one of {', '.join(ALGORITHMS)} (default: cjdi)"
    parser.add_argument("--method", default="cjdi", choices=ALGORITHMS, metavar="NAME", help=methods)
    parser.add_argument("--max-sweeps", type=int, default=100, metavar="N", help="default: 100")
    parser.add_argument("--variable", metavar="NAME", help="variable or sheet to read; A,B for a set in several")
    parser.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="decimal mark of text: . or ,")
    parser.add_argument("--encoding", metavar="NAME", help="encoding of text, such as cp1251")


def add_recording_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that say how to read a recording."""
    parser.add_argument("more_files", nargs="*", type=Path, metavar="FILE", help="one for each further microphone")
    parser.add_argument(
        "--channels", nargs="+", action="extend", metavar="NAME", help="names or numbers to take: Fp1,Fp2 or 1-8"
    )
    parser.add_argument("--layout", choices=SIGNAL_LAYOUTS, help="where the channels are")
    parser.add_argument("--time", metavar="COLUMN", help="name or number of the time column, or none")
    parser.add_argument("--rate", type=float, metavar="HZ", help="samples per second; picks a group in EDF")


def read_recording(args: argparse.Namespace) -> Recording:
    """Read the files as the options say, and print what was read."""
    given = [args.file, *args.more_files]
    files = [file for file in given if not any(is_companion(file.name, other.name) for other in given)]
    channels = args.channels and _channel_list(args.channels)
    options = {name: getattr(args, name) for name in ("variable", "layout", "time", "rate", "decimal", "encoding")}
    if len(files) == 1:
        recording = load_signals(files[0], channels=channels, **options)
    else:
        recording = join_microphones([(str(file), load_signals(file, **options)) for file in files], channels)
    count, samples = recording.data.shape
    pace = "an unknown rate" if recording.rate is None else f"{recording.rate:g} Hz"
    say([f"Read {count} channels of {samples} samples at {pace}: {quoted_list(recording.names)}."])
    say(recording.notes)
    return recording


def _channel_list(words: Sequence[str]) -> list[str | int]:
    """Split at commas, and write out ranges such as 1-8."""
    channels: list[str | int] = []
    for word in ",".join(words).split(","):
        span = re.fullmatch(r"\s*(\d{1,4})-(\d{1,4})\s*", word)
        if span and int(span[1]) <= int(span[2]):
            channels += range(int(span[1]), int(span[2]) + 1)
        elif word.strip():
            channels.append(word.strip())
    return channels


def in_folder(files: Sequence[str]) -> list[str]:
    """The files that a folder gets: all but the .mat, which repeats the .npz."""
    return [name for name in files if not name.endswith(".mat")]


def plan_files(args: argparse.Namespace, files: Sequence[str]) -> dict[str, Path]:
    """Which of a result's files --out asks for, and where each goes."""
    out: Path | None = args.out
    if out is None:
        return {}
    is_folder = out.is_dir() or not out.suffix
    if is_folder:
        plan = {name: out / name for name in in_folder(files)}
    else:
        of_its_kind = [name for name in files if kind_of(name) == kind_of(out)]
        plan = dict.fromkeys(of_its_kind[:1], out)
    inputs = [file for file in (args.file, *getattr(args, "more_files", ())) if file.exists()]
    for target in (out, *plan.values()):
        real = target.resolve()  # Also through a folder that does not exist yet, as in new/../input.
        if real.exists() and any(map(real.samefile, inputs)):
            raise ValueError(f"{target} is the input file, which is never overwritten. Choose another --out.")
    if not plan:
        kinds = dict.fromkeys(map(kind_of, files))
        raise ValueError(f"--out must be a folder, or end in one of .{', .'.join(kinds)}; not {out.suffix}.")
    if is_folder and out.is_file():
        raise ValueError(f"--out {out} is a file with no extension. Name a folder, or add an extension.")
    return plan


def without_obstacles(plan: dict[str, Path], values: int, is_complex: bool, rate: float | None) -> dict[str, Path]:
    """A folder goes without the files that do not suit the data. A CSV file asked for by name may be any size."""
    suitable = {}
    for name, target in plan.items():
        reason = obstacle(name, values, is_complex, rate)
        if reason and len(plan) > 1:
            say([f"Not writing {name}. {reason}"])
        elif reason and kind_of(target) != "csv":
            raise ValueError(reason)
        else:
            suitable[name] = target
    return suitable


def write_files(plan: dict[str, Path], content_of: Callable[[str], bytes]) -> None:
    """Write each file whole or not at all, so that a failure leaves an earlier result as it was."""
    locked = []
    for name, target in plan.items():
        try:
            write_whole(target, content_of(name))
            say([f"Wrote {target}"])
        except LockedFile as error:
            locked.append(str(error))
    if locked:
        raise LockedFile(" ".join(locked))


def say(lines: Iterable[str]) -> None:
    """Print lines that may quote a file, also on a console that lacks some of their characters."""
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        print(line.encode(encoding, "replace").decode(encoding))
