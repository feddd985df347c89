import psutil
import pytest

from pages.pool.machine import GB, IDLE_WORKER_BYTES, allowed_memory, limits_for, stated_memory


@pytest.mark.parametrize(
    ("files", "allowed"),
    [
        ({}, None),
        ({"memory.max": "max\n"}, None),
        ({"memory.max": "5000\n"}, 5000),
        ({"memory/memory.limit_in_bytes": "6000\n"}, 6000),
        ({"system.slice/memory.max": "7000\n", "system.slice/jdcore.service/memory.max": "max\n"}, 7000),
    ],
    ids=["no groups", "no limit", "container", "older container", "service"],
)
def test_memory_is_what_the_process_is_allowed(tmp_path, files, allowed):
    for name, text in {"membership": "0::/system.slice/jdcore.service\n", **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert allowed_memory(tmp_path, tmp_path / "membership") == (allowed or psutil.virtual_memory().total)


@pytest.mark.parametrize("gigabytes", [1, 1.07, 1.5, 2, 3, 4, 8, 16, 64])
@pytest.mark.parametrize("cores", [1, 2, 16])
def test_all_workers_with_their_largest_jobs_fit_beside_the_server(gigabytes, cores):
    limits = limits_for(int(gigabytes * GB), cores)
    assert 550e6 + limits.workers * (IDLE_WORKER_BYTES + limits.job_bytes) <= 0.9 * gigabytes * GB
    assert limits.workers >= (2 if gigabytes >= 2 else 1)


def test_the_memory_can_be_stated(monkeypatch):
    monkeypatch.setenv("JDCORE_MEMORY_GB", "1.5")
    assert stated_memory() == 1.5 * GB
    for wrong in ("1GB", "0", "-2", "nan"):
        monkeypatch.setenv("JDCORE_MEMORY_GB", wrong)
        with pytest.raises(ValueError, match="JDCORE_MEMORY_GB must be"):
            stated_memory()
