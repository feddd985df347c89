"""Measures every speed, memory and accuracy figure in the docs: `python -m benchmarks [PART ...]`."""

import argparse
import os
import platform
from importlib import import_module

PARTS = (
    "solver",
    "direct",
    "whitening",
    "estimate",
    "alarms",
    "scaling",
    "refinement",
    "vary",
    "launch",
    "slider",
    "landscape",
    "cards",
    "exhibit",
    "vote",
    "classroom",
    "endurance",
    "small_host",
    "study",
    "separation",
    "untidy",
    "room",
    "room_warning",
    "reading",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    for library in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[library] = "1"  # before NumPy loads
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in parts:
        print(f"\n== {part}", flush=True)
        import_module(f"benchmarks.{part}").main()


if __name__ == "__main__":
    main()
