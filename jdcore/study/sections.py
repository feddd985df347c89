"""The study's text and tables as HTML, the same on the page and in the report. All text is escaped."""

from collections import Counter
from collections.abc import Callable, Sequence
from html import escape
from urllib.parse import urlencode

from jdcore import sensitivity
from jdcore.algorithms import describe
from jdcore.figures.document import paragraph
from jdcore.figures.tables import sensitivity_tables, table
from jdcore.study import claims, tables
from jdcore.study.exhibits import Exhibit
from jdcore.study.paper_problems import METHOD
from jdcore.study.plan import Setup
from jdcore.study.results import Results
from jdcore.wording import counted, listed

STYLE = """<style>
.jd-claim { display: flex; flex-wrap: wrap; gap: .2rem .8rem; padding: .4rem 0; border-top: 1px solid #8884; }
.jd-claim > b { flex: 0 0 9.2em; align-self: start; padding: .1rem .45rem; border-radius: 4px; }
.jd-claim details { flex: 1 1 20em; } .jd-claim summary { cursor: pointer; }
.jd-claim p, .jd-claim ul { margin: .3rem 0; font-size: .93em; }
.jd-claim ul { list-style: none; padding: 0; }
.jd-origin { overflow-wrap: anywhere; white-space: pre-wrap; }
</style>"""
SOURCE = (
    "The paper is “A new algorithm for complex non orthogonal joint diagonalization based on Shear and "
    "Givens rotations”, by A. Mesloub, K. Abed-Meraim and A. Belouchrani. No code came with it, so every "
    "algorithm here is our implementation, and a verdict speaks of these."
)
_GAP = "<p></p>"
_SIGNS = {
    "holds": ("✓", "L"),
    "holds in part": ("◐", "M"),
    "does not hold": ("✕", "H"),
    "not tested": ("–", ""),
}


def overview(rulings: Sequence[claims.Ruling]) -> str:
    """How many claims got each verdict, as plain text."""
    counts: Counter[str] = Counter(ruling.verdict for ruling in rulings)
    plural = {"holds": "hold", "holds in part": "hold in part", "does not hold": "do not hold"}
    parts = [
        f"{counts[verdict]} {verdict if counts[verdict] == 1 else words}"
        for verdict, words in plural.items()
        if counts[verdict]
    ]
    if untested := counts["not tested"]:
        parts.append(f"{untested} cannot be tested on these results")
    return f"Of the paper's {len(rulings)} claims, {listed(parts)}."


def claims_section(
    rulings: Sequence[claims.Ruling], playground: str, figure_url: Callable[[Exhibit, Sequence[str]], str]
) -> str:
    """Each claim with its verdict, its evidence, and links to its figure and to `playground`."""
    rows = []
    for ruling in rulings:
        claim = ruling.claim
        sign, tone = _SIGNS[ruling.verdict]
        n, scenario, pl_db = claim.example
        urls = {"Playground": f"{playground}?{_playground_query(claim)}"}
        if ruling.findings:
            exhibit = Exhibit("exact" if pl_db is None else "noisy", n, scenario)
            urls = {"Figure": figure_url(exhibit, claim.methods)} | urls
        links = " · ".join(f'<a class="jd-link" href="{escape(url)}">{text}</a>' for text, url in urls.items())
        evidence = "".join(paragraph(f"{'✓' if passed else '✕'} {text}", "li") for passed, text in ruling.findings)
        rows.append(
            f'<div class="jd-claim"><b class="jd-{tone}">{sign} {ruling.verdict}</b>'
            f"<details>{paragraph(claim.sentence, 'summary')}{paragraph(f'Rule: {claim.rule} {ruling.tally}')}"
            f"<ul>{evidence}</ul></details><span>{links}</span></div>"
        )
    about = "Open a claim for its rule and numbers. The playground draws a new problem of the same kind."
    return "".join([*rows, _GAP, paragraph(f"{about} {claims.RULE}")])


def runs_section(results: Results, setup: Setup, methods: Sequence[str]) -> str:
    count = counted(results.plan.setups()[setup], "run")
    caption = f"Where the {count} of each algorithm ended"
    if setup.pl_db is not None:
        caption += f", at {setup.pl_db} dB"
    reasons = "".join(paragraph(line, "li") for line in tables.failures(results, setup, methods))
    section = _table(caption, tables.runs_table(results, setup, methods))
    if reasons:
        section += f"<ul>{reasons}</ul>"
    return section


def sensitivity_section(results: Results, methods: Sequence[str]) -> str:
    cells = tables.sensitivity_cells(results, methods)
    if not cells:
        return paragraph("The table needs the reference scenario, which these results lack.")
    size = str(results.plan.sizes[-1]) if len(results.plan.sizes) > 1 else "not run"
    hard = {"mou": "> 1 − 1e-6", "cond_a": "> 100", "cond_d": "> 1e4", "n": size}
    hard["pl_db"] = f"{sensitivity.NOISE_DB:g} dB"
    return (
        paragraph(tables.about_sensitivity(results, cells))
        + sensitivity_tables(methods, cells, hard, mark_differences=True)
        + _GAP
        + paragraph(sensitivity.RULE)
    )


def cost_section(results: Results, methods: Sequence[str]) -> str:
    happened = ""
    if results.steps is not None:
        n = results.plan.sizes[-1]
        times = {describe(name).label: tables.time_a_sweep(results, n, name) for name in methods}
        timed = sorted((label for label in times if times[label] > 0), key=times.__getitem__)
        if len(timed) > 1:
            ratio = times[timed[-1]] / times[timed[0]]
            happened = f"At N = {n}, a sweep of {timed[-1]} takes {ratio:.1f} times as long as one of {timed[0]}."
    cost = _table("The cost of one sweep", tables.cost_table(results, methods))
    return cost + _GAP + paragraph(happened) + paragraph(tables.ABOUT_COST)


def basic_section(results: Results) -> str:
    if not (rows := tables.basic_table(results)):
        return paragraph("This comparison needs cjdi and jdi-basic, with and without noise; these results lack one.")
    return _table("CJDi against the basic generalization", rows) + _GAP + paragraph(tables.ABOUT_BASIC)


def method_section(results: Results) -> str:
    """How the problems are drawn, and the command, seed, versions and machine behind these results."""
    made_with = [f"Made with {text}." for text in results.made_with[:8]]
    facts = [f"These results: {len(results.rows):,} runs from seed {results.plan.seed}.", *made_with]
    command = f'<pre class="jd-origin">{escape(results.plan.command())}</pre>'
    return paragraph(SOURCE) + paragraph(METHOD) + paragraph(tables.ABOUT_RUNS) + paragraph(" ".join(facts)) + command


def _table(caption: str, rows: tables.Table) -> str:
    return table(caption, list(rows[0]), (list(row.values()) for row in rows))


def _playground_query(claim: claims.Claim) -> str:
    """The playground's URL parameters are the arguments of `make_problem`, and the algorithms."""
    targets = {name: value for name, value in claim.recipe._asdict().items() if value is not None}
    return urlencode(targets | {"algorithms": ",".join(claim.methods)}).lower()
