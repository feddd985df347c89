"""A matrix set that steady white noise does not bias, and a second opinion on an unmixing that rests on it.

Such noise is what a random walk becomes when neighbouring samples are subtracted. It adds to the covariance, but not
to covariances at longer lags, to changes of the covariance over time, or to fourth-order cumulants. A fit on those
alone is less precise than "auto", but it errs only by chance, and two halves of the data show by how much.
"""

from typing import NamedTuple

import numpy as np

from jdcore.arrays import Array, adjoint
from jdcore.driver import diagonalize
from jdcore.separation.checking.views import power
from jdcore.separation.refining.refinement import unit_rows
from jdcore.separation.statistics import (
    Estimator,
    combination_names,
    covariances_at,
    cumulants_in_errors,
    lags_in_errors,
    strongest_combinations,
)
from jdcore.separation.whitening import Whitened

BLOCKS = 32
# The sensors' own noise, once subtracted from its neighbour, reaches lag 1. Long lags would add mostly chance.
LAGS = np.arange(2, 13)
# The covariance comes first for the methods that invert it, and is too faint to bias the others.
COVARIANCE_WEIGHT = 1e-3
# In a direction that holds only noise, the entries seldom exceed these, in standard errors.
CHANCE_MEAN_SQUARE = 1.5
CHANCE_PEAK = 7
# Leaks, as shares of power: 25 dB and 20 dB.
SLIGHT = 0.003
PRECISE = 0.01


def _in_standard_errors(signals: Array) -> list[Array]:
    """The three kinds of matrices, for whitened signals."""
    samples = signals.shape[1]
    lagged = covariances_at(signals, LAGS)
    blocks = np.array([block @ adjoint(block) / block.shape[1] for block in np.array_split(signals, BLOCKS, axis=1)])
    changes = (blocks - blocks.mean(axis=0)) * np.sqrt(samples / (2 * BLOCKS))
    # Loud moments make the last two err more than their Gaussian standard errors say.
    return [lags_in_errors(lagged, samples), changes / 2, cumulants_in_errors(signals) / 2]


def hiss_proof_matrices(signals: Array) -> Array:
    combinations = strongest_combinations(_in_standard_errors(signals), 2 * len(signals))
    return np.concatenate([COVARIANCE_WEIGHT * np.eye(len(signals))[None], combinations])


def has_only_hiss_somewhere(signals: Array) -> bool:
    """Whether some direction of whitened signals shows no source: these matrices hold only chance there."""
    matrices = np.concatenate(_in_standard_errors(signals))
    energies, directions = np.linalg.eigh((matrices @ matrices).mean(axis=0) / len(signals))
    along_the_weakest = directions[:, 0].conj() @ matrices @ directions[:, 0]
    return bool(energies[0] < CHANCE_MEAN_SQUARE and np.abs(along_the_weakest).max() < CHANCE_PEAK)


HISS_PROOF = Estimator(hiss_proof_matrices, combination_names, 512, "Statistics that steady white noise does not bias.")


class SecondOpinion(NamedTuple):
    mixing: Array
    """From its outputs, at unit variance, to the channels."""
    doubt: float
    """The leaks of all outputs together when one half of the data is judged by the other: four times its own."""

    def confirms(self, unmixing: Array) -> bool:
        """Whether another unmixing differs from this one by no more than chance explains."""
        return bool(_leak_shares(unmixing @ self.mixing).sum() <= max(self.doubt / 2, SLIGHT))

    def refutes(self, unmixing: Array) -> bool:
        """Whether this one is precise, and finds most outputs of another unmixing mixed."""
        is_mixed = _leak_shares(unmixing @ self.mixing) > 4 * max(self.doubt, SLIGHT)
        return self.doubt < PRECISE and bool(is_mixed.mean() > 0.5)


def second_opinion(white: Whitened) -> SecondOpinion:
    whole, first, second = (
        unit_rows(diagonalize(hiss_proof_matrices(part), tol=1e-4).V)
        for part in (white.signals, *np.array_split(white.signals, 2, axis=1))
    )
    mixing = white.scales * (white.loadings @ np.linalg.pinv(whole))
    return SecondOpinion(mixing, float(_leak_shares(first @ np.linalg.pinv(second)).sum()))


def _leak_shares(weights: Array) -> Array:
    """For each row, the share of its power that is not in its largest entry."""
    parts = power(weights)
    return 1 - parts.max(axis=1) / parts.sum(axis=1)
