import threading

from pages.common.server.page_lock import page_lock


def test_a_slow_run_holds_up_no_other_page():
    happened = []

    @page_lock()
    def page():
        happened.append("page")

    with page_lock():
        other = threading.Thread(target=page)
        other.start()
        other.join()
        assert happened == ["page"]
