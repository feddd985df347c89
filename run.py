"""Sets everything up in .venv, then opens the dashboard or runs the tests.

python run.py          the dashboard; any `jdcore` command or flag may follow
python run.py test     the tests; pytest's arguments may follow

A .venv of your own is left alone, and .venv-jdcore is used in its place.
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
MARK = "made-by-jdcore"
STAMP = re.compile(r"installed(\[dev\])?-[0-9a-f]{16}")


def choose_environment() -> Path:
    """The first folder that is free, or that this script made."""
    for folder in (ROOT / ".venv", ROOT / ".venv-jdcore"):
        if not os.path.lexists(folder) or (folder / MARK).exists() or was_set_up(folder):
            return folder
    sys.exit("Both .venv and .venv-jdcore exist, and this script made neither. Rename one of them.")


def was_set_up(environment: Path) -> bool:
    return any(STAMP.fullmatch(path.name) for path in environment.glob("installed*"))


def python_in(environment: Path) -> str:
    return str(environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def create(environment: Path) -> None:
    try:
        venv.create(environment, clear=True, with_pip=True, symlinks=os.name != "nt")
    finally:
        if environment.is_dir():  # a half-made one is ours too
            (environment / MARK).touch()


def install(environment: Path, extras: str) -> None:
    """Install the project, unless that was already done for these dependencies."""
    python = python_in(environment)
    listed = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    stamp = environment / f"installed{extras}-{hashlib.sha256(listed).hexdigest()[:16]}"
    if stamp.exists() and os.path.exists(python):
        return
    print(f"Setting up in {environment.name}. This needs the internet once, and takes a minute or two.", flush=True)
    if not os.path.exists(python) or not was_set_up(environment):
        create(environment)
    project = ["--editable", f".{extras}"]
    pip = [python, "-m", "pip", "install", "--quiet"]
    # uv is several times as fast, but only pip knows the mirror or proxy that a machine may have set for it.
    uv = [python, "-m", "uv", "pip", "install", "--quiet", "--compile-bytecode"]
    if subprocess.call([*pip, "uv"]) or subprocess.call([*uv, *project], cwd=ROOT):
        print("Trying again with pip.", flush=True)
        subprocess.run([*pip, *project], cwd=ROOT, check=True)
    stamp.touch()


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036  (this file runs before anything has checked the version)
        sys.exit(f"jdcore needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if sys.version_info >= (3, 14) and sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit("On an Intel Mac, jdcore needs Python 3.11, 3.12 or 3.13: Numba has no build for a later one.")
    testing = words[:1] == ["test"]
    environment = choose_environment()
    python = python_in(environment)
    try:
        install(environment, "[dev]" if testing else "")
        if testing:
            os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the tests start Python dozens of times
            subprocess.run([python, "-m", "scripts.browser"], cwd=ROOT, check=True)
    except subprocess.CalledProcessError:
        sys.exit("The set-up failed; the cause is above. Run the same command again once it is mended.")
    if testing:
        return subprocess.call([python, "-m", "pytest", "-n", "2", "--dist", "worksteal", *words[1:]], cwd=ROOT)
    command = [python, "-m", "jdcore", *words]
    if os.name != "nt":
        os.execv(python, command)  # so that stopping this process stops the server
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
