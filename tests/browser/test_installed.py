"""The wheel, installed away from the checkout."""

import subprocess
import sys

from playwright.sync_api import expect

from scripts.browser import ROOT


def test_the_installed_command_opens_the_dashboard_with_its_theme_and_data(visit, site, tmp_path):
    target, elsewhere = tmp_path / "target", tmp_path / "elsewhere"
    elsewhere.mkdir()
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    wheel = next(tmp_path.glob("*.whl"))
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", target, wheel], check=True)
    for folder, installed in (("jdcore", "jdcore"), ("pages", "jdcore_dashboard/pages")):
        wanted = {
            path.relative_to(ROOT / folder) for path in (ROOT / folder).rglob("*.*") if "__pycache__" not in path.parts
        }
        assert [path for path in wanted if not (target / installed / path).exists()] == []

    url = site.restart([next((target / "bin").glob("jdcore*")), "--port"], elsewhere, PYTHONPATH=str(target))
    page = visit("?algorithms=UWEDGE", url)
    expect(page.get_by_text("UWEDGE solved it in")).to_be_visible()
    colour = page.locator(".jd-chart").first.evaluate(
        "chart => getComputedStyle(chart).getPropertyValue('--st-primary-color')"
    )
    assert colour.lower() == "#a84400"
    assert list((target / "jdcore").rglob("*.nbi"))  # so it was the installed copy that ran
