"""The study's text and tables as HTML, the same on the page and in the report. All text is escaped."""

from collections.abc import Callable, Sequence
from html import escape
from urllib.parse import urlencode

from jdcore.algorithms import describe
from jdcore.evaluation import sensitivity
from jdcore.figures.document import paragraph
from jdcore.figures.tables import sensitivity_tables, table
from jdcore.problems.scenarios import scenario_recipe
from jdcore.study import tables
from jdcore.study.comparisons import Finding
from jdcore.study.exhibits import Exhibit
from jdcore.study.paper_problems import METHOD
from jdcore.study.plan import Setup
from jdcore.study.results import Results
from jdcore.study.verdicts import RULES, THEMES, Ruling, about_levels, verdict_of
from jdcore.wording import counted

STYLE = """<style>
.jd-claim { display: flex; flex-wrap: wrap; gap: .2rem .8rem; padding: .4rem 0; border-top: 1px solid #8884; }
.jd-claim > b { flex: 0 0 10.5em; align-self: start; padding: .1rem .45rem; border-radius: 4px; }
.jd-tie { background: #8883; } h3.jd-theme { font-size: 1.1em; margin: .8rem 0 .2rem; padding: 0; }
.jd-claim details > b { font-size: .93em; }
.jd-claim details { flex: 1 1 20em; } .jd-claim summary { cursor: pointer; }
.jd-claim p, .jd-claim ul { margin: .3rem 0; font-size: .93em; }
.jd-claim summary small { display: block; margin-left: 1.1em; opacity: .85; }
.jd-claim ul { list-style: none; padding: 0; }
.jd-origin { overflow-wrap: anywhere; white-space: pre-wrap; }
</style>"""
SOURCE = (
    "The paper is “A new algorithm for complex non orthogonal joint diagonalization based on Shear and "
    "Givens rotations”, by A. Mesloub, K. Abed-Meraim and A. Belouchrani. No code came with it, so every "
    "algorithm here is our implementation, and a verdict speaks of these. Our ACDC, QDiag and UWEDGE agree with "
    "their authors' code or a published port of it. LUCJD was read against its authors' code. For CJDi, ALS, "
    "FAJD, JUST and CVFFDiag no code was found to compare with."
)
_GAP = "<p></p>"
_SIGNS = {
    "reproduced": ("✓", "L"),
    "a tie": ("=", "tie"),
    "depends on the noise level": ("◐", "M"),
    "depends on the implementation": ("◐", "M"),
    "not reproduced": ("✕", "H"),
    "not tested": ("–", ""),
}
_MARKS = {"for": "✓", "tie": "=", "against": "✕"}

FigureUrl = Callable[[Ruling], str]


def claims_section(rulings: Sequence[Ruling], playground: str, figure_url: FigureUrl) -> str:
    """Each statement with its verdict, its evidence, and links to its figure and to `playground`."""
    parts = []
    for theme, heading in THEMES.items():
        if rows := [_claim(ruling, playground, figure_url) for ruling in rulings if ruling.claim.theme == theme]:
            parts += [f'<h3 class="jd-theme">{escape(heading)}</h3>', *rows]
    about = "Open a statement for the paper's words, our rule and the numbers. Its Playground link draws a new problem."
    return "".join([*parts, _GAP, *map(paragraph, (about, *RULES))])


def _claim(ruling: Ruling, playground: str, figure_url: FigureUrl) -> str:
    claim = ruling.claim
    sign, tone = _SIGNS[ruling.verdict]
    urls = {"Playground": f"{playground}?{_playground_query(ruling)}"}
    if ruling.findings:
        urls = {"Figure" if ruling.exhibit else "Table": figure_url(ruling)} | urls
    links = " · ".join(f'<a class="jd-link" href="{escape(url)}">{text}</a>' for text, url in urls.items())

    details = [paragraph(f"{claim.source}: “{claim.quote}”"), paragraph(f"Rule: {claim.rule}")]
    details.append(_findings(ruling.findings))
    if lacking := len(claim.checks) - len(ruling.findings):
        details.append(paragraph(f"These results lack the runs for {lacking} of its {len(claim.checks)} checks."))
    for variant, findings in ruling.variants.items():
        row = describe(variant)
        details.append(paragraph(f"With {row.label} in UWEDGE's place: {verdict_of(findings)}.", "b"))
        renamed = [finding._replace(evidence=finding.evidence.replace("UWEDGE", row.label)) for finding in findings]
        details += [paragraph(f"{row.description}."), _findings(renamed)]
    if claim.our_choice:
        details.append(paragraph(claim.our_choice))
    remark = f"{about_levels(ruling.findings)} {claim.caveat}".strip()
    summary = f"<summary>{escape(claim.sentence)}{paragraph(remark, 'small') if remark else ''}</summary>"
    return (
        f'<div class="jd-claim"><b class="jd-{tone}">{sign} {ruling.verdict}</b>'
        f"<details>{summary}{''.join(details)}</details><span>{links}</span></div>"
    )


def _findings(findings: Sequence[Finding]) -> str:
    items = "".join(paragraph(f"{_MARKS[finding.outcome]} {finding.evidence}", "li") for finding in findings)
    return f"<ul>{items}</ul>"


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


def solved_section(results: Results, exhibit: Exhibit, methods: Sequence[str]) -> str:
    return _table("The problems that each solved", tables.solved_table(results, exhibit.setups(results.plan), methods))


def sensitivity_section(results: Results, methods: Sequence[str]) -> str:
    cells = tables.sensitivity_cells(results, methods)
    if not cells:
        return paragraph("The table needs the reference scenario, which these results lack.")
    size = str(results.plan.sizes[-1]) if len(results.plan.sizes) > 1 else "not run"
    hard = {"mou": "> 1 − 1e-6", "cond_a": "> 100", "cond_d": "> 1e4", "n": size}
    hard["pl_db"] = f"{sensitivity.NOISE_DB:g} dB"
    return (
        paragraph(tables.about_sensitivity(results))
        + sensitivity_tables(methods, cells, hard)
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


def _playground_query(ruling: Ruling) -> str:
    """A problem of the same kind. The playground's parameters are those of `make_problem`, and the algorithms."""
    n, scenario, pl_db = ruling.example
    recipe = scenario_recipe(scenario, n).but(pl_db=pl_db)
    targets = {name: value for name, value in recipe._asdict().items() if value is not None}
    return urlencode(targets | {"algorithms": ",".join(ruling.claim.methods)}).lower()
