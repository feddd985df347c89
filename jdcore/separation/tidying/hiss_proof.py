"""A matrix set that steady white noise does not bias.

Such noise is what a random walk becomes when neighbouring samples are subtracted. It adds to the covariance, but not
to covariances at longer lags, to changes of the covariance over time, or to fourth-order cumulants. A fit on those
alone is less precise than "auto", but it errs only by chance.
"""

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.separation.statistics import covariances_at, cumulants_in_errors, lags_in_errors, strongest_combinations

BLOCKS = 32
# The sensors' own noise, once subtracted from its neighbour, reaches lag 1. Long lags would add mostly chance.
LAGS = np.arange(2, 13)
# The covariance comes first for the methods that invert it, and is too faint to bias the others.
COVARIANCE_WEIGHT = 1e-3
# In a direction that holds only noise, the entries seldom exceed these, in standard errors.
CHANCE_MEAN_SQUARE = 1.5
CHANCE_PEAK = 7


def _in_standard_errors(signals: Array) -> list[Array]:
    """The three kinds of matrices, for whitened signals."""
    samples = signals.shape[1]
    lagged = covariances_at(signals, LAGS)
    blocks = np.array([part @ adjoint(part) for part in np.array_split(signals, BLOCKS, axis=1)]) * BLOCKS / samples
    changes = (blocks - blocks.mean(axis=0)) * np.sqrt(samples / (2 * BLOCKS))
    # Loud moments make the last two err more than their Gaussian standard errors say.
    return [lags_in_errors(lagged, samples), changes / 2, cumulants_in_errors(signals) / 2]


def hiss_proof_matrices(signals: Array) -> Array:
    combinations = strongest_combinations(_in_standard_errors(signals), 2 * len(signals))
    return np.concatenate([COVARIANCE_WEIGHT * np.eye(len(signals))[None], combinations])


def has_only_hiss(signals: Array, *, everywhere: bool) -> bool:
    """Whether some or every direction of whitened signals shows no source: these matrices hold only chance there."""
    matrices = np.concatenate(_in_standard_errors(signals))
    energies, directions = np.linalg.eigh((matrices @ matrices).mean(axis=0) / len(signals))
    pick = -1 if everywhere else 0
    along = directions[:, pick].conj() @ matrices @ directions[:, pick]
    return bool(energies[pick] < CHANCE_MEAN_SQUARE and np.abs(along).max() < CHANCE_PEAK)
