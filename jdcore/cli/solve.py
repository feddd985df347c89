"""Jointly diagonalize the matrices in a file."""

import argparse

from jdcore.cli.file_options import add_file_arguments, in_folder, plan_files, say, write_files
from jdcore.files.outputs import SOLUTION_FILES, solution_content

CURES = {
    "equal": "Add --weights equal to make all count alike.",
    "leave_out": "A 0 among the --weights leaves a matrix out.",
    "jade": "Add --method jade for the V that holds their eigenvectors.",
    "direct": "Add --method gevd to get it.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore solve`."""
    add_file_arguments(
        parser,
        "a set of matrices: .npy, .npz, .mat, text or .xlsx",
        f"an .npz or .mat file, a .csv file for V alone, or a folder for {', '.join(in_folder(SOLUTION_FILES))}",
    )
    parser.add_argument("--layout", choices=("KNN", "NNK"), help="the axes of an N x N x N stack")
    parser.add_argument("--tol", type=float, default=1e-8, help="stop when V moves less (default: 1e-8)")
    parser.add_argument(
        "--weights", nargs="+", metavar="W", help="one for each matrix, such as 1,1,0.5; or equal, to scale them alike"
    )
    parser.add_argument("--init", choices=("direct",), help="start from the direct solution")


def _weights(words: list[str] | None) -> list[float] | str | None:
    if words is None:
        return None
    if words == ["equal"]:
        return "equal"
    try:
        return [float(word) for word in ",".join(words).split(",") if word.strip()]
    except ValueError:
        raise ValueError(f"--weights takes equal, or one number for each matrix, not {' '.join(words)}") from None


def run(args: argparse.Namespace) -> int:
    """Read, solve, report and write."""
    # Imported here, so that the other commands and --help start quickly.
    import numpy as np

    from jdcore.driver import diagonalize
    from jdcore.files import load_matrix_set
    from jdcore.numerics.leftover import worded
    from jdcore.numerics.metrics import off_diagonal_share, performance_index

    weights = _weights(args.weights)
    plan = plan_files(args, SOLUTION_FILES)
    found = load_matrix_set(
        args.file, variable=args.variable, layout=args.layout, decimal=args.decimal, encoding=args.encoding
    )
    say(found.notes)
    result = diagonalize(found.matrices, args.method, args.max_sweeps, args.tol, args.init, weights=weights)
    warning = worded(result.findings, CURES)
    if result.status == "failed":
        raise ValueError(f"{result.ending} {result.verdict} {warning or 'Try another --method.'}")
    before = off_diagonal_share(np.eye(len(result.V)), found.matrices)
    after = off_diagonal_share(result.V, found.matrices)
    say([f"{args.method}: {result.status}. {result.ending}"])
    worst = f"at most {result.off_diagonal.max():.3g} in any one matrix"
    say([f"Off-diagonal share: {before:.3g} before, {after:.3g} after, and {worst}."])
    say([result.verdict])
    if warning:
        say(["Warning: " + warning])
    if found.mixing is not None:
        say([f"Performance index (PI): {performance_index(result.V @ found.mixing):.3g}"])
    write_files(plan, lambda name: solution_content(name, result.V, found.matrices))
    return 0
