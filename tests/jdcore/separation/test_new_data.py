"""Fewer sources than channels, and a fitted result on new data."""

import numpy as np
import pytest

from benchmarks.untidy import rhythms
from jdcore import separate
from jdcore.cli import main

RNG = np.random.default_rng(0)
SOURCES = np.array([source / source.std() for source in rhythms(RNG, 3)])
MIXING = RNG.standard_normal((12, 3))
DATA = MIXING @ SOURCES + 0.05 * RNG.standard_normal((12, SOURCES.shape[1])) + RNG.uniform(-9, 9, (12, 1))


def likeness(sources, truth):
    return np.abs(np.corrcoef(truth, sources)[: len(truth), len(truth) :])


@pytest.mark.parametrize("statistics", ["lags", "auto"])
def test_the_strongest_directions_hold_the_sources(statistics):
    found = separate(DATA, statistics=statistics, n_sources=3)
    assert (found.unmixing.shape, found.mixing.shape) == ((3, 12), (12, 3))
    assert likeness(found.sources, SOURCES).max(axis=1).min() > 0.995
    assert "strongest 3 of 12" in found.notes[0]


def test_cleaning_keeps_the_directions_that_were_not_separated():
    found = separate(DATA, n_sources=2)
    np.testing.assert_allclose(found.without([]), DATA)
    np.testing.assert_allclose(found.without(1), DATA - np.outer(found.mixing[:, 1], found.sources[1]), atol=1e-9)


def test_asking_for_all_or_more_than_the_rank_changes_nothing():
    np.testing.assert_array_equal(separate(DATA[:4], n_sources=4).sources, separate(DATA[:4]).sources)
    found = separate(MIXING @ SOURCES, n_sources=5)
    assert len(found.sources) == 3
    assert "rank 3" in found.notes[0]


def test_the_limit_on_channels_counts_the_sources():
    wide = RNG.standard_normal((80, 12)) @ DATA[:, :2000]
    assert len(separate(wide, statistics="cumulants", n_sources=3).sources) == 3


def test_new_data_are_separated_and_cleaned_and_not_modified():
    found = separate(DATA[:, :5000], statistics="auto", n_sources=3)
    new, truth = DATA[:, 5000:].copy(), SOURCES[:, 5000:]
    table = likeness(found.transform(new), truth)
    assert table.max(axis=1).min() > 0.995
    cleaned = found.without([table[0].argmax()], data=new)
    assert np.std(cleaned - (new - np.outer(MIXING[:, 0], truth[0]))) < 0.06
    np.testing.assert_array_equal(new, DATA[:, 5000:])
    np.testing.assert_allclose(found.transform(DATA[:, :1]), found.sources[:, :1])


@pytest.mark.parametrize(
    ("new", "cause"),
    [(DATA[:5], "fitted on 12 channels"), (DATA.T, "Transpose"), (DATA * np.nan, "NaN"), (DATA[None], "epochs")],
)
def test_unsuitable_new_data_name_their_cause(new, cause):
    found = separate(DATA[:, :1000], n_sources=3)
    for call in (found.transform, lambda data: found.without(0, data=data)):
        with pytest.raises(ValueError, match=cause):
            call(new)


def test_the_command_takes_a_number_of_sources(tmp_path, capsys):
    np.save(tmp_path / "many.npy", DATA)
    assert main(["separate", str(tmp_path / "many.npy"), "--n-sources", "3", "--out", str(tmp_path / "out.npz")]) == 0
    assert likeness(np.load(tmp_path / "out.npz")["sources"], SOURCES).shape == (3, 3)
    assert main(["separate", str(tmp_path / "many.npy"), "--n-sources", "3", "--room"]) == 1
    assert "--channels" in capsys.readouterr().err
