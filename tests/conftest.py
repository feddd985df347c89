import os
from pathlib import Path

import pytest

# Before NumPy loads: test processes run side by side, and small matrices want one thread.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")
# The dashboard's workers have the lowest priority. Tests above them would starve them, then wait for them.
if hasattr(os, "nice"):
    os.nice(19)


pytest_plugins = ["tests.file_writers"]


def pytest_collection_modifyitems(items):
    """Browser tests go last, so that their servers and workers find the kernels compiled."""
    items.sort(key=lambda item: item.path.parent.name == "browser")


@pytest.fixture(scope="session")
def foetal_ecg_path():
    path = Path(__file__).parents[2] / "shared" / "data" / "foetal_ecg.dat"
    if not path.exists():
        pytest.skip("the DaISy foetal ECG is not in ../shared/data")
    return path
