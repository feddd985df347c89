"""Retakes the README's screenshot: `python -m scripts.screenshot`."""

from scripts.browser import PROJECTOR, ROOT, chromium, server, settle

if __name__ == "__main__":
    with server() as running, chromium() as browser:
        page = browser.new_page(viewport={"width": PROJECTOR[0], "height": PROJECTOR[1]})
        page.goto(f"{running.url}?algorithms=cjdi,acdc,als,uwedge,cvffdiag,lucjd&frame=3")
        settle(page)
        page.wait_for_timeout(1000)
        page.screenshot(path=ROOT / "docs" / "playground.png")
