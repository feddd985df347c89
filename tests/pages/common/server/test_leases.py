from pages.common.server import leases
from pages.common.server.leases import Lease, Shelf


def test_a_thing_stays_while_any_lease_holds_it(monkeypatch):
    discarded = []
    shelf = Shelf(discarded.append)
    mine = Lease()
    yours = Lease()
    shelf.put("sound", b"wav", mine)
    assert shelf.hold("sound", yours) == b"wav"

    mine.left.set()
    yours.end_soon()  # a rerun, or a dropped connection
    shelf.tidy()
    assert shelf.get("sound") == b"wav"

    monkeypatch.setattr(leases, "GRACE", 0)
    yours.end_soon()
    shelf.tidy()
    assert shelf.hold("sound", Lease()) is None
    assert discarded == [b"wav"]
