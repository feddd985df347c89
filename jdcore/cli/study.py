"""Run the paper's study."""

import argparse
import sys
from pathlib import Path

from jdcore.algorithms.plugins import INSTALLED
from jdcore.arrays import whole_number
from jdcore.problems.scenarios import SCENARIOS
from jdcore.study.journal import stored_plan
from jdcore.study.plan import DEFAULT_METHODS, LARGEST_N, SIZES, Plan, make_plan, paper_runs, runnable

QUICK_SIZES = (5,)
QUICK_SHARE = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore study`."""
    parser.epilog = "Lists take spaces or commas. If it is stopped, the same command resumes."
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument("--quick", action="store_true", help="a small version: N = 5 and 10 runs")
    for flag, metavar, text in (
        (
            "--algorithms",
            "NAME",
            f"among {', '.join(runnable())} (default: the paper's nine and jdi-basic); a plugin always runs",
        ),
        ("--scenarios", "NAME", f"among {', '.join(SCENARIOS)} (default: all)"),
        ("--sizes", "N", f"matrix sizes from 2 to {LARGEST_N} (default: 5 50)"),
        (
            "--runs",
            "COUNT",
            "problems a scenario: one count, or one a size (default: 200 to N = 10, then 20)",
        ),
    ):
        parser.add_argument(flag, nargs="+", action="extend", metavar=metavar, help=text)
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, default=-1, metavar="COUNT", help="processes (default: one a core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(args: argparse.Namespace) -> int:
    """Run or resume the study, then print the verdicts."""
    from joblib import cpu_count
    from tqdm import tqdm

    from jdcore.study.revisions import outdated_note
    from jdcore.study.runner import run_study
    from jdcore.study.verdicts import judge_all, overview

    plan = _plan(args)
    jobs = cpu_count() if args.jobs == -1 else whole_number(args.jobs, "--jobs", 1)
    bar = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:  # not before the folder is accepted, so that a refusal stands alone
            bar = tqdm(
                desc=f"{'Resuming' if done else 'Running'} {plan.rows():,} runs",
                initial=done,
                total=total,
                bar_format="{l_bar}{bar}| {elapsed}, {remaining} left",
                mininterval=0.2 if sys.stderr.isatty() else 5,
                smoothing=0.02,
            )
        bar.update(done - bar.n)

    try:
        results = run_study(plan, args.out, jobs, args.scheduler, show)
    except KeyboardInterrupt:
        print("\nStopped. The same command resumes from here.", file=sys.stderr)
        raise
    finally:
        if bar is not None:
            bar.close()
    if bar is None:
        print("This study was already complete.")
    rulings = judge_all(results)
    for ruling in rulings:
        if ruling.findings:
            print(f"{ruling.verdict:>29}  {ruling.claim.sentence}")
    print(overview(rulings))
    if note := outdated_note(results):
        print(note)
    print(f"Wrote {args.out / 'report.html'}, with results.csv, curves.csv, timings.csv and results.npz")
    return 0


def _plan(args: argparse.Namespace) -> Plan:
    sizes: tuple[int, ...] = QUICK_SIZES if args.quick else SIZES
    if args.sizes:
        sizes = _numbers(args.sizes, "--sizes")
    share = QUICK_SHARE if args.quick else 1
    algorithms = _words(args.algorithms) if args.algorithms else DEFAULT_METHODS
    stored = stored_plan(args.out)
    return make_plan(
        [*algorithms, *INSTALLED],
        _words(args.scenarios) if args.scenarios else tuple(SCENARIOS),
        sizes,
        _numbers(args.runs, "--runs") if args.runs else [paper_runs(n) // share for n in sizes],
        seed=args.seed,
        stored=stored.algorithms if stored else (),
    )


def _words(values: list[str]) -> list[str]:
    return " ".join(values).lower().replace(",", " ").split()


def _numbers(values: list[str], flag: str) -> tuple[int, ...]:
    try:
        return tuple(int(word) for word in _words(values))
    except ValueError:
        raise ValueError(f"{flag} takes whole numbers, not {' '.join(values)}") from None
