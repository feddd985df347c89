import pytest

from pages.vote import addresses


@pytest.fixture(autouse=True)
def two_networks(monkeypatch):
    monkeypatch.setattr(addresses, "network_addresses", lambda: ["192.0.2.5", "198.51.100.7"])


@pytest.mark.parametrize(
    ("dashboard", "listens_on", "expected"),
    [
        ("http://127.0.0.1:8501/", "0.0.0.0", ["http://192.0.2.5:8501/", "http://198.51.100.7:8501/"]),
        ("http://0.0.0.0:8501/jd/", "", ["http://192.0.2.5:8501/jd/", "http://198.51.100.7:8501/jd/"]),
        ("http://localhost:9000/course/jd/", "192.0.2.9", ["http://192.0.2.9:9000/course/jd/"]),
        ("http://[2001:db8::1]:8501/", "::", ["http://[2001:db8::1]:8501/"]),
        ("https://me:secret@uni.example/course/jd/", "127.0.0.1", ["https://uni.example/course/jd/"]),
    ],
)
def test_phones_get_an_address_that_is_not_their_own(dashboard, listens_on, expected):
    assert addresses.reach(dashboard, listens_on) == (expected, "")


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "[::1]"])
def test_a_server_on_loopback_says_what_to_do(host):
    found = addresses.reach(f"http://{host}:8501/", "127.0.0.1")
    assert "--host 0.0.0.0" in found.obstacle
    assert found.addresses == [f"http://{host}:8501/"]


def test_a_computer_on_no_network_says_so(monkeypatch):
    monkeypatch.setattr(addresses, "network_addresses", list)
    assert "no network" in addresses.reach("http://localhost:8501/", "0.0.0.0").obstacle


@pytest.mark.parametrize("dashboard", ["", "file:///lesson.html", "http://", "http://host:port/"])
def test_what_is_no_web_address_is_refused(dashboard):
    with pytest.raises(ValueError):
        addresses.reach(dashboard, "0.0.0.0")
