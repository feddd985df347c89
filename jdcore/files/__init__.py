"""Read matrix sets and recordings from users' files, and write results to bytes."""

from jdcore.files.errors import AmbiguousFile
from jdcore.files.matrices import MatrixSet, load_matrices, load_matrix_set
from jdcore.files.recording import Recording
from jdcore.files.signals import load_signals
from jdcore.files.writers import matrix_csv, problem_file, separation_file, solution_file, spreadsheet_text

__all__ = [
    "AmbiguousFile",
    "MatrixSet",
    "Recording",
    "load_matrices",
    "load_matrix_set",
    "load_signals",
    "matrix_csv",
    "problem_file",
    "separation_file",
    "solution_file",
    "spreadsheet_text",
]
