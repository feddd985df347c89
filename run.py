"""Sets everything up in .venv, then opens the dashboard or runs the tests.

python run.py          the dashboard; any `jdcore` command or flag may follow
python run.py test     the tests; pytest's arguments may follow
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Install the project, unless that was already done for these dependencies."""
    listed = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    stamp = ENVIRONMENT / f"installed{extras}-{hashlib.sha256(listed).hexdigest()[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    print("Setting up in .venv. This needs the internet once, and takes a minute or two.", flush=True)
    if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed*")):
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    project = ["--editable", f".{extras}"]
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet"]
    # uv is several times as fast, but only pip knows the mirror or proxy that a machine may have set for it.
    uv = [str(PYTHON), "-m", "uv", "pip", "install", "--quiet", "--compile-bytecode"]
    if subprocess.call([*pip, "uv"]) or subprocess.call([*uv, *project], cwd=ROOT):
        print("Trying again with pip.", flush=True)
        subprocess.run([*pip, *project], cwd=ROOT, check=True)
    stamp.touch()


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036  (this file runs before anything has checked the version)
        sys.exit(f"jdcore needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    testing = words[:1] == ["test"]
    try:
        install("[dev]" if testing else "")
        if testing:
            os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the tests start Python dozens of times
            subprocess.run([PYTHON, "-m", "scripts.browser"], cwd=ROOT, check=True)
    except subprocess.CalledProcessError:
        sys.exit("The set-up failed; the cause is above. Run the same command again once it is mended.")
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "2", "--dist", "worksteal", *words[1:]], cwd=ROOT)
    command = [str(PYTHON), "-m", "jdcore", *words]
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that stopping this process stops the server
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
