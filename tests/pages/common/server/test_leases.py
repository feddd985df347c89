from pages.common.server import leases
from pages.common.server.leases import ExpiringStore, Lease


def test_a_value_stays_while_any_lease_holds_it(monkeypatch):
    discarded = []
    store = ExpiringStore(discarded.append)
    mine = Lease()
    yours = Lease()
    store.put("sound", b"wav", mine)
    assert store.hold("sound", yours) == b"wav"

    mine.left.set()
    yours.end_soon()  # a rerun, or a dropped connection
    store.tidy()
    assert store.get("sound") == b"wav"

    monkeypatch.setattr(leases, "GRACE", 0)
    yours.end_soon()
    store.tidy()
    assert store.hold("sound", Lease()) is None
    assert discarded == [b"wav"]
