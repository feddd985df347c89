import pytest

from pages import lifespan

resource = pytest.importorskip("resource")


def test_the_server_raises_a_low_limit_on_open_files_and_lowers_none(monkeypatch):
    asked = []
    monkeypatch.setattr(resource, "setrlimit", lambda _, limits: asked.append(limits))
    for limits in (256, resource.RLIM_INFINITY), (256, 4096), (65536, 65536), (resource.RLIM_INFINITY,) * 2:
        monkeypatch.setattr(resource, "getrlimit", lambda _, limits=limits: limits)
        lifespan._allow_more_open_files()
    assert asked == [(10_240, resource.RLIM_INFINITY), (4096, 4096)]
