"""The paper's scenarios as targets for `make_problem`."""

from jdcore.problems import Recipe

REFERENCE = {
    5: Recipe(n=5, k=5, mou=0.55, cond_a=4.0, cond_d=8.0),
    50: Recipe(n=50, k=5, mou=0.9, cond_a=40.0, cond_d=40.0),
}
HARD_VALUES = {"mou": 1 - 5e-7, "cond_a": 150.0, "cond_d": 2e4}
SCENARIOS = {
    "reference": "Reference",
    "mou": "Sources nearly alike",
    "cond_a": "Ill-conditioned mixing",
    "cond_d": "One very weak source",
}


def scenario_recipe(scenario: str, n: int) -> Recipe:
    """The reference problem of size 5 or 50, with at most one factor at its hard value."""
    return REFERENCE[n] if scenario == "reference" else REFERENCE[n].but(**{scenario: HARD_VALUES[scenario]})


def hardness(factor: str, value: float) -> float:
    """MOU, cond(A), cond(D) or N on a scale where twice the number is twice as hard."""
    return 1 / (1 - value) if factor == "mou" else value
