"""The last step of `statistics="auto"` when every output is steady and Gaussian, so that only spectra tell them apart.

Whitening takes the sensors' noise for part of the sources, and such sources give no second clue to correct that.
So the noise is fitted too. The outputs' covariance in frequency band b is modelled as

    S_b = M D_b Mᵀ + λ P,

where M is what is left of the mixing, the diagonal D_b holds the spectra of autoregressions, and P is the pattern
of the noise. Whittle's likelihood of the measured covariances R_b is the mean of log det S_b + trace(S_b⁻¹ R_b).
"""

import numpy as np
from scipy import fft, optimize

from jdcore.arrays import Array
from jdcore.separation.checking.views import power, whitening_filter
from jdcore.separation.whitening import Whitened

BANDS = 100
ORDER = 8
MOST_SOURCES = 24
FEWEST_SAMPLES = 500
# So many standard errors are put down to chance, and a correlation of MISFIT more to the model's low order.
CHANCE = 4
MISFIT = 0.05
MOST_STEPS = 200


def are_resonances(V: Array, signals: Array) -> bool:
    """Whether the outputs are real, and an autoregression leaves only white Gaussian noise of each."""
    count, samples = signals.shape
    if np.iscomplexobj(signals) or count > MOST_SOURCES or samples < max(FEWEST_SAMPLES, 8 * count):
        return False
    error = 1 / np.sqrt(samples)
    for row in V:
        output = row @ signals
        residual = np.convolve(output, _autoregression(output), "valid")
        kurtosis = np.mean(power(residual) ** 2) / np.mean(power(residual)) ** 2
        if not abs(kurtosis - 3) < CHANCE * np.sqrt(24) * error:
            return False
        correlations = fft.irfft(power(fft.rfft(residual)))
        if np.abs(correlations[1:]).max() > (MISFIT + CHANCE * error) * correlations[0]:
            return False
    return True


def _autoregression(output: Array) -> Array:
    """The taper keeps a sharp resonance from being blurred by the ends of the recording."""
    return whitening_filter(output * np.sin(np.linspace(0, np.pi, len(output))) ** 0.5, ORDER)


def fit_resonances(V: Array, white: Whitened) -> Array:
    """Improve a V with unit rows by maximum likelihood. The rows that it returns have any length."""
    count = len(V)
    outputs = V @ white.signals
    bands = np.array_split(fft.dct(outputs, norm="ortho"), BANDS, axis=1)
    measured = np.array([band @ band.T / band.shape[1] for band in bands])
    spectra = np.einsum("bii->bi", measured) + 1e-12
    waves = np.exp(-1j * np.pi * np.outer((np.arange(BANDS) + 0.5) / BANDS, np.arange(ORDER + 1)))
    first_filters = np.array([_autoregression(output) for output in outputs]).T
    first_filters /= np.sqrt(np.mean(power(waves @ first_filters) * spectra, axis=0))

    # Each unknown is measured in units that matter about equally, or the search would take thousands of steps.
    leak_units = 1 / np.sqrt((1 / spectra).T @ spectra / BANDS)
    correlations = np.einsum("bp,bi,bq->ipq", waves.conj(), spectra, waves).real / BANDS
    filter_units = np.linalg.inv(np.linalg.cholesky(correlations + 1e-9 * np.eye(ORDER + 1)))
    noise = white.noise_pattern(V)
    noise /= np.mean(np.sum(np.diag(noise) / spectra, axis=1))

    def mixing(unknowns: Array) -> Array:
        return np.eye(count) + leak_units * unknowns[: count**2].reshape(count, count)

    def cost_and_gradient(unknowns: Array) -> tuple[float, Array]:
        M = mixing(unknowns)
        filters = first_filters + np.einsum("iqp,qi->pi", filter_units, unknowns[count**2 : -1].reshape(-1, count))
        responses = waves @ filters
        D = 1 / power(responses)
        S = (M * D[:, None]) @ M.T + unknowns[-1] * noise
        inverse = np.linalg.inv(S)
        ratio = inverse @ measured
        by_S = (inverse - ratio @ inverse) / BANDS
        by_M = 2 * np.sum(by_S @ M * D[:, None], axis=0)
        by_D = np.sum(M * (by_S @ M), axis=1)
        by_filters = -2 * (waves.T @ (by_D * D * D * responses.conj())).real
        gradient = [leak_units * by_M, np.einsum("iqp,pi->qi", filter_units, by_filters), np.sum(by_S * noise)]
        cost = np.mean(np.linalg.slogdet(S)[1] + np.einsum("bii->b", ratio))
        return float(cost), np.concatenate(gradient, axis=None)

    start = np.zeros(count**2 + first_filters.size + 1)
    bounds = [(None, None)] * (len(start) - 1) + [(0, None)]
    options = {"maxiter": MOST_STEPS, "ftol": 1e-8}
    try:
        best = optimize.minimize(cost_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return np.linalg.solve(mixing(best.x), V) if np.isfinite(best.fun) else V
    except np.linalg.LinAlgError:
        return V
