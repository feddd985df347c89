import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import expect

from jdcore.study.archive import shipped, to_archive
from jdcore.study.csv_format import csv_files
from jdcore.study.measure import measure
from jdcore.study.plan import Setup, make_plan
from jdcore.study.results import assemble
from jdcore.study.verdicts import judge_all
from scripts.browser import PHONE, choose, wait_until

DRAWN = "document.querySelector('[data-part=plot]')?.calcdata"
CURVES = f"Object.fromEntries({DRAWN}.map(points => [points[0].trace.legendgroup, points.map(p => p.y)]))"


def press(page, name):
    page.get_by_test_id("stMain").get_by_role("radio", name=name, exact=True).click()


def pick(page, key, name):
    choose(page.locator(f".st-key-{key} input"), name, exact=True)


def wait_for_curves(page, condition):
    wait_until(page, f"{DRAWN} && (c => {condition})({CURVES})")
    return page.evaluate(CURVES)


def test_the_page_needs_no_solver_to_open():
    script = """
import sys
from streamlit.testing.v1 import AppTest

only_the_paper = '''
import runpy
from pages.common import shell
shell.open_page("paper", "The paper")
runpy.run_module("pages.paper.page")
'''
page = AppTest.from_string(only_the_paper, default_timeout=60).run()
assert not page.exception, page.exception
assert any("Fig. 2" in text.value for text in page.markdown)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=True)


def test_it_opens_on_one_shipped_figure_and_keeps_choices_in_the_url(visit, fresh_url, serious_violations):
    page = visit("paper", url=fresh_url)
    expect(page.locator(".jd-chart")).to_have_count(1)
    expect(page.locator(".jd-chart")).to_be_in_viewport(ratio=0.99)
    stored = shipped().curves(Setup(5, "reference"), "acdc").mean(axis=0)
    curves = wait_for_curves(page, "c.acdc")
    assert len(curves) == 9 and abs(curves["acdc"][-1] / stored[-1] - 1) < 1e-3
    assert serious_violations(page) == []

    pick(page, "sets", "Noisy")
    expect(page.get_by_text("Fig. 11:")).to_be_visible()
    pick(page, "scenario", "MOU")
    press(page, "Median")
    expect(page.get_by_text("Fig. 14:")).to_be_visible()
    expect(page.get_by_text("bound is left out at 10")).to_be_visible()
    expect(page.get_by_text("The median error PI")).to_be_visible()
    curves = wait_for_curves(page, "c.cjdi.length == 5 && document.querySelector('.js-fill')")
    page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    page.reload()
    assert wait_for_curves(page, "c.cjdi") == curves
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]


def test_claims_tables_and_their_links(visit, serious_violations):
    page = visit("paper?view=Sensitivity")
    expect(page.get_by_text("measure different things")).to_be_visible()
    hidden_widths = page.locator(".jd-pair > *").evaluate_all("all => all.map(t => t.scrollWidth - t.clientWidth)")
    assert hidden_widths == [0, 0]
    for view, text in (("Cost", "16 K N³"), ("JDi-basic", "Basic better"), ("Method", "jdcore study --out DIR")):
        press(page, view)
        expect(page.get_by_text(text)).to_be_visible()
    press(page, "Claims")
    expect(page.locator(".jd-claim > b")).to_contain_text([ruling.verdict for ruling in judge_all(shipped())])
    assert serious_violations(page) == []

    claim = page.locator(".jd-claim", has_text="With one very weak source, UWEDGE")
    claim.get_by_role("link", name="Figure").click()
    expect(page.get_by_text("N = 5, sweeps to solve in each scenario")).to_be_visible()
    assert set(wait_for_curves(page, "c['uwedge-half']")) == {"cjdi", "uwedge", "uwedge-start", "uwedge-half"}
    press(page, "Claims")
    claim.get_by_role("link", name="Playground").click()
    page.wait_for_url("**/?*cond_d=20000*")
    wait_for_curves(page, "c.uwedge && !c.acdc")


def test_a_figure_is_rerun_live_and_a_bad_link_leaves_a_notice(visit):
    page = visit("paper?live=true&runs=3&algorithms=uwedge,pham&size=7")
    expect(page.get_by_role("alert").first).to_contain_text("size must be one of 5, 50")
    expect(page.get_by_text("live, 3 runs")).to_be_visible()
    expect(page.get_by_text("3 runs: Pham stopped")).to_be_visible()
    stored = shipped().curves(Setup(5, "reference"), "uwedge")[:3, 1].mean()
    wait_for_curves(page, f"Math.abs(c.uwedge[1] / {stored} - 1) < 0.01")


def test_a_visitors_own_results_open_and_a_bad_file_does_not(visit):
    plan = make_plan(["uwedge", "als"], ["mou"], [3], [2], seed=5)
    own = assemble(plan, ((case, measure(case, plan.algorithms, 5)) for case in plan.cases()))
    page = visit("paper")

    def upload(name, content):
        page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})

    upload("results.npz", to_archive(own))
    expect(page.get_by_text("N = 3, sources nearly alike, exact")).to_be_visible()
    assert set(wait_for_curves(page, "!c.cjdi")) == {"uwedge", "als"}
    table = dict(csv_files(own))["results.csv"]
    upload("results.csv", table.encode())
    expect(page.get_by_text("holds no curves")).to_be_visible()
    with_plugin = replace(own, plan=own.plan._replace(algorithms=("lucjd", "my-rule")))
    upload("plugin.npz", to_archive(with_plugin))
    assert set(wait_for_curves(page, "c['my-rule']")) == {"lucjd", "my-rule"}
    expect(page.get_by_text("predates the correction of LUCJD")).to_be_visible()
    upload("bad.csv", table.replace("als", "<b>**x**</b>").encode())
    expect(page.get_by_text("'<b>**x**</b>' is unknown")).to_be_visible()
    wait_for_curves(page, "c.cjdi")
