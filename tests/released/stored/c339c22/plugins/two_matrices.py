import numpy as np


def sweeps(matrices):
    A = np.linalg.eig(matrices[0] @ np.linalg.inv(matrices[1])).eigenvectors
    return np.linalg.inv(A)
