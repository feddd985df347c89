"""Sentences about the picture that is drawn now."""

from collections.abc import Mapping, Sequence

import numpy as np

from jdcore.demos.two_sources import noise_bias
from jdcore.wording import listed
from pages.pictures.signals.answers import recording_of
from pages.pictures.signals.settings import SignalSettings
from pages.pictures.signals.strips import ALIKE

WHITENED = {"lags": "SOBI", "blocks": "Whiten + JADE", "cumulants": "JADE"}
"""What whitening and then turning is called, by statistic."""
TELLING = {
    ("hums", "lags"): "The hums differ in pitch, so their lagged tables differ",
    ("hums", "blocks"): "Each hum's loudness wavers slowly, so the blocks' tables differ a little",
    ("turns", "blocks"): "The sources are loud at different times, so the blocks' tables differ",
    ("turns", "cumulants"): "A source that swells and fades is more peaked than a Gaussian, which cumulants see",
    ("rattles", "cumulants"): "A rattle is flatter than a Gaussian and a blend of two less so, which cumulants see",
}
_BLIND = {
    "lags": "These sources are white: neither is like its own past, so the lagged tables hold only chance",
    "blocks": "These sources keep one loudness, so the blocks' tables differ only by chance",
    "cumulants": "These sources are Gaussian, so their cumulants hold only chance",
}
_HOPELESS = (
    "Two white Gaussian sources defeat every statistic: whitened, their cloud is round and has no order in time, "
    "so every turn of it is just as independent"
)
_REPAIR = "Specialists repair SOBI by whitening with a combination of the other lags (Belouchrani and Cichocki, 2000)"


def share(crosstalk: float, digits: int = 2) -> str:
    """With digits even far below 0.1 %, since that is where more samples show."""
    digits = digits if crosstalk >= 0.001 else 1
    return f"{np.format_float_positional(100 * crosstalk, digits, fractional=False, trim='-')}\N{NO-BREAK SPACE}%"


def labels(settings: SignalSettings) -> dict[str, str]:
    without_lag_0 = settings.statistics == "lags" and len(set(settings.lags)) > 1
    return {"whitened": WHITENED[settings.statistics], "cjdi": "CJDi without lag 0" if without_lag_0 else "CJDi"}


def is_biased(settings: SignalSettings) -> bool:
    """Whether noise shifts the curve of lag 0 by more than three standard errors of a correlation."""
    return noise_bias(recording_of(settings)) > 3 / np.sqrt(settings.samples)


def sentences(
    settings: SignalSettings, traces: Sequence[Sequence[float]], crosstalk: Mapping[str, float]
) -> tuple[str, str]:
    """What happened, and the small print. `traces` are the strip's."""
    names = labels(settings)
    scores = "crosstalk is " + listed([f"{share(crosstalk[name])} for {names[name]}" for name in names])
    if cause := _why_blind(settings, traces):
        return f"{cause}.", f"Any answer is a matter of luck. This time {scores}."
    if not is_biased(settings):
        told = f"{TELLING[settings.sources, settings.statistics]}: {scores}."
        if settings.snr_db is None:
            return told, "With no sensor noise, whitening does no harm. Add some, and watch the curve of lag 0."
        return told, "This noise shifts the curve of lag 0 hardly more than chance does. Try a larger cond(A)."
    told = f"Noise has moved the curve of lag 0 off the truth, and {names['whitened']} cannot leave it: {scores}."
    if settings.statistics == "blocks":
        return told, "The noise is in every block's table too, so here CJDi is misled as well."
    if settings.statistics == "cumulants":
        return told, "Gaussian noise has no cumulants, so more samples help CJDi, which uses nothing else."
    if len(set(settings.lags)) == 1:
        return told, "One table is not enough, so here CJDi needs lag 0 too, and is misled as well."
    repaired = "which fails with these lags"
    if not np.isnan(crosstalk["repaired"]):
        repaired = f"which gives {share(crosstalk['repaired'])}"
    return told, f"White noise is in no other lag, so more samples help only CJDi. {_REPAIR}, {repaired}."


def _why_blind(settings: SignalSettings, traces: Sequence[Sequence[float]]) -> str:
    if settings.sources == "hisses":
        return _HOPELESS
    if (settings.sources, settings.statistics) not in TELLING:
        return _BLIND[settings.statistics]
    if settings.statistics == "lags" and all(abs(traces[0][lag] - traces[1][lag]) < ALIKE for lag in settings.lags):
        return "Where the autocorrelations meet, a lag's table tells next to nothing that lag 0's did not"
    return ""
