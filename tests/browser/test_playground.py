import csv
import io
from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest
from playwright.sync_api import expect

import jdcore
from jdcore.algorithms import PAPER_NINE
from scripts.browser import PHONE, settle, wait_until

QUICK = "?algorithms=CJDi&algorithms=LUCJD&max_sweeps=20"


def drawn(page, key):
    return page.evaluate(f"JSON.stringify(document.querySelector('.st-key-{key} .jd-chart').chart.figure)")


def wait_for_change(page, key, before):
    wait_until(
        page,
        f"before => JSON.stringify(document.querySelector('.st-key-{key} .jd-chart').chart.figure) !== before",
        before,
    )
    settle(page)


def curves(page):
    return page.evaluate(
        "document.querySelector('.st-key-curves .js-plotly-plot')._fullData.map(t => [t.name, [...t.y]])"
    )


def press(page, key, button="ArrowRight"):
    before = drawn(page, "curves")
    page.locator(f".st-key-{key}").get_by_role("slider").press(button)
    wait_for_change(page, "curves", before)


def full_table(page):
    table = page.locator(".st-key-sensitivity table").first
    expect(table).not_to_contain_text("…")
    return table


def parameters(page):
    return parse_qs(urlparse(page.url).query)


def reopened(page):
    """A reload is a new visitor, who has the URL and nothing else."""
    page.reload()
    settle(page)
    return page


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).first.click()
    return started.value.path()


def test_each_slider_changes_the_curves_the_heatmaps_and_the_table(visit, fresh_url):
    page = visit(QUICK, fresh_url)
    for key in ("n", "k", "mou", "cond_a", "cond_d", "pl_db"):
        heatmaps, before = drawn(page, "heatmaps"), full_table(page).text_content()
        press(page, key)
        wait_for_change(page, "heatmaps", heatmaps)
        expect(page.locator(".st-key-sensitivity table").first).not_to_have_text(before)
        assert key in parameters(page)
    before = curves(page)
    assert curves(reopened(page)) == before


def test_the_first_screen_holds_everything_and_is_accessible_in_both_themes(visit, serious_violations):
    page = visit()
    for key in ("pl_db", "curves", "heatmaps"):
        expect(page.locator(f".st-key-{key}")).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("link", name="Start with the first lesson")).to_be_visible()
    full_table(page)
    assert serious_violations(page) == []
    page.emulate_media(color_scheme="dark")
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    settle(page)
    assert serious_violations(page) == []


def test_on_a_phone_a_link_may_spell_values_its_own_way_and_bad_ones_leave_a_notice(visit):
    link = "?n=999&k=<b>x</b>&mou=.77&cond_d=2e4&field=REAL&algorithms=cjdi,jade&pin=z%3D1&max_sweeps=20"
    page = visit(link, size=PHONE)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert page.locator(".st-key-heatmaps").bounding_box()["width"] > 300
    alert = page.get_by_role("alert").first
    for text in ("n=999", "from 2 to 50", "k=<b>x</b>", "pin="):
        expect(alert).to_contain_text(text)
    expect(page.get_by_text("Measured: MOU 0.77 · cond(A) 4 · cond(D) 2e4")).to_be_visible()
    problem = jdcore.make_problem(5, 5, 0.77, 4, 2e4, field="real")
    shown = dict(curves(page))
    assert list(shown) == ["CJDi", "JADE"]
    V = jdcore.diagonalize(problem.matrices, "jade", 20).V
    assert shown["JADE"][-1] == pytest.approx(jdcore.performance_index(V @ problem.mixing))


def test_zoom_and_the_chart_itself_survive_a_rerun_and_scrubbing_stays_in_the_browser(visit):
    page = visit(QUICK)
    plot = page.locator(".st-key-curves .js-plotly-plot")
    box = plot.bounding_box()
    page.mouse.move(box["x"] + 150, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 250, steps=4)
    page.mouse.up()
    expect(page.get_by_role("button", name="Reset zoom")).to_be_visible()
    zoomed = plot.evaluate("plot => { plot.marked = true; return plot.layout.xaxis.range }")
    press(page, "cond_a", "End")
    assert plot.evaluate("plot => plot.marked && plot.layout.xaxis.range") == zoomed
    assert plot.bounding_box() == box

    full_table(page)
    settle(page)
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++ }")
    picture = page.locator(".st-key-heatmaps .hm image")
    last = picture.get_attribute("href")
    page.get_by_role("slider", name="Position in the run").press("Home")
    expect(picture).not_to_have_attribute("href", last)
    page.wait_for_url("**frame=0**")
    # A frame is shown too briefly to be polled for.
    page.get_by_text("sweep 0", exact=True).evaluate("""label => {
        window.played = [];
        new MutationObserver(() => played.push(label.textContent)).observe(label, { childList: true });
    }""")
    page.get_by_role("button", name="Play", exact=True).press("Enter")
    wait_until(page, "() => played.includes('sweep 3')")
    assert page.evaluate("[...new Set(['sweep 0', ...played])].slice(1, 4)") == ["sweep 1", "sweep 2", "sweep 3"]
    assert page.evaluate("sent") == 0


def test_presets_pinning_and_many_problems(visit):
    page = visit(QUICK)
    first = dict(curves(page))["CJDi"]
    page.get_by_role("button", name="Pin this run").first.press("Enter")
    expect(page.get_by_text("Pinned. Now move a slider.")).to_be_visible()
    page.get_by_role("button", name="Sources nearly alike").first.press("Enter")
    expect(page.get_by_text("Measured: MOU 1 − 5e-7")).to_be_visible()
    expect(page.get_by_text("the pinned run, with MOU = 0.55")).to_be_visible()
    page.wait_for_url("**mou=0.9999995**")
    shown = dict(curves(reopened(page)))
    assert shown["CJDi, pinned"] == first != shown["CJDi"]
    press(page, "runs")
    expect(page.get_by_text("CJDi solved every problem")).to_be_visible()


def test_each_page_keeps_its_own_controls(visit):
    page = visit(QUICK + "&n=7&cond_a=15")
    page.get_by_role("link", name="Inside CJDi").click()
    expect(page.get_by_text("unmixes two sources at a time")).to_be_visible()
    expect(page.locator(".st-key-n").get_by_test_id("stSliderThumbValue")).to_have_text("4")
    settle(page)
    page.get_by_role("link", name="Playground").click()
    expect(page.get_by_text("Measured: MOU 0.55 · cond(A) 15")).to_be_visible()
    expect(page.locator(".st-key-n").get_by_test_id("stSliderThumbValue")).to_have_text("7")
    page.wait_for_url("**n=7**")
    assert "definite" not in parameters(page)


def test_moving_on_from_a_long_run_and_failures(visit):
    page = visit("?n=50&k=50&max_sweeps=500&runs=100&" + "&".join(f"algorithms={name}" for name in PAPER_NINE))
    expect(page.get_by_text("Computing:")).to_be_visible()
    page.locator(".st-key-runs").get_by_role("slider").press("Home")
    page.locator(".st-key-k").get_by_role("slider").press("Home")
    page.locator(".st-key-n").get_by_role("slider").press("Home")
    expect(page.get_by_text("it needs at least two matrices")).to_be_visible()
    expect(page.get_by_text("with a single matrix")).to_be_visible()
    expect(page.get_by_text("Computing")).to_have_count(0)


def test_presenter_mode_shows_only_the_chosen_controls(visit):
    page = visit(QUICK + "&presenter=true&show=mou&n=7")
    expect(page.locator(".st-key-mou")).to_be_visible()
    expect(page.locator(".st-key-n")).to_be_hidden()
    widths = page.locator(".st-key-curves .js-plotly-plot").evaluate("plot => plot.data.map(trace => trace.line.width)")
    assert min(widths) > 3
    press(page, "mou")
    assert parameters(page)["n"] == ["7"]


def test_presenter_modes_large_type_is_neither_clipped_nor_overlapping(visit):
    page = visit(QUICK + "&presenter=true")
    assert page.locator(".st-key-seed_row").evaluate("row => row.scrollWidth - row.clientWidth") == 0
    title = page.locator(".st-key-curves .ytitle").bounding_box()
    ticks = [tick.bounding_box()["x"] for tick in page.locator(".st-key-curves .ytick text").all()]
    assert title["x"] + title["width"] <= min(ticks)


def test_taking_it_home(visit, browser, tmp_path):
    page = visit(QUICK + "&pl_db=30&matrices=true")
    expect(page.get_by_text("% of the energy is off the diagonals")).to_be_visible()
    expect(page.locator(".st-key-curves").get_by_text("Cramér–Rao bound")).to_be_visible()
    problem = jdcore.make_problem(5, 5, 0.55, 4, 8, 30)
    rows = list(csv.DictReader(io.StringIO(download(page, "Summary (CSV)").read_text(encoding="utf-8"))))
    pi = jdcore.performance_index(jdcore.diagonalize(problem.matrices).V @ problem.mixing)
    assert float(rows[0]["final PI"]) == pytest.approx(pi)
    for kind in ("npz", "mat"):
        path = download(page, f"Problem (.{kind})").rename(tmp_path / f"problem.{kind}")
        assert np.allclose(jdcore.load_matrices(path), problem.matrices)
    assert b"<svg" in download(page, "Download as SVG").read_bytes()
    assert download(page, "Download as PNG").read_bytes().startswith(b"\x89PNG")

    offline = browser.new_page(offline=True)
    offline.goto(download(page, "This view (HTML)").rename(tmp_path / "view.html").as_uri())
    expect(offline.locator(".trace.scatter")).to_have_count(2)
    expect(offline.locator(".hm image")).to_have_count(1)
    offline.close()


# Holds back the next call of a method until `release()`, as a slow network would.
HOLD = """([kind, name]) => {
    const methods = window[kind].prototype, original = methods[name];
    delete window.release;
    methods[name] = function (...given) {
        methods[name] = original;
        window.release = () => original.apply(this, given);
    };
}"""


@pytest.mark.parametrize("step", [("WebSocket", "send"), ("HTMLAnchorElement", "click")], ids=["request", "fetch"])
def test_a_download_arrives_though_the_page_reruns_meanwhile(visit, finish, step):
    page = visit(QUICK)
    full_table(page)
    finish(page).evaluate(HOLD, step)
    page.get_by_role("button", name="Summary (CSV)").first.click()
    wait_until(page, "() => 'release' in window")
    for shown in (1, 0):
        page.get_by_text("Python that reproduces this run").click()
        expect(page.get_by_test_id("stCode")).to_have_count(shown)
        settle(page)
    with page.expect_download() as started:
        page.evaluate("release()")
    assert "CJDi" in started.value.path().read_text(encoding="utf-8")
