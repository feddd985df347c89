import psutil
import pytest

from pages.pool.machine import allowed_memory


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
