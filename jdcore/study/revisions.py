"""Which version of an algorithm made a run, so that a study never mixes two."""

from hashlib import sha256

from jdcore.algorithms import TABLE, describe
from jdcore.algorithms.plugins import INSTALLED
from jdcore.study.results import Results
from jdcore.wording import listed

CORRECTED = {"cvffdiag": "2", "lucjd": "2"}
"""Raise an algorithm's number here whenever its results change. The first version of each has none."""


def revision(method: str) -> str:
    """Today's version: a digest of a plugin's code, or the number of a built-in algorithm."""
    if method in INSTALLED:
        return "code " + sha256(INSTALLED[method].source.encode()).hexdigest()[:12]
    return CORRECTED.get(method, "")


def is_current(method: str, made_by: str) -> bool:
    """Whether the algorithm is at hand, in the version that made the run."""
    return method in TABLE and made_by == revision(method)


def outdated_note(results: Results) -> str:
    """What to say about results that today's algorithms would not repeat. Empty if there is nothing."""
    changed = [
        describe(method)
        for method in results.plan.algorithms
        if method in TABLE and not is_current(method, results.revisions.get(method, ""))
    ]
    sentences = []
    if corrected := [row.label for row in changed if row.origin != "yours"]:
        sentences.append(f"This study predates the correction of {listed(corrected)}, and shows the earlier rules.")
    if edited := [row.label for row in changed if row.origin == "yours"]:
        sentences.append(f"This study predates the last edit of {listed(edited)}.")
    if changed:
        sentences.append("For today's results, run it again into a new folder.")
    return " ".join(sentences)
