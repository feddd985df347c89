"""The lessons' own pictures. Most show the run of the first algorithm that got under way."""

from jdcore.algorithms import lookup
from jdcore.evaluation.outcomes import crosstalk, crosstalks, ran
from jdcore.figures.curves import convergence
from jdcore.figures.heatmaps import before_and_after
from jdcore.figures.style import figure
from jdcore.wording import listed, percent
from pages.common.charts.drawing import Drawing
from pages.common.runs import FinishedRuns, Run, Runs, problem_for
from pages.common.settings import Settings
from pages.lessons import tables
from pages.lessons.ellipses import ellipse_panels
from pages.pictures.voices import MOST_VOICES, voices

NOTHING = Drawing(figure([], {"xaxis": {"visible": False}, "yaxis": {"visible": False}}), "No result yet.")
_BLENDED = "Each microphone records a blend of all the voices."


def mixture(settings: Settings) -> Drawing:
    return Drawing(voices(problem_for(settings.recipe).mixing), _BLENDED, note=_about_the_waves(settings))


def unmixed(settings: Settings, run: Run, before: Settings, earlier: Run | None, alone: bool) -> Drawing:
    """The voices and their results. `alone`, it has room for its small print."""
    remarks = [f"crosstalk {percent(share)}" for share in crosstalks(run.sizes[-1])]
    note = f"{_about_the_waves(settings)} The crosstalk is really computed."
    faint = None
    if earlier and before != settings and before.recipe.n == settings.recipe.n:
        faint = earlier.V @ problem_for(before.recipe).mixing
        note += " The faint results are those from before you moved the slider."
    drawn = voices(problem_for(settings.recipe).mixing, run.V, remarks, faint)
    return Drawing(drawn, f"{_BLENDED} The results have {', '.join(remarks)}.", note=note if alone else "")


def snapshots(settings: Settings, run: Run) -> Drawing:
    drawn = tables.snapshots(problem_for(settings.recipe), run.V)
    note = (
        "Each cell says how much two waves move together. Every table is scaled to a largest number of 9, and rounded."
    )
    return Drawing(drawn, "The recordings' matrices beside those of the results.", note=note)


def grid(settings: Settings, run: Run) -> Drawing:
    alt = f"Each voice's share of each result's power. The worst crosstalk is {percent(crosstalk(run.sizes[-1]))}."
    return Drawing(
        tables.grid(run.sizes[-1]), alt, note="Each row is a result's power, and adds up to 100 % but for rounding."
    )


def score(settings: Settings, run: Run) -> Drawing:
    """The first algorithm's curve, for a reader who knows neither its name nor the word sweep."""
    drawn = convergence({run.trial.method: [run.trial]}, settings.recipe.pl_db is not None, legend=False, deep=False)
    drawn.update_layout(xaxis_title_text="rounds")
    return Drawing(drawn, "PI after each round.", note="Each step down the axis makes PI many times smaller.")


def matrices(settings: Settings, run: Run) -> Drawing:
    drawn = before_and_after(problem_for(settings.recipe).matrices, run.V)
    note = f"Above: the input. Below: the same matrices as {lookup(run.trial.method).short_label} leaves them."
    return Drawing(drawn, "The matrices before and after unmixing", note=note)


def ellipses(settings: Settings, runs: Runs) -> Drawing:
    shown = dict(list(_that_ran(runs[settings]).items())[:2])
    drawn = ellipse_panels(problem_for(settings.recipe), {method: run.V for method, run in shown.items()})
    told = [f"{lookup(method).short_label} {percent(crosstalk(run.sizes[-1]))}" for method, run in shown.items()]
    caption = f"Crosstalk: {listed(told)}." if told else ""
    note = "Each grey curve is a matrix, and each coloured line a source. Unmixed, the lines lie on the dotted cross."
    return Drawing(drawn, f"The matrices as ellipses, before and after unmixing. {caption}", caption, note)


def _that_ran(results: FinishedRuns) -> dict[str, Run]:
    return {method: run for method, run in results.runs.items() if ran(run.trial)}


def first_run(results: FinishedRuns) -> Run | None:
    return next(iter(_that_ran(results).values()), None)


def _about_the_waves(settings: Settings) -> str:
    told = "Read from left to right. A thicker line carries more of a wave. The waves are made up."
    if settings.recipe.n > MOST_VOICES:
        told += f" Only the first {MOST_VOICES} are drawn."
    return told
