"""The one table of algorithms. A new row here appears on every page and in every study."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle

from jdcore.algorithms.row import Algorithm, Look, Method, Rule

# The colours are after Okabe and Ito's and Tol's colour-blind-safe sets, moved to mid tones that stand on white
# and on black. No two rows share both dash and marker.
_ROWS = (
    Algorithm(
        "cjdi",
        "CJDi",
        "compared",
        "Complex shear and Givens rotations, one pair at a time",
        Look("#D55E00", "solid", "circle", width=4.0),
    ),
    Algorithm(
        "jdi-basic", "JDi-basic", "derived", "JDi on the real embedding of size 2N", Look("#A9745B", "dot", "square")
    ),
    Algorithm(
        "jdi",
        "JDi",
        "derived",
        "The modified JDi, for real symmetric sets",
        Look("#5F9EA0", "dashdot", "diamond"),
        real_only=True,
    ),
    Algorithm(
        "acdc",
        "ACDC",
        "compared",
        "Direct least squares, one column of A at a time",
        Look("#009E73", "solid", "triangle-up"),
    ),
    Algorithm(
        "als",
        "ALS",
        "compared",
        "Alternating least squares with two free factors",
        Look("#C99700", "longdash", "triangle-down"),
    ),
    Algorithm(
        "qdiag", "QDiag", "compared", "One unit row of V at a time, as an eigenvector", Look("#8C8C8C", "dash", "star")
    ),
    Algorithm(
        "fajd",
        "FAJD",
        "compared",
        "One row of V at a time, with a log-determinant penalty",
        Look("#45AEE0", "dot", "hexagon"),
    ),
    Algorithm(
        "uwedge",
        "UWEDGE",
        "compared",
        "Gauss steps that undo the residual mixing",
        Look("#1F7FC4", "dashdot", "circle-open"),
    ),
    Algorithm(
        "just",
        "JUST",
        "compared",
        "Shears and rotations on the ratios M_k M_1^-1",
        Look("#8A6FDF", "solid", "square-open"),
    ),
    Algorithm(
        "cvffdiag",
        "CVFFDiag",
        "compared",
        "Bounded first-order steps I + W",
        Look("#8F9A27", "longdash", "diamond-open"),
    ),
    Algorithm(
        "lucjd",
        "LUCJD",
        "compared",
        "Triangular updates, one entry at a time",
        Look("#CC79A7", "dash", "triangle-up-open"),
    ),
    Algorithm(
        "cjdi-ls",
        "CJDi-LS (ours)",
        "ours",
        "CJDi, then a standard least-squares fit; our addition, not the paper's",
        Look("#E0308A", "dot", "triangle-down-open"),
    ),
    Algorithm(
        "jade",
        "JADE (no whitening)",
        "classic",
        "Givens rotations only, with no whitening, so V stays orthogonal",
        Look("#2CB5A5", "dashdot", "star-open"),
    ),
    Algorithm(
        "jade-whitened",
        "Whiten + JADE",
        "classic",
        "Whitens by one positive-definite combination of the matrices, then only rotates",
        Look("#3C8D2F", "dash", "hexagram", width=3.0),
    ),
    Algorithm(
        "pham",
        "Pham",
        "classic",
        "Maximum likelihood, for positive-definite sets",
        Look("#6B7FA8", "solid", "hexagon-open"),
        needs_definite=True,
    ),
    Algorithm(
        "gevd",
        "GEVD",
        "classic",
        "The direct solution: generalized eigenvectors of two combinations of the matrices",
        Look("#9A4FB5", "dot", "diamond-wide"),
        closed_form=True,
    ),
    Algorithm(
        "uwedge-start",
        "UWEDGE-start",
        "variant",
        "UWEDGE from the start that the paper gives, M_1^(-1/2)",
        Look("#5B6FC0", "dash", "x-open"),
    ),
    Algorithm(
        "uwedge-half",
        "UWEDGE-half",
        "variant",
        "UWEDGE on the Hermitian half of each matrix, as its program for real sets does",
        Look("#B0607A", "longdash", "cross-open"),
    ),
)
TABLE = {row.name: row for row in _ROWS}
ALGORITHMS = {row.name: row.description for row in _ROWS}
PAPER_NINE = tuple(row.name for row in _ROWS if row.origin == "compared")
STARTS = ("own", "identity", "random", "direct")
"""Where a trial begins: where its method does, at I, at a random V, or at the direct solution."""
VARIANTS = tuple(row.name for row in _ROWS if row.origin in ("derived", "variant"))
"""The other forms of JDi and UWEDGE, which a list for newcomers can leave out."""
_SPARE_LOOKS = cycle(
    [
        Look("#B03CE0", "solid", "cross", width=3.0),
        Look("#E8434F", "dash", "pentagon", width=3.0),
        Look("#4FA800", "dot", "bowtie", width=3.0),
        Look("#5566F5", "dashdot", "hourglass", width=3.0),
        Look("#B5851F", "longdash", "star-square", width=3.0),
    ]
)


def lookup(method: Method) -> Algorithm:
    """The row for a name in the table, or for a user's function."""
    if callable(method):
        return own_algorithm(_function_name(method), method)
    if not isinstance(method, str) or method not in TABLE:
        raise ValueError(f"unknown method {method!r}; choose one of {', '.join(TABLE)}, or pass a function")
    return TABLE[method]


def describe(method: Method) -> Algorithm:
    """A row to label and draw by. Stored results may name a user's algorithm that is not loaded now."""
    if isinstance(method, str) and method not in TABLE:
        return own_algorithm(method, None)
    return lookup(method)


def by_name(methods: Sequence[Method]) -> dict[str, Method]:
    """The methods under distinct names. Functions that share a name are numbered."""
    if isinstance(methods, str) or callable(methods):
        methods = [methods]
    named: dict[str, Method] = {}
    for method in methods:
        if method in named.values():
            continue
        name = lookup(method).name
        if name in named:
            name = f"{name} {len(named) + 1}"
        named[name] = method
    if not named:
        raise ValueError("methods is empty; give at least one name or function")
    return named


def own_algorithm(name: str, rule: Rule | None) -> Algorithm:
    return Algorithm(name, name, "yours", "Your own algorithm", _spare_look(name), rule=rule)


@lru_cache(maxsize=256)
def _spare_look(name: str) -> Look:
    """The next look, which the name then keeps."""
    return next(_SPARE_LOOKS)


def _function_name(rule: Rule) -> str:
    function = getattr(rule, "func", rule)  # a functools.partial has no name of its own
    name = getattr(function, "__name__", type(function).__name__).strip("<>")
    return f"your {name}" if name in TABLE else name
