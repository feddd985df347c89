"""What we lean on in Streamlit's markup and Plotly's internals. After an upgrade, this names whatever has gone."""

import re
from contextlib import suppress
from pathlib import Path

import streamlit
from playwright.sync_api import TimeoutError as PlaywrightTimeout

from pages.common import scripts
from scripts.browser import ROOT, wait_until

STYLED_BY_STRUCTURE = [
    '.st-key-algorithms [role="toolbar"] > button',
    '[class*="st-key-menu_"] details > div > div',
    '[class*="st-key-menu_"] summary > span > span:last-child',
    '.stSlider [role="group"] > [data-orientation] > div > [data-testid="stSliderThumbValue"]',
    "div > div > .jd-preload",
    "[data-stale]",
]


def names_that_we_use():
    """Each test id and class of Streamlit's in the dashboard's sources, with a file that has it."""
    paths = [path for path in (ROOT / "pages").rglob("*") if path.suffix in (".css", ".js", ".py")]
    pattern = re.compile(r"""(?:data-testid=\W*|[\s"'(>]\.)(st[A-Z]\w+)""")
    return {name: path.relative_to(ROOT) for path in paths for name in pattern.findall(path.read_text("utf-8"))}


def names_that_streamlit_has():
    """From its scripts, since a spinner or a sidebar is not on every page."""
    bundles = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    return {name.decode() for path in bundles for name in re.findall(rb"st[A-Z]\w+", path.read_bytes())}


def test_every_hook_is_still_there(visit, finish):
    page = finish(visit("?algorithms=CJDi"))
    with suppress(PlaywrightTimeout):  # Streamlit loads some parts late; what never comes is named below
        wait_until(page, "selectors => selectors.every((each) => document.querySelector(each))", STYLED_BY_STRUCTURE)
    missing = page.evaluate(
        """async ([streamlit, plotly]) => {
            const hooks = (module) => import(new URL(module, location.href));
            return [
                ...(await hooks(streamlit)).missingHooks("cond_a"),
                ...(await hooks(plotly)).missingHooks(document.querySelector('.st-key-curves [data-part="plot"]')),
            ];
        }""",
        [scripts.url(f"common/charts/hooks/{host}.js") for host in ("streamlit", "plotly")],
    )
    missing += [selector for selector in STYLED_BY_STRUCTURE if not page.locator(selector).count()]
    used, offered = names_that_we_use(), names_that_streamlit_has()
    assert "stMain" in used
    missing += [f"{name} in {path}" for name, path in used.items() if name not in offered]
    assert missing == []
