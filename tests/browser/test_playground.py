import csv
import io
import re
from itertools import pairwise
from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest
from playwright.sync_api import expect

import jdcore
from jdcore.algorithms import PAPER_NINE, TABLE, VARIANTS
from scripts.browser import PHONE, choose, settle, wait_until
from scripts.hand import grab, point_at_track

QUICK = "?algorithms=CJDi&algorithms=LUCJD&max_sweeps=20"
# All in the window that can be focused or clicked, in the top bar too. A slider's input lies unseen in its thumb.
CONTROLS_BESIDE_THE_TABLE = """() => [...document.querySelectorAll(
    "a[href], button, input, select, textarea, summary, [tabindex='0'], [role=button], [data-testid=stTopNavSection]"
)].filter(control => {
    const { top, bottom, width } = control.getBoundingClientRect();
    const isShown = control.checkVisibility({ visibilityProperty: true }) && !control.closest("[aria-hidden=true]");
    return isShown && width && top < innerHeight && bottom > 0 && !control.closest(".jd-board, [inert]")
        && !control.matches(".stMain");
}).map(control => control.ariaLabel || control.textContent.slice(0, 30))"""


def drawn(page, key):
    expect(page.locator(f".st-key-{key} .jd-chart[data-drawn]")).to_be_attached()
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
        "document.querySelector('.st-key-curves .js-plotly-plot')._fullData.map(t => [t.name, [...t.customdata]])"
    )


def press(page, key, button="ArrowRight"):
    before = drawn(page, "curves")
    page.locator(f".st-key-{key}").get_by_role("slider").press(button)
    wait_for_change(page, "curves", before)


def pick(page, name, option):
    choose(page.get_by_role("combobox", name=name), option)


def preset(page, name):
    page.get_by_role("button", name="A problem from the paper").click()
    page.get_by_role("menuitem", name=name, exact=True).click()


def open_menu(page, name):
    page.locator(f".st-key-menu_{name} summary").click()


def full_scoreboard(page):
    board = page.get_by_role("table", name="Scoreboard")
    expect(board).not_to_contain_text("…")
    return board


def sentence(page):
    return page.locator('.st-key-curves [data-part="caption"]')


def on_the_axes(page, key, x, y):
    """Where a point of a chart lies in the window."""
    return page.locator(f".st-key-{key} .js-plotly-plot").evaluate(
        """(plot, [x, y]) => {
            const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
        }""",
        [x, y],
    )


def painted_cells(page):
    return page.locator(".st-key-heatmaps canvas").evaluate("canvas => canvas.toDataURL()")


def parameters(page):
    return parse_qs(urlparse(page.url).query)


def reopened(page):
    """A reload is a new visitor, who has the URL and nothing else."""
    page.reload()
    settle(page)
    return page


def download(page, name, role="link"):
    with page.expect_download() as started:
        page.get_by_role(role, name=name).first.click()
    return started.value.path()


def test_each_slider_changes_the_curves_and_the_heatmaps(visit, fresh_url):
    page = visit(QUICK, fresh_url)
    for key in ("n", "k", "mou", "cond_a", "cond_d", "pl_db"):
        heatmaps = drawn(page, "heatmaps")
        press(page, key)
        wait_for_change(page, "heatmaps", heatmaps)
        assert key in parameters(page)
    expect(page.get_by_role("table", name="Scoreboard")).to_contain_text("Separated")
    before = curves(page)
    assert curves(reopened(page)) == before


def test_a_drag_draws_what_the_release_will_and_heavy_settings_wait_for_it(visit):
    page = visit("?algorithms=CJDi&algorithms=LUCJD")
    start = drawn(page, "curves")
    move_to = grab(page, "cond_a")
    move_to(1)
    wait_for_change(page, "curves", start)
    move_to(5 / 18)
    wait_until(page, "start => JSON.stringify(document.querySelector('.jd-chart').chart.figure) === start", start)
    move_to(1)
    wait_for_change(page, "curves", start)
    held = drawn(page, "curves"), painted_cells(page), sentence(page).text_content()
    assert "cond_a" not in parameters(page)
    page.mouse.up()
    wait_for_settings(page, cond_a="1000")
    expect(page.locator("body[data-dragging]")).to_have_count(0)
    wait_until(page, "() => [...document.querySelectorAll('.jd-chart')].every(c => c.chart.drawing === c.host.data)")
    assert (drawn(page, "curves"), painted_cells(page), sentence(page).text_content()) == held

    before = drawn(page, "curves")
    grab(page, "n")(0.8)
    expect(page.locator(".jd-chart[data-waiting]")).to_have_count(2)
    assert drawn(page, "curves") == before
    page.mouse.up()
    wait_for_change(page, "curves", before)
    expect(page.locator(".jd-chart[data-waiting]")).to_have_count(0)


def test_a_key_and_a_click_on_the_track_are_drawn_without_the_pages_answer(visit):
    page = visit(QUICK + "&samples=1000")
    page.evaluate("() => { WebSocket.prototype.send = () => {} }")
    press(page, "samples")
    problem = jdcore.make_problem(5, 5, 0.55, 4, 8, samples=500)
    pi = jdcore.performance_index(jdcore.diagonalize(problem.matrices, max_sweeps=20).V @ problem.mixing)
    assert dict(curves(page))["CJDi"][-1] == pytest.approx(pi)
    expect(page.locator(".st-key-curves").get_by_text("Cramér–Rao bound")).to_be_visible()
    before = drawn(page, "curves")
    point_at_track(page, "n", 0.1)
    page.mouse.down()
    page.mouse.up()
    wait_for_change(page, "curves", before)


def test_the_estimate_is_chosen_in_a_list_and_follows_a_drag(visit):
    page = visit(QUICK + "&pl_db=30")
    pick(page, "The curves show", "Estimated error")
    wait_for_settings(page, y="estimated")
    assert parameters(page)["y"] == ["estimated"]
    before = drawn(page, "curves")
    grab(page, "cond_a")(1 / 18)
    wait_for_change(page, "curves", before)
    problem = jdcore.make_problem(5, 5, 0.55, 1.2, 8, 30)
    result, shown = jdcore.diagonalize(problem.matrices, max_sweeps=20), dict(curves(page))
    page.mouse.up()
    assert shown["CJDi"][-1] == pytest.approx(result.estimated_pi)
    assert shown["CJDi, true PI"][-1] == pytest.approx(jdcore.performance_index(result.V @ problem.mixing))


def wait_for_settings(page, **expected):
    wait_until(
        page,
        """expected => Object.entries(expected).every(([name, text]) =>
            document.querySelector('.jd-chart')?.host?.data.live.settings[name] === text)""",
        expected,
    )
    settle(page)


def test_each_click_is_one_step_of_history_and_reset_undoes_them_all(visit):
    page = visit("?algorithms=CJDi&max_sweeps=5&pl_db=30&start=random")
    expect(page.locator(".st-key-samples")).to_be_hidden()
    opened = {"n": "5", "cond_a": "4", "pl_db": "30", "samples": "∞", "start": "random", "algorithms": "cjdi"}
    sampled = opened | {"pl_db": "none", "samples": "1000"}
    large = sampled | {"n": "50", "cond_a": "40"}
    pick(page, "Kind of noise", "few samples")
    wait_for_settings(page, **sampled)
    preset(page, "Reference, N = 50")
    wait_for_settings(page, **large)
    expect(page.locator(".st-key-pl_db")).to_be_hidden()
    page.get_by_role("button", name="Reset", exact=True).first.click()
    wait_for_settings(page, n="5", samples="∞", start="own", max_sweeps="100")
    assert parameters(page) == {}
    for settings in (large, sampled, opened):
        page.go_back()
        wait_for_settings(page, **settings)
    expect(page.locator(".st-key-pl_db")).to_be_visible()


def test_too_few_samples_are_named_and_one_more_stop_cures_it(visit):
    page = visit(QUICK + "&n=12&samples=10")
    expect(page.get_by_role("img", name="Too few samples: 10 cannot tell 12 sources apart.")).to_be_visible()
    press(page, "samples", "ArrowLeft")
    expect(page.get_by_role("table", name="Scoreboard")).to_contain_text("CJDi")


def test_with_every_algorithm_no_titles_overlap_and_the_variants_stand_apart(visit):
    page = visit(f"?n=3&field=real&definite=true&max_sweeps=2&algorithms={','.join(TABLE)}")
    titles = page.locator(".st-key-heatmaps .annotation-text").filter(has_text="■")
    expect(titles).to_have_count(len(TABLE))
    boxes = titles.evaluate_all("titles => titles.map(title => title.getBoundingClientRect().toJSON())")
    assert all(one["right"] <= next["left"] or one["bottom"] <= next["top"] for one, next in pairwise(boxes))
    open_menu(page, "choose")
    pills = {name: page.get_by_role("button", name=row.short_label, exact=True) for name, row in TABLE.items()}
    tops = {name: pill.bounding_box()["y"] for name, pill in pills.items()}
    lowest_other = max(top for name, top in tops.items() if name not in VARIANTS)
    assert all(tops[name] > lowest_other + 40 for name in VARIANTS)


def test_the_first_screen_plays_once_holds_everything_and_is_accessible_in_both_themes(visit, serious_violations):
    page = visit()
    # The heatmaps are drawn once for each sweep that is played.
    wait_until(page, "() => document.querySelector('.st-key-heatmaps .jd-chart').dataset.drawn > 30")
    expect(page.locator(".st-key-curves [data-part=play]")).to_have_text("Play")
    expect(sentence(page)).to_contain_text("solved it in")
    assert parameters(page) == {}
    for key in ("pl_db", "presets", "curves", "heatmaps"):
        expect(page.locator(f".st-key-{key}")).to_be_in_viewport(ratio=0.99)
    expect(full_scoreboard(page)).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("link", name="New here?")).to_have_attribute("href", "show")
    assert 25 < len(controls := page.evaluate(CONTROLS_BESIDE_THE_TABLE)) <= 35, controls
    assert serious_violations(page) == []
    page.emulate_media(color_scheme="dark")
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    settle(page)
    assert serious_violations(page) == []

    greets = "document.querySelector('.st-key-curves .jd-chart').host.greeting"
    assert not reopened(page).evaluate(greets)
    page.evaluate("localStorage.clear()")
    page.emulate_media(reduced_motion="reduce")
    assert not reopened(page).evaluate(greets)


def test_pointing_at_a_curve_turns_the_clock_and_a_cell_gives_its_number(visit):
    page = visit(QUICK + "&sorted=false")
    ending = sentence(page).text_content()
    page.mouse.click(*on_the_axes(page, "curves", 1, 1e-5))
    expect(sentence(page)).to_contain_text("Sweep 1.")
    expect(page.locator(".st-key-curves .jd-now")).to_have_count(2)
    page.mouse.move(*on_the_axes(page, "curves", 19, 1e-5))
    expect(sentence(page)).to_have_text(ending)

    # CJDi's tile is the second, and the pointer has left the curves, so the sweep that was clicked is back.
    tiles = page.evaluate("document.querySelector('.st-key-heatmaps .jd-chart').chart.cells.tiles")
    page.mouse.move(*on_the_axes(page, "heatmaps", 2 * tiles["across"] - 0.3, tiles["down"] - 0.7))
    tip = page.locator('.st-key-heatmaps [data-part="tip"]')
    expect(tip).to_contain_text("CJDi, output 2, source 4: ")
    problem = jdcore.make_problem(5, 5, 0.55, 4, 8)
    powers = np.abs(jdcore.diagonalize(problem.matrices, keep_history=True).history[1] @ problem.mixing) ** 2
    percent = float(tip.text_content().split(": ")[1].removesuffix("%"))
    assert percent == pytest.approx(100 * powers[1, 3] / powers.max(), rel=0.05)

    usual = painted_cells(page)
    expect(page.locator(".st-key-curves .ytick").filter(has_text="≤")).to_have_text(re.compile("≤10.*16"))
    open_menu(page, "outputs")
    page.locator(".st-key-deep").get_by_text("Deep scale").click()
    expect(page.locator(".st-key-curves .ytick").first).to_have_text(re.compile("10.*3\\d"))
    assert painted_cells(page) != usual
    assert parameters(page)["deep"] == ["true"]


def test_on_a_phone_the_sliders_stay_in_view_a_link_may_spell_values_its_own_way_and_bad_ones_leave_a_notice(visit):
    link = "?n=999&k=<b>x</b>&mou=.77&cond_d=2e4&field=REAL&algorithms=cjdi,jade&pin=z%3D1&max_sweeps=20&summary=true"
    page = visit(link, size=PHONE)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert page.locator(".st-key-heatmaps").bounding_box()["width"] > 300
    page.locator(".st-key-heatmaps").evaluate("chart => chart.scrollIntoView({block: 'center'})")
    for key in ("n", "pl_db", "heatmaps"):
        expect(page.locator(f".st-key-{key}")).to_be_in_viewport(ratio=0.99)
    alert = page.get_by_role("alert").first
    for text in ("n=999", "from 2 to 50", "k=<b>x</b>", "pin="):
        expect(alert).to_contain_text(text)
    expect(page.get_by_text("Measured: MOU 0.77 · cond(A) 4 · cond(D) 2e4")).to_be_visible()
    expect(page.get_by_role("table", name="without the true A")).to_contain_text(
        "off the diagonal and cannot be trusted"
    )
    problem = jdcore.make_problem(5, 5, 0.77, 4, 2e4, field="real")
    shown = dict(curves(page))
    assert list(shown) == ["CJDi", "JADE (no whitening)"]
    V = jdcore.diagonalize(problem.matrices, "jade", 20).V
    assert shown["JADE (no whitening)"][-1] == pytest.approx(jdcore.performance_index(V @ problem.mixing))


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

    page.mouse.move(0, 0)
    full_scoreboard(page)
    settle(page)
    page.evaluate("() => { window.sent = 0; WebSocket.prototype.send = () => window.sent++ }")
    last = painted_cells(page)
    page.get_by_role("slider", name="Position in the run").press("Home")
    assert painted_cells(page) != last
    page.wait_for_url("**frame=0**")
    # A frame is shown too briefly to be polled for.
    page.locator(".st-key-curves").get_by_text("sweep 0", exact=True).evaluate("""label => {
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
    preset(page, "Sources nearly alike, N = 5")
    expect(page.get_by_text("the pinned run, with MOU = 0.55")).to_be_visible()
    page.wait_for_url("**mou=0.9999995**")
    shown = dict(curves(reopened(page)))
    assert shown["CJDi, pinned"] == first != shown["CJDi"]
    open_menu(page, "more")
    press(page, "runs")
    expect(sentence(page)).to_contain_text("CJDi solved every problem")


def test_controls_that_a_release_does_not_redraw_still_know_where_the_sliders_stand(visit):
    page = visit(QUICK + "&n=25&k=7&matrices=true&group=7-7&show_as=nonsense")
    page.get_by_role("button", name="Dismiss").click()
    expect(page.get_by_text("show_as must be")).to_have_count(0)
    settle(page)
    press(page, "k")  # there is no group 7-7 any more
    press(page, "pl_db")
    page.get_by_role("button", name="Pin this run").click()
    wait_until(page, "() => /k=8.*pl_db=80/.test(new URLSearchParams(location.search).get('pin'))")
    settle(page)
    press(page, "pl_db")
    press(page, "n")
    preset(page, "Reference, N = 5")
    wait_for_settings(page, n="5", pl_db="70")
    expect(page.get_by_role("button", name="Dismiss")).to_have_count(0)


def test_a_control_in_a_closed_menu_keeps_what_a_button_gave_it(visit):
    page = visit(QUICK)
    open_menu(page, "more")
    page.get_by_text("real", exact=True).click()
    page.wait_for_url("**field=real**")
    page.keyboard.press("Escape")
    expect(page.locator(".st-key-field")).to_be_hidden()
    page.get_by_role("button", name="New problem").first.press("Enter")
    wait_for_settings(page, seed="1", field="real")
    preset(page, "Reference, N = 5")
    wait_for_settings(page, field="complex")
    pick(page, "Chart against", "seconds")
    open_menu(page, "outputs")
    page.get_by_text("waves", exact=True).click()
    expect(page.locator(".st-key-curves").get_by_text("processor time")).to_be_visible()
    expect(page.locator(".st-key-waves").get_by_text("voices", exact=True)).to_be_visible()
    shown = page.evaluate("document.querySelector('.jd-chart').host.data.live.settings")
    assert (shown["seed"], shown["field"]) == ("1", "complex")


def test_each_page_keeps_its_own_controls(visit):
    page = visit(QUICK + "&n=7&cond_a=15")
    page.get_by_test_id("stTopNavSection").filter(has_text="Learn").last.click()
    page.get_by_role("menuitem", name="Inside CJDi").click()
    expect(page.get_by_text("unmixes two sources at a time")).to_be_visible()
    expect(page.locator(".st-key-n").get_by_test_id("stSliderThumbValue")).to_have_text("4")
    settle(page)
    page.get_by_role("link", name="Playground").click()
    wait_for_settings(page, cond_a="15")
    expect(page.locator(".st-key-n").get_by_test_id("stSliderThumbValue")).to_have_text("7")
    page.wait_for_url("**n=7**")
    assert "definite" not in parameters(page)


def test_moving_on_from_a_long_run_and_failures(visit):
    page = visit("?n=50&k=50&max_sweeps=500&runs=100&" + "&".join(f"algorithms={name}" for name in PAPER_NINE))
    expect(page.get_by_text("Computing:")).to_be_visible()
    open_menu(page, "more")
    page.locator(".st-key-runs").get_by_role("slider").press("Home")
    page.keyboard.press("Escape")
    page.locator(".st-key-k").get_by_role("slider").press("Home")
    page.locator(".st-key-n").get_by_role("slider").press("Home")
    expect(page.get_by_role("row").filter(has_text="JUST")).to_contain_text("too few matrices")
    expect(page.locator(".st-key-curves").get_by_text("with a single matrix")).to_be_visible()
    expect(page.get_by_text("Computing")).to_have_count(0)


def test_presenter_mode_shows_only_the_chosen_controls(visit):
    page = visit(QUICK + "&presenter=true&show=mou&n=7")
    expect(page.locator(".st-key-mou")).to_be_visible()
    expect(page.locator(".st-key-n")).to_be_hidden()
    widths = page.locator(".st-key-curves .js-plotly-plot").evaluate("plot => plot.data.map(trace => trace.line.width)")
    assert min(widths) > 3
    press(page, "mou")
    assert parameters(page)["n"] == ["7"]


def test_presenter_modes_large_type_fits_the_screen_and_is_neither_clipped_nor_overlapping(visit):
    page = visit("?presenter=true&max_sweeps=20")
    for key in ("problem_row", "waits_scoreboard"):
        expect(page.locator(f".st-key-{key}")).to_be_in_viewport(ratio=0.99)
    for key in ("problem_row", "head_curves", "head_outputs"):
        assert page.locator(f".st-key-{key}").evaluate("row => row.scrollWidth - row.clientWidth") == 0
    wait_until(
        page,
        """() => {
            const boxes = (part) => [...document.querySelectorAll(`.st-key-curves ${part}`)]
                .map((element) => element.getBoundingClientRect());
            const [title] = boxes(".ytitle"), ticks = boxes(".ytick text");
            return ticks.length && ticks.every((tick) => title.right <= tick.left);
        }""",
    )


def test_taking_it_home(visit, browser, tmp_path):
    page = visit(QUICK + "&pl_db=30&matrices=true")
    expect(page.get_by_text("% of the energy is off the diagonals")).to_be_visible()
    expect(page.locator(".st-key-curves").get_by_text("Cramér–Rao bound")).to_be_visible()
    problem = jdcore.make_problem(5, 5, 0.55, 4, 8, 30)
    page.get_by_role("button", name="Save").click()
    saved = download(page, "Curves as SVG", "button").read_text(encoding="utf-8")
    assert ">LUCJD<" in saved and "MOU = 0.55 · cond(A) = 4 · cond(D) = 8 · PL = 30 dB" in saved
    assert download(page, "Heatmaps as PNG", "button").read_bytes().startswith(b"\x89PNG")
    expect(page.get_by_test_id("stCode")).to_contain_text("jdcore.make_problem")
    rows = list(csv.DictReader(io.StringIO(download(page, "Summary (CSV)").read_text(encoding="utf-8"))))
    pi = jdcore.performance_index(jdcore.diagonalize(problem.matrices).V @ problem.mixing)
    assert float(rows[0]["final PI"]) == pytest.approx(pi)
    for kind in ("npz", "mat"):
        path = download(page, f"Problem (.{kind})").rename(tmp_path / f"problem.{kind}")
        assert np.allclose(jdcore.load_matrices(path), problem.matrices)

    offline = browser.new_page(offline=True)
    offline.goto(download(page, "This view (HTML)").rename(tmp_path / "view.html").as_uri())
    expect(offline.locator(".trace.scatter")).to_have_count(2)
    expect(offline.locator(".hm image")).to_have_count(1)
    offline.close()


def test_a_download_arrives_though_the_page_has_rerun_since_offering_it(visit):
    page = visit(QUICK)
    page.locator(".st-key-downloads").get_by_role("button").first.click()
    address = page.get_by_role("link", name="Summary (CSV)").first.evaluate("link => link.href")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stCode")).to_have_count(0)
    press(page, "cond_a")
    assert "CJDi" in page.request.get(address).text()
