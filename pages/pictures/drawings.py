"""The playground's pictures: pure functions of the settings and their runs, drawn alike on a drag and a release."""

from collections.abc import Callable, Mapping
from textwrap import wrap

from jdcore.arrays import Array
from jdcore.evaluation.outcomes import ran
from jdcore.figures.animation import Animation
from jdcore.figures.curves import Trials, convergence_spec
from jdcore.figures.heatmaps import global_matrices, shown_sweeps
from jdcore.figures.style import figure
from jdcore.problems.bound import LARGEST_N
from pages.common.causes import CAUSES
from pages.common.charts.drawing import Drawing
from pages.common.runs import FinishedRuns, Runs, problem_for
from pages.common.settings import MEASURES, SETTINGS, Settings
from pages.pictures import narration
from pages.pictures.voices import MOST_VOICES
from pages.pictures.waves import waves as wave_animation

DrawingFunction = Callable[[Settings, Runs], Drawing]
"""A module-level function, or a `partial` of one with plain values."""

READ_CURVES = "Each line is one algorithm's error: the sooner and lower it drops, the better."
READ_HEATMAPS = "Success is one bright cell in each row and column."
_STARTS = {
    "identity": "All start from the mixture as it is.",
    "random": "All start from the same random guess.",
    "direct": "All start from the direct solution.",
}


def curves(
    settings: Settings,
    runs: Runs,
    timed: bool = False,
    pinned: Settings | None = None,
    before: Settings | None = None,
    deep: bool = False,
) -> Drawing:
    """The measure `settings.y` against sweeps or seconds, with a sentence for each sweep.

    Underneath lies the run that the visitor `pinned`, or else the true PI under another measure, or else in a lesson
    the run from `before` the slider was moved.
    """
    if settings.fault:
        return _blank(settings.fault)
    results = runs[settings]
    trials, measure = results.trials, MEASURES[settings.y]
    earlier = pinned or (None if before == settings else before)
    behind = {"pinned": _that_ran(runs[earlier].curves)} if earlier else {}
    notes = _notes_on_the_lines(settings, results)
    if pinned:
        notes.append(_about_the_pin(settings, pinned))
    elif settings.y != "pi":
        behind = {"true PI": _that_ran(trials)}
        notes.append("Faint lines: the true PI.")
    elif earlier and behind["pinned"]:
        notes.append("Faint lines: before you moved the slider.")
    noisy = all(each.recipe.noisy for each in (settings, earlier or settings))
    drawn = convergence_spec(_that_ran(results.curves), noisy, results.drawn_bound, behind, timed, False, deep, measure)

    sentences = narration.sweep_sentences(trials, settings.recipe) if trials else []
    if settings.y != "pi":
        sentences = narration.beside_the_truth(results.curves, trials, measure) or sentences
    elif timed and sentences:
        sentences[-1] = narration.about_seconds(trials, settings.recipe)
    frames = [
        {"name": f"sweep {sweep}", "sweep": sweep, "says": sentences[sweep]}
        for sweep in _sweeps_on_the_clock(results, len(sentences))
    ]
    ending = sentences[-1] if sentences else ""
    if not settings.algorithms:
        ending = "Choose at least one algorithm."
    alt = f"{measure} against {'seconds' if timed else 'sweeps'}. {ending}"
    return Drawing(Animation(drawn, frames), alt, ending, " ".join(notes), READ_CURVES, settings.line())


def heatmaps(settings: Settings, runs: Runs, sort: bool = True, aspect: float = 1.2) -> Drawing:
    """|G|² of each algorithm, sweep by sweep."""
    results = runs[settings]
    histories = _histories(results)
    if not histories:
        return _nothing_yet(settings)
    failed = [method for method, run in results.runs.items() if run.trial.status == "failed"]
    animation = global_matrices(histories, sort, failed, aspect, problem_for(settings.recipe).mixing)
    return _about_outputs(animation, settings, results, "The global matrix of each algorithm.", READ_HEATMAPS)


def waves(settings: Settings, runs: Runs) -> Drawing:
    """The heatmaps' rows as waves."""
    results = runs[settings]
    histories = _histories(results)
    if not histories:
        return _nothing_yet(settings)
    how_to_read = "Made-up waves, blended as the heatmaps say. Success looks like the voices."
    if settings.recipe.n > MOST_VOICES:
        how_to_read += f" The first {MOST_VOICES} are drawn."
    return _about_outputs(
        wave_animation(histories, problem_for(settings.recipe).mixing),
        settings,
        results,
        "Each algorithm's outputs as waves.",
        how_to_read,
    )


def cause(settings: Settings, runs: Runs, factor: str) -> Drawing:
    """What one slider does to the problem."""
    if settings.fault:
        return _nothing_yet(settings)
    row = CAUSES[factor]
    drawn = row.draw(problem_for(settings.recipe))
    return Drawing(drawn, f"{row.title}. {row.how_to_read}", hint=row.how_to_read, footer=settings.line())


def _that_ran(trials: Trials) -> Trials:
    return {method: started for method, runs in trials.items() if (started := list(filter(ran, runs)))}


def _histories(results: FinishedRuns) -> Mapping[str, Array]:
    return {method: run.sizes for method, run in results.runs.items() if ran(run.trial)}


def _sweeps_on_the_clock(results: FinishedRuns, count: int) -> list[int]:
    """The clock stops only where the heatmaps have a frame, and after their last at every sweep."""
    histories = _histories(results)
    if not histories:
        return list(range(count))
    shown = [sweep for sweep in shown_sweeps(histories).tolist() if sweep < count]
    return [*shown, *range(max(shown, default=-1) + 1, count)]


def _nothing_yet(settings: Settings) -> Drawing:
    note = "" if settings.fault else problem_for(settings.recipe).note
    return _blank()._replace(alt="No algorithm has run.", note=note)


def _blank(message: str = "") -> Drawing:
    words = {"text": "<br>".join(wrap(message, 36)), "font": {"size": 18}, "showarrow": False}
    layout = {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
    middle = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return Drawing(figure([], layout | {"annotations": [words | middle] if message else []}), message)


def _about_outputs(
    animation: Animation, settings: Settings, results: FinishedRuns, what: str, how_to_read: str
) -> Drawing:
    """The sentence on the ending is said only at the end."""
    separated = narration.what_was_separated(results.runs)
    *early, last = animation.frames
    frames = [frame | {"says": f"After sweep {frame['sweep']}."} for frame in early]
    if frames:
        frames[0]["says"] = "Before the first sweep."
    note = problem_for(settings.recipe).note
    if settings.runs > 1:
        note += " These show the first problem."
    shown = Animation(animation.still, [*frames, last])
    return Drawing(shown, f"{what} {separated}", separated, note.strip(), how_to_read, settings.line("runs"))


def _notes_on_the_lines(settings: Settings, results: FinishedRuns) -> list[str]:
    notes = [_STARTS[settings.start]] if settings.start in _STARTS else []
    if any(run.status == "failed" for runs in _that_ran(results.trials).values() for run in runs):
        notes.append("✕ marks a run that broke down.")
    if settings.runs > 1:
        notes.append(f"Lines are medians over {settings.runs} problems; bands hold the middle half.")
    if results.drawn_bound:
        notes.append("Dotted line: the lowest PI that any unbiased method can average here.")
    elif results.bound:
        notes.append("No bound is drawn: it holds for small errors only.")
    elif settings.recipe.pl_db is not None and settings.recipe.n > LARGEST_N:
        notes.append(f"The Cramér–Rao bound is drawn up to N = {LARGEST_N}.")
    return notes


def _about_the_pin(settings: Settings, pinned: Settings) -> str:
    now = settings.values()
    changes = [
        "other algorithms" if name == "algorithms" else f"{SETTINGS[name].symbol} = {SETTINGS[name].spell(value)}"
        for name, value in pinned.values().items()
        if value != now[name]
    ]
    if not changes:
        return "Pinned. Now move a slider."
    return f"Faint lines: the pinned run, with {', '.join(changes)}."
