"""The whole study as one HTML file that opens offline."""

from collections.abc import Iterator

import plotly.graph_objects as go

from jdcore.algorithms import VARIANTS
from jdcore.figures.document import document, paragraph
from jdcore.study import sections
from jdcore.study.exhibits import Exhibit, about_bound, exhibits, how_to_read, what_happened
from jdcore.study.figures import study_figure
from jdcore.study.results import Results
from jdcore.study.revisions import outdated_note
from jdcore.study.summaries import Average
from jdcore.study.tables import default_methods
from jdcore.study.verdicts import Ruling, judge_all, overview

PLAYGROUND = "http://127.0.0.1:8501/"


def report(results: Results) -> str:
    """The verdicts, the tables and every figure, with Plotly's script inside."""
    rulings = judge_all(results)
    methods = sorted(results.plan.algorithms, key=lambda name: name in VARIANTS)
    ours = [ruling.exhibit for ruling in rulings if ruling.findings and ruling.exhibit]
    shown = dict.fromkeys([*exhibits(results.plan), *ours])
    return document(
        "CJDi and its rivals: the paper's study, run again",
        [
            sections.STYLE,
            "<style>body { max-width: 72rem; }</style>",  # room for both sensitivity tables
            paragraph(outdated_note(results), "strong"),
            paragraph(overview(rulings)),
            paragraph("The statements that we checked", "h2"),
            paragraph("Playground links work while the dashboard runs on this computer."),
            sections.claims_section(rulings, PLAYGROUND, _anchor),
            paragraph("Sensitivity", "h2"),
            sections.sensitivity_section(results, default_methods(results)),
            paragraph("Cost", "h2"),
            sections.cost_section(results, methods),
            '<h2 id="basic">The basic generalization</h2>',
            sections.basic_section(results),
            paragraph("Method", "h2"),
            sections.method_section(results),
            paragraph("The figures", "h2"),
            paragraph("A click on a name in a legend shows or hides that algorithm."),
            *(part for exhibit in shown for part in _exhibit(exhibit.problems(results), exhibit)),
        ],
    )


def _anchor(ruling: Ruling) -> str:
    return f"#{ruling.exhibit.key}" if ruling.exhibit else "#basic"


def _exhibit(results: Results, exhibit: Exhibit) -> Iterator[str | go.Figure]:
    yield f'<section id="{exhibit.key}">{paragraph(exhibit.title, "h3")}'
    yield from _view(results, exhibit, "mean")
    if exhibit.kind == "sweeps":
        yield sections.solved_section(results, exhibit, results.plan.algorithms)
    elif exhibit.kind != "single":
        yield f"<details>{paragraph('The median and its spread', 'summary')}"
        yield from _view(results, exhibit, "median")
        if exhibit.kind == "exact":
            yield f"</details><details>{paragraph('Against time', 'summary')}"
            yield from _view(results, exhibit, "median", against_time=True)
        yield f"</details><details>{paragraph('The numbers, and failed runs', 'summary')}"
        for setup in exhibit.setups(results.plan):
            yield sections.runs_section(results, setup, results.plan.algorithms)
        yield "</details>"
    yield "</section>"


def _view(
    results: Results, exhibit: Exhibit, average: Average, against_time: bool = False
) -> Iterator[str | go.Figure]:
    shown = default_methods(results)
    methods = shown if exhibit.kind == "single" else results.plan.algorithms
    figure = study_figure(results, exhibit, methods, average, against_time)
    for trace in figure.data:
        if trace.legendgroup in set(methods) - set(shown):
            trace.visible = "legendonly"
    yield figure
    yield paragraph(what_happened(results, exhibit, shown, average, against_time))
    yield paragraph(f"{how_to_read(results, exhibit, average, against_time)} {about_bound(results, exhibit)}")
