import threading

from pages.common.server import turns


def run_beside(work):
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()


def test_a_slow_run_holds_up_no_other_page_but_gets_no_preview_beside_it():
    happened = []

    def page():
        with turns.turn():
            happened.append("page")

    def preview():
        with turns.spare_turn() as granted:
            happened.append(granted)

    with turns.turn():
        run_beside(page)
        run_beside(preview)
    assert happened == ["page", False]
