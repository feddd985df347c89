"""Checks requirements.txt: every platform has wheels, and the tests pass on the lowest versions that it allows.

python -m scripts.check_requirements [--wheels-only] [PYTEST'S ARGUMENTS]

It needs the internet, so it is no part of the tests. Run it after changing a requirement.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from run import ROOT, python_in

OLDEST_PYTHON = "3.11"
PLATFORMS = {
    "Windows": ("x86_64-pc-windows-msvc", "3.14"),
    "Mac, Apple silicon": ("aarch64-apple-darwin", "3.14"),
    "Mac, Intel": ("x86_64-apple-darwin", "3.13"),
    "Linux": ("x86_64-manylinux_2_28", "3.14"),
}
"""Each one's name in uv, and the newest Python that it is checked with."""
UV = [sys.executable, "-m", "uv", "--quiet"]


def resolve(platform: str | None, python: str, resolution: str = "highest") -> subprocess.CompletedProcess[str]:
    """Choose versions from wheels alone, since a student's laptop has no compiler."""
    command = [*UV, "pip", "compile", "requirements.txt", "--only-binary", ":all:", "--no-header", "--no-annotate"]
    command += ["--python-version", python, "--resolution", resolution]
    if platform:
        command += ["--python-platform", platform]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def wheels_resolve() -> bool:
    all_resolve = True
    for name, (platform, newest_python) in PLATFORMS.items():
        for python in (OLDEST_PYTHON, newest_python):
            outcome = resolve(platform, python)
            print(f"{name}, Python {python}: {outcome.stderr if outcome.returncode else 'wheels resolve'}", flush=True)
            all_resolve = all_resolve and outcome.returncode == 0
    return all_resolve


def floors_pass(pytest_arguments: list[str]) -> bool:
    """Run the tests in a new environment that has each requirement's lowest version for this Python."""
    lowest = resolve(None, f"{sys.version_info.major}.{sys.version_info.minor}", "lowest-direct")
    print(f"The lowest versions: {' '.join(lowest.stdout.split())}{lowest.stderr}", flush=True)
    if lowest.returncode:
        return False
    with tempfile.TemporaryDirectory() as name:
        pins = Path(name, "pins.txt")
        pins.write_text(lowest.stdout, encoding="utf-8")
        environment = Path(name, "environment")
        python = python_in(environment)
        steps = [
            [*UV, "venv", "--seed", "--python", sys.executable, str(environment)],
            [*UV, "pip", "install", "--python", python, "--constraint", str(pins), "--editable", ".[dev]"],
            [python, "-m", "scripts.browser"],  # fetches Chromium and nginx
            [python, "-m", "pytest", "-q", *pytest_arguments],
        ]
        return all(subprocess.call(step, cwd=ROOT) == 0 for step in steps)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--wheels-only", action="store_true", help="do not test the lowest versions")
    args, pytest_arguments = parser.parse_known_args()
    passed = wheels_resolve() and (args.wheels_only or floors_pass(pytest_arguments))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
