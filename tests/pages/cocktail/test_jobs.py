"""The jobs behind the cocktail and radio pages."""

import pytest

from jdcore.algorithms import TABLE
from pages.cocktail import party
from pages.radio import reception
from pages.radio.constellations import constellations

SCENE = (25, 30, 0)


@pytest.mark.parametrize("method", TABLE)
def test_every_algorithm_is_filmed_or_says_why_not(method):
    if TABLE[method].real_only:
        with pytest.raises(ValueError, match="real numbers only"):
            reception.tune_in(*SCENE, method, "cumulants")
        return
    tuned = reception.tune_in(*SCENE, method, "cumulants")
    frames = constellations(reception.at_antennas(*SCENE), tuned).frames
    assert (frames[0]["name"], frames[-1]["name"]) == ("sweep 0", f"sweep {tuned.unmixing.sweeps}")
    assert len(frames) <= 21


@pytest.mark.parametrize(
    ("alike", "snr_db", "sweep", "said"),
    [
        (0.3, None, 99, "the sounds are apart"),
        (1, None, None, "%. Unmixing magnifies the small differences"),
        (1, 0, None, "still a jumble. The hiss stays"),
    ],
)
def test_the_verdict_follows_the_sound(alike, snr_db, sweep, said):
    mixture = party.Mixture(alike, snr_db)
    apart = party.hear_apart(party.Guests(("train", "tune")), mixture, party.Listening("jade", "lags", sweep))
    assert said in party.verdict(apart, mixture)
    assert apart.unmixing.sweep == apart.unmixing.sweeps
