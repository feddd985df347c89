"""Each sentence of the picture holds on many seeds."""

import json

import numpy as np
import pytest

from pages.pictures.signals.answers import grid, measured
from pages.pictures.signals.drawing import signals_drawing
from pages.pictures.signals.settings import PAIRS, STATISTICS, SignalSettings
from pages.pictures.signals.words import TELLING, share

CELLS = [(pair, kind) for pair in PAIRS for kind in STATISTICS]
SEEDS = range(100, 130)  # not the grid's own


def crosstalks(seeds=SEEDS, **changes):
    runs = [measured(SignalSettings(seed=seed, **changes)) for seed in seeds]
    return {name: np.array([run[name] for run in runs]) for name in runs[0]}


def words(**changes):
    drawing = signals_drawing(SignalSettings(**changes))
    return f"{drawing['told']} {drawing['smallPrint']}"


@pytest.mark.parametrize(("pair", "kind"), CELLS)
def test_a_statistic_separates_where_the_words_say_so_and_elsewhere_is_luck(pair, kind):
    found = crosstalks(sources=pair, statistics=kind)
    is_luck = "luck" in words(sources=pair, statistics=kind)
    assert is_luck == ((pair, kind) not in TELLING)
    for name in ("whitened", "cjdi"):
        assert np.median(found[name]) > 0.02 if is_luck else np.mean(found[name] < 0.01) >= 0.8


def test_the_grid_agrees_with_the_words():
    cells = grid()
    assert {(pair, kind) for pair, kind in CELLS if cells[pair][kind] < 0.01} == set(TELLING)


def test_without_noise_whitening_does_no_harm():
    found = crosstalks()
    assert "does no harm" in words()
    assert 0.4 < np.median(found["whitened"]) / np.median(found["cjdi"]) < 2.5


@pytest.mark.parametrize(("pair", "kind"), [("hums", "lags"), ("rattles", "cumulants"), ("turns", "cumulants")])
def test_under_noise_more_samples_help_only_cjdi(pair, kind):
    few, many = (crosstalks(SEEDS[:12], sources=pair, statistics=kind, snr_db=10, samples=n) for n in (5000, 100_000))
    assert "off the truth" in words(sources=pair, statistics=kind, snr_db=10)
    assert many["whitened"].min() > 0.6 * np.median(few["whitened"]) > 0.01
    assert np.median(many["cjdi"]) < np.median(few["cjdi"]) / 4
    assert many["cjdi"].max() < many["whitened"].min() / 10


def test_the_specialists_repair_removes_the_bias():
    found = crosstalks(snr_db=10)
    assert f"which gives {share(measured(SignalSettings(snr_db=10))['repaired'])}" in words(snr_db=10)
    assert found["repaired"].max() < found["whitened"].min() / 5


@pytest.mark.parametrize("changes", [{"sources": "turns", "statistics": "blocks"}, {"lags": (6,)}, {"lags": (6, 6)}])
def test_cjdi_is_misled_too_where_its_tables_hold_the_noise(changes):
    assert "misled as well" in words(snr_db=10, **changes)
    assert crosstalks(snr_db=10, **changes)["cjdi"].min() > 0.01


@pytest.mark.parametrize("changes", [{"cond_a": 1, "snr_db": 10}, {"snr_db": 30}])
def test_noise_that_is_said_to_shift_nothing_leaves_sobi_right(changes):
    assert "hardly more than chance" in words(**changes)
    assert crosstalks(**changes)["whitened"].max() < 0.001


def test_a_lag_where_the_autocorrelations_meet_tells_next_to_nothing():
    assert sum("next to nothing" in words(lags=(18,), seed=seed) for seed in SEEDS) > len(SEEDS) / 2
    assert np.median(crosstalks(lags=(18,))["whitened"]) > 50 * np.median(crosstalks(lags=(6,))["whitened"])


@pytest.mark.parametrize(("pair", "kind"), CELLS)
def test_a_drawing_is_small_and_finite_at_the_sliders_ends(pair, kind):
    for changes in ({"samples": 500, "cond_a": 20, "snr_db": 0}, {"samples": 501, "cond_a": 1, "lags": (30,)}):
        drawing = signals_drawing(SignalSettings(pair, kind, **changes))
        assert len(json.dumps(drawing, allow_nan=False)) < 25_000


def test_settings_survive_their_address_and_bad_ones_are_named():
    settings = SignalSettings("turns", "blocks", (18, 2), 12.5, 777, 1.0, 3, 90, 45)
    assert SignalSettings.parse(settings.texts() | {"card": "2"}) == settings
    assert SignalSettings().but(snr_db=10.0).query() == "snr_db=10"
    for name, text in [("lags", "0"), ("lags", ""), ("lags", "1,2,3,4,5"), ("sources", "owls")]:
        with pytest.raises(ValueError, match=f"{name} must be"):
            SignalSettings.parse({name: text})


def test_small_shares_keep_a_digit():
    assert [share(value).split()[0] for value in (0.5, 0.0213, 0.00213, 0.0000213)] == ["50", "2.1", "0.21", "0.002"]
