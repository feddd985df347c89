"""The cores and the memory that this process is allowed, and one job's share of them."""

from contextlib import suppress
from pathlib import Path

import joblib
import psutil

GB = 10**9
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


CORES: int = joblib.cpu_count()  # unlike os.cpu_count, it heeds affinity and a container's quota
MEMORY_BYTES = allowed_memory()
JOB_BYTES = min(max(MEMORY_BYTES // (8 * GB), 1), 2) * GB
"""What one job may add to its worker's memory."""
WORKERS = max(min(CORES + 1, 5, MEMORY_BYTES // (2 * JOB_BYTES)), 2)
"""One more than the cores, to stay free for the next visitor; fewer if their budgets would crowd the memory."""
