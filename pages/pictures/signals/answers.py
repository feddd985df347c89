"""What the two approaches make of a recording."""

from functools import lru_cache

import numpy as np

from jdcore.arrays import Array
from jdcore.demos import two_sources
from jdcore.demos.two_sources import Recording
from jdcore.driver import diagonalize
from jdcore.landscape import impurity
from pages.pictures.signals.settings import PAIRS, STATISTICS, SignalSettings

GRID_SEEDS = 15
_record = lru_cache(maxsize=2)(two_sources.record)  # a dragged lag asks for the same recording again and again


def recording_of(settings: SignalSettings) -> Recording:
    return _record(settings.sources, settings.samples, settings.cond_a, settings.snr_db, settings.seed)


def unmixers(settings: SignalSettings) -> dict[str, Array]:
    """V by approach. "whitened" whitens by lag 0 and then turns, and "cjdi" does without lag 0 if it can."""
    heard = recording_of(settings).heard
    at_lag_0 = two_sources.lagged(heard, [0])
    matrices = two_sources.matrices_of(heard, settings.statistics, settings.lags)
    found = {
        "whitened": two_sources.whiten_and_turn(at_lag_0[0], matrices),
        "cjdi": diagonalize(matrices if len(matrices) > 1 else np.concatenate([at_lag_0, matrices])).V,
    }
    return found


def measured(settings: SignalSettings) -> dict[str, float]:
    """The crosstalk of the worse output, by approach."""
    mixing = recording_of(settings).mixing
    return {"repaired": np.nan} | {name: impurity(V, mixing) for name, V in unmixers(settings).items()}


def grid() -> dict[str, dict[str, float]]:
    """By pair and statistic, the median crosstalk after whitening and turning. One recording could be lucky."""

    def median(settings: SignalSettings) -> float:
        return float(np.median([measured(settings.but(seed=seed))["whitened"] for seed in range(GRID_SEEDS)]))

    return {pair: {kind: median(SignalSettings(pair, kind)) for kind in STATISTICS} for pair in PAIRS}
