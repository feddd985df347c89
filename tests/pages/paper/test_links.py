"""Each statement's link opens the view that its verdict rests on: the page then shows the numbers of its evidence."""

import re
from urllib.parse import parse_qs, urlparse

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from jdcore.study.archive import shipped
from jdcore.study.verdicts import judge_all
from jdcore.wording import percent
from pages.paper import figure

RULINGS = judge_all(shipped())
PAGE = """
import runpy
from pages.common import shell
shell.open_page("paper", "The paper")
runpy.run_module("pages.paper.page")
"""


def follow(url, monkeypatch):
    """The traces of the page's figure, and its tables without the statements."""
    traces = []
    monkeypatch.setattr(figure, "chart", lambda shown, *_, **__: traces.extend(shown.data))
    page = AppTest.from_string(PAGE, default_timeout=60)
    page.query_params.update(parse_qs(urlparse(url).query))
    page.run()
    assert not page.exception and page.session_state["notices"] == []
    return traces, "".join(re.findall(r"<table.*?</table>", "".join(part.proto.body for part in page.get("html"))))


def heights(traces, evidence):
    """Each bar, or each curve's geometric mean over the noise levels that the evidence names, or each of its points."""
    named = re.match(r"PI at ([\d, and]+) dB", evidence)
    for trace in traces:
        y = np.array(trace["y"], float)
        if named:
            yield np.exp(np.log(y[np.isin(trace["x"], [int(level) for level in re.findall(r"\d+", named[1])])]).mean())
        else:
            yield from y


@pytest.mark.parametrize("ruling", RULINGS, ids=lambda ruling: ruling.claim.sentence)
def test_the_link_shows_the_evidence(ruling, monkeypatch):
    traces, tables = follow(figure.evidence_url(ruling), monkeypatch)
    other_size = f"N = {55 - ruling.example.n},"
    for evidence in (finding.evidence for finding in ruling.findings if other_size not in finding.evidence):
        means = [float(mean) for mean in re.findall(r"([\d.e-]+) \(median", evidence.split("The lowest")[0])]
        shares = re.findall(r"\d+\s%", evidence)
        counts = re.findall(r"solves (\d+) of (\d+)", evidence)
        assert means or shares or counts
        assert all(share in tables for share in shares)
        assert all(f"{some} of {of}" in tables or percent(int(some) / int(of)) in tables for some, of in counts)
        if "over all scenarios" in evidence:  # a tie: in most runs the two are within 1 %
            assert "Within 1 %" in tables and ruling.verdict == "a tie"
            continue
        shown = list(heights(traces, evidence)) or [float(number) for number in re.findall(r"\d+\.?\d*", tables)]
        for mean in means:
            assert any(height == pytest.approx(mean, rel=0.05) for height in shown), evidence


def test_the_two_views_that_a_mean_curve_contradicts(monkeypatch):
    by_start = {ruling.claim.sentence[:35]: ruling for ruling in RULINGS}
    traces, _ = follow(figure.evidence_url(by_start["When ACDC converges, it is the most"]), monkeypatch)
    weakest_noise = {trace["legendgroup"]: trace["y"][-1] for trace in traces if trace["legendgroup"] != "bound"}
    assert weakest_noise["acdc"] < 0.6 * weakest_noise["cjdi"]
    (_, lucjd), _ = follow(figure.evidence_url(by_start["Ill-conditioned mixing slows LUCJD."]), monkeypatch)
    sweeps = dict(zip(lucjd["x"], lucjd["y"], strict=True))
    assert sweeps["Ill-conditioned<br>mixing"] > sweeps["Reference"]
