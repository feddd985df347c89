"""What the commands that read a file share: their options, and writing results without harm."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from jdcore.algorithms import ALGORITHMS
from jdcore.files.outputs import kind_of, obstacle, write_whole


def add_file_arguments(parser: argparse.ArgumentParser, file_help: str, out_help: str) -> None:
    """Add the file, the method, the output, and the options that say how to read a file of any content."""
    parser.add_argument("file", type=Path, metavar="FILE", help=file_help)
    parser.add_argument("--out", type=Path, metavar="PATH", help=out_help)
    methods = f"one of {', '.join(ALGORITHMS)} (default: cjdi)"
    parser.add_argument("--method", default="cjdi", choices=ALGORITHMS, metavar="NAME", help=methods)
    parser.add_argument("--max-sweeps", type=int, default=100, metavar="N", help="default: 100")
    parser.add_argument("--variable", metavar="NAME", help="variable of a .mat or .npz file, or sheet name")
    parser.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="decimal mark of text: . or ,")
    parser.add_argument("--encoding", metavar="NAME", help="encoding of text, such as cp1251")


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
    for target in (out, *plan.values()):
        real = target.resolve()  # Also through a folder that does not exist yet, as in new/../input.
        if real.exists() and args.file.exists() and real.samefile(args.file):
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
    for name, target in plan.items():
        write_whole(target, content_of(name))
        say([f"Wrote {target}"])


def say(lines: Iterable[str]) -> None:
    """Print lines that may quote a file, also on a console that lacks some of their characters."""
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        print(line.encode(encoding, "replace").decode(encoding))
