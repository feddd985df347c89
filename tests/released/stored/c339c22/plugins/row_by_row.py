from itertools import permutations

import numpy as np


def sweeps(matrices):
    V = np.eye(matrices.shape[1], dtype=matrices.dtype)
    both = np.concatenate([matrices, matrices.conj().mT])
    while True:
        for i, j in permutations(range(len(V)), 2):
            images = both @ V[j].conj()
            entries, diagonals = images @ V[i], images @ V[j]
            V[i] -= np.vdot(diagonals, entries) / np.vdot(diagonals, diagonals) * V[j]
        V /= np.linalg.norm(V, axis=1, keepdims=True)
        yield V
