"""Jointly diagonalize the matrices in a file."""

import argparse
from pathlib import Path

from jdcore.cli.file_options import add_file_arguments, kind_of, plan_outputs, say, write_outputs

_FOLDER = ("solution.npz", "V.csv", "diagonalized.csv")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options of `jdcore solve`."""
    add_file_arguments(
        parser,
        "a set of matrices: .npy, .npz, .mat, text or .xlsx",
        f"an .npz or .mat file, a .csv file for V alone, or a folder for {', '.join(_FOLDER)}",
    )
    parser.add_argument("--layout", choices=("KNN", "NNK"), help="the axes of an N x N x N stack")
    parser.add_argument("--tol", type=float, default=1e-8, help="stop when V moves less (default: 1e-8)")


def run(args: argparse.Namespace) -> int:
    """Read, solve, report and write."""
    # Imported here, so that the other commands and --help start quickly.
    import numpy as np

    from jdcore.arrays import congruence
    from jdcore.driver import diagonalize
    from jdcore.files import load_matrix_set, matrix_csv, solution_file
    from jdcore.files.writers import SOLUTION_KINDS
    from jdcore.numerics.metrics import off_diagonal_share, performance_index

    targets = plan_outputs(args, SOLUTION_KINDS, _FOLDER)
    found = load_matrix_set(
        args.file, variable=args.variable, layout=args.layout, decimal=args.decimal, encoding=args.encoding
    )
    say(found.notes)
    result = diagonalize(found.matrices, args.method, args.max_sweeps, args.tol)
    if result.status == "failed":
        raise ValueError(f"{result.message} Try another --method.")
    before, after = (off_diagonal_share(V, found.matrices) for V in (np.eye(len(result.V)), result.V))
    say([f"{args.method}: {result.status}. {result.message}"])
    say([f"Off-diagonal share: {before:.3g} before, {after:.3g} after."])
    if found.mixing is not None:
        say([f"Performance index (PI): {performance_index(result.V @ found.mixing):.3g}"])

    def content_of(target: Path) -> bytes:
        if target != args.out and target.stem == "diagonalized":
            return matrix_csv(congruence(result.V, found.matrices))
        return solution_file(result.V, found.matrices, kind_of(target))

    write_outputs(targets, content_of)
    return 0
