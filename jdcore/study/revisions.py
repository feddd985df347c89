"""Which version of an algorithm made a run, so that a study never mixes two."""

from hashlib import sha256

from jdcore.algorithms import TABLE
from jdcore.algorithms.plugins import INSTALLED


def revision(method: str) -> str:
    """A digest of a plugin's code; empty for a built-in algorithm."""
    if method in INSTALLED:
        return sha256(INSTALLED[method].source.encode()).hexdigest()[:12]
    return ""


def is_current(method: str, made_by: str) -> bool:
    """Whether today's algorithm would give a run of this revision. A plugin that is not loaded cannot tell."""
    return method not in TABLE or made_by == revision(method)
