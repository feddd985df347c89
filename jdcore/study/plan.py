"""What a study consists of: its plan, and the cases that follow from it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from jdcore.algorithms import PAPER_NINE, TABLE, describe
from jdcore.arrays import whole_number
from jdcore.problems.scenarios import SCENARIOS

FORMAT = 2
"""Of the stored files. Format 2 adds the revision of each algorithm to format 1."""
K = 5
MAX_SWEEPS = 100
NOISE_LEVELS = (10, 20, 30, 40, 50)
LEVELS: tuple[int | None, ...] = (None, *NOISE_LEVELS)
SIZES = (5, 50)
LARGEST_N = 100
LARGEST_SEED = 2**63 - 1
MAX_ROWS = 1_000_000
MAX_ALGORITHMS = 200
DEFAULT_METHODS = (*PAPER_NINE, "jdi-basic")
_PLUGIN_NAME = re.compile(r"[a-z0-9][a-z0-9-]{0,254}")


class Setup(NamedTuple):
    """One kind of problem. `pl_db` is None for exact sets."""

    n: int
    scenario: str
    pl_db: int | None = None


class Case(NamedTuple):
    """One problem, which every algorithm gets."""

    setup: Setup
    run: int


class Plan(NamedTuple):
    """All that the results depend on. `make_plan` checks it and puts it in a standard order."""

    algorithms: tuple[str, ...]
    scenarios: tuple[str, ...]
    sizes: tuple[int, ...]
    runs: tuple[int, ...]
    """One count for each size."""
    levels: tuple[int | None, ...]
    seed: int

    def setups(self) -> dict[Setup, int]:
        """Each kind of problem and its number of runs, in the order of the stored rows."""
        return {
            Setup(n, scenario, level): runs
            for n, runs in zip(self.sizes, self.runs, strict=True)
            for scenario in self.scenarios
            for level in self.levels
        }

    def cases(self) -> Iterator[Case]:
        return (Case(setup, run) for setup, runs in self.setups().items() for run in range(runs))

    def rows(self, exact_only: bool = False) -> int:
        levels = self.levels.count(None) if exact_only else len(self.levels)
        return sum(self.runs) * len(self.scenarios) * levels * len(self.algorithms)

    def flags(self) -> dict[str, str]:
        """The flags of `jdcore study` that ask for this plan."""
        chosen = {name: getattr(self, name) for name in ("algorithms", "scenarios", "sizes", "runs")}
        return {f"--{name}": " ".join(map(str, values)) for name, values in chosen.items()} | {"--seed": str(self.seed)}

    def plugins(self) -> list[str]:
        return [name for name in self.algorithms if describe(name).origin == "yours"]

    def command(self) -> str:
        words = [f"{flag} {value}" for flag, value in self.flags().items()]
        words += [f"--plugin {name.replace('-', '_')}.py" for name in self.plugins()]
        return " ".join(["jdcore study --out DIR", *words])


def runnable() -> tuple[str, ...]:
    """The algorithms that take the study's complex sets, loaded plugins included."""
    return tuple(name for name, row in TABLE.items() if not row.refusal(is_complex=True))


def paper_runs(n: int) -> int:
    """200 at N = 5 and 20 at N = 50, as in the paper."""
    return 200 if n <= 10 else 20


def make_plan(
    algorithms: Sequence[str] = DEFAULT_METHODS,
    scenarios: Sequence[str] = tuple(SCENARIOS),
    sizes: Sequence[int] = SIZES,
    runs: Sequence[int] | None = None,
    levels: Sequence[int | None] = LEVELS,
    seed: int = 0,
    stored: Sequence[str] = (),
) -> Plan:
    """A checked plan; with no argument, that of the full study.

    Parameters
    ----------
    algorithms, scenarios : sequence of str
    sizes : sequence of int
    runs : sequence of int, optional
        One count for all sizes, or one for each. None: the paper's.
    levels : sequence
        Noise levels among `NOISE_LEVELS`, and None for the exact sets.
    seed : int
    stored : sequence of str
        The algorithms of a stored study. Its plugins are accepted even if they are not loaded.
    """
    sizes = [_at_most(n, "each size", 2, LARGEST_N) for n in sizes]
    if not sizes or len(set(sizes)) < len(sizes):
        raise ValueError("give at least one size, and each size once")
    counts = [paper_runs(n) for n in sizes] if runs is None else [whole_number(r, "runs", 1) for r in runs]
    if len(counts) == 1:
        counts *= len(sizes)
    if len(counts) != len(sizes):
        raise ValueError(f"give one count of runs, or one for each size ({len(sizes)}), not {len(counts)}")
    by_size = dict(sorted(zip(sizes, counts, strict=True)))
    plan = Plan(
        _algorithms(algorithms, stored),
        _among(scenarios, tuple(SCENARIOS), "scenario"),
        tuple(by_size),
        tuple(by_size.values()),
        _among(levels, LEVELS, "noise level"),
        _at_most(seed, "seed", 0, LARGEST_SEED),
    )
    if len(plan.algorithms) > MAX_ALGORITHMS:
        raise ValueError(f"a study holds at most {MAX_ALGORITHMS} algorithms")
    if plan.rows() > MAX_ROWS:
        raise ValueError(f"a study holds at most {MAX_ROWS:,} runs in all; ask for fewer runs or algorithms")
    return plan


def _at_most(value: Any, name: str, least: int, most: int) -> int:
    if whole_number(value, name, least) > most:
        raise ValueError(f"{name} must be at most {most}")
    return int(value)


def _algorithms(chosen: Sequence[str], stored: Sequence[str]) -> tuple[str, ...]:
    """Built-in ones in the table's order, then plugins by name, which does not depend on what is loaded."""
    for name in chosen:
        if name in TABLE and (refusal := TABLE[name].refusal(is_complex=True)):
            raise ValueError(f"the study's sets are complex. {refusal}")
    built_in = [name for name in runnable() if TABLE[name].origin != "yours"]
    absent = {name for name in stored if name not in TABLE and _PLUGIN_NAME.fullmatch(name)}
    plugins = sorted({*runnable(), *absent} - set(built_in))
    return _among(chosen, (*built_in, *plugins), "algorithm")


def _among(chosen: Sequence[Any], known: tuple[Any, ...], noun: str) -> tuple[Any, ...]:
    choices = ", ".join(map(str, known))
    for name in chosen:
        if name not in known:
            raise ValueError(f"the {noun} {str(name)[:40]!r} is unknown; choose among {choices}")
    if not len(chosen):
        raise ValueError(f"choose at least one {noun} among {choices}")
    return tuple(name for name in known if name in chosen)
