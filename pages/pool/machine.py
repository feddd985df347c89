"""The cores and the memory that this process is allowed, and the limits that follow from them."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import joblib
import psutil

MB = 10**6
GB = 10**9
IDLE_WORKER_BYTES = 150 * MB
_SERVER_BYTES = 550 * MB  # with its cache, and the libraries that it shares with the workers
_CGROUPS = Path("/sys/fs/cgroup")


def allowed_memory(cgroups: Path = _CGROUPS, membership: Path = Path("/proc/self/cgroup")) -> int:
    """Bytes: the machine's memory, or less where a container or a service manager sets a limit."""
    files = [cgroups / "memory.max", cgroups / "memory" / "memory.limit_in_bytes"]
    with suppress(OSError):
        own_group = Path(membership.read_text().rpartition(":")[2].strip().lstrip("/"))
        files += [cgroups / group / "memory.max" for group in (own_group, *own_group.parents)]
    limits = [psutil.virtual_memory().total]
    for file in files:
        with suppress(OSError, ValueError):  # no such file, or it says "max"
            limits.append(int(file.read_text()))
    return min(limits)


def stated_memory() -> float:
    """Bytes, from JDCORE_MEMORY_GB, for a host whose limit cannot be detected."""
    stated = os.environ.get("JDCORE_MEMORY_GB") or "inf"
    with suppress(ValueError):
        if float(stated) >= 1:
            return float(stated) * GB
    raise ValueError(f"JDCORE_MEMORY_GB must be a number of gigabytes, at least 1, not {stated!r}")


class Limits(NamedTuple):
    workers: int
    job_bytes: int
    """What one job may add to its worker's memory."""
    cache_bytes: int
    storage_bytes: int
    """For all visitors' files. It follows the memory, since many systems keep their temporary folder there."""


def limits_for(memory: int, cores: int) -> Limits:
    """Limits under which the server and all its workers, each with its largest job, fit nine tenths of the memory."""
    job = _rounded(min(memory // 5, 2 * GB if memory >= 16 * GB else GB))
    fitting = (memory * 9 // 10 - _SERVER_BYTES) // (IDLE_WORKER_BYTES + job)
    workers = max(min(cores + 1, 5, fitting), 1)  # one more than the cores, to stay free for the next visitor
    return Limits(workers, job, min(memory // 40, 80 * MB), _rounded(memory // 4))


def amount(size: float) -> str:
    return f"{size / GB:.2g} GB" if size >= GB else f"{size / MB:.3g} MB"


def _rounded(size: int) -> int:
    """Down to one digit, since visitors read these limits."""
    return size - size % 10 ** (len(str(size)) - 1)


# Unlike os.cpu_count, joblib's heeds affinity and a container's quota.
LIMITS = limits_for(int(min(allowed_memory(), stated_memory())), joblib.cpu_count())
