"""What `separate` promises about its result, and about recordings that are not clean."""

import numpy as np
import pytest
from scipy.signal import lfilter

from jdcore.separation import STATISTICS, separate

ROUNDINGS = {
    "none": lambda x: x,
    "float32": lambda x: x.astype(np.float32),
    "float32, then volts": lambda x: x.astype(np.float32).astype(float) * 1.1e-6,
    "float32 with offset": lambda x: (x + 1e4).astype(np.float32),
    "1 decimal": lambda x: x.round(1),
    "3 decimals": lambda x: x.round(3),
    "5 decimals": lambda x: x.round(5),
    "4 significant digits": lambda x: np.char.mod("%.4g", x).astype(float),
    "int16": lambda x: np.rint(x * 100).astype(np.int16),
    "converter steps": lambda x: np.rint(x / 0.0123456789) * 0.0123456789 + 0.7,
}


def recording(count=4, samples=3000, seed=0):
    rng = np.random.default_rng(seed)
    poles = np.linspace(-0.8, 0.8, count)
    sources = np.array([lfilter([1], [1, pole], rng.laplace(size=samples)) for pole in poles])
    rotation = np.linalg.qr(rng.standard_normal((count, count)))[0]
    return rotation * rng.uniform(1, 3, count) @ sources, sources


def recovered(found, sources):
    """The correlation of the worst-recovered source with its best output."""
    return np.abs(np.corrcoef(sources, found.sources)[: len(sources), len(sources) :]).max(axis=1).min()


@pytest.mark.parametrize("statistics", STATISTICS)
@pytest.mark.parametrize("phases", [1.0, np.exp(1j * np.arange(4))[:, None]])
def test_the_fields_fit_together_and_the_input_is_untouched(statistics, phases):
    data = recording()[0] * phases + 5
    before, sweeps = data.copy(), []
    found = separate(data, statistics=statistics, keep_history=True, on_sweep=sweeps.append)
    np.testing.assert_array_equal(data, before)
    centred = data - data.mean(axis=1, keepdims=True)
    np.testing.assert_allclose(found.sources, found.unmixing @ centred, atol=1e-10)
    np.testing.assert_allclose(found.sources.std(axis=1), 1)
    np.testing.assert_allclose(np.cov(found.whitening @ centred, bias=True), np.eye(4), atol=1e-10)
    assert sweeps == list(range(len(found.history)))
    assert np.allclose(found.history[-1], found.unmixing) == (statistics != "auto")
    np.testing.assert_allclose(found.mixing @ found.sources + found.means, data, atol=1e-10)
    assert separate(data, statistics=statistics).history == ()


@pytest.mark.parametrize("statistics", STATISTICS)
@pytest.mark.parametrize("units", [[1e-6, 1, 1e6, 3], [1e-200, 1e200, 1, 1]])
def test_units_and_offsets_change_nothing(statistics, units):
    data, _ = recording()
    changed = (data + np.array([[1e6], [-40], [0], [3]])) * np.array(units)[:, None]
    expected = separate(data, statistics=statistics).sources
    np.testing.assert_allclose(separate(changed, statistics=statistics).sources, expected, atol=1e-5)


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("seed", range(3))
def test_rank_is_found_through_rounding(rounding, seed):
    store = ROUNDINGS[rounding]
    data, sources = recording(5, 1000, seed)
    assert len(separate(store(data), max_sweeps=0).sources) == 5
    referenced = separate(store(data - data.mean(axis=0)), max_sweeps=0)
    assert referenced.unmixing.shape == (4, 5)
    assert "rank 4" in referenced.notes[0]
    tall = separate(store(np.random.default_rng(seed).standard_normal((8, 3)) @ sources[::2]))
    assert len(tall.sources) == 3
    assert recovered(tall, sources[::2]) > 0.98


@pytest.mark.parametrize("statistics", STATISTICS)
def test_flat_and_duplicate_channels_are_named(statistics):
    data, sources = recording()
    flat = np.full(data.shape[1], 0.1)
    found = separate(np.vstack([flat, data, 7 - 1e6 * data[1], 0 * flat]), statistics=statistics)
    assert [note[:31] for note in found.notes] == [
        "Channel 1 is flat and was left ",
        "Channel 7 is flat and was left ",
        "Channel 6 duplicates channel 3,",
        "The 7 channels have rank 4: som",
    ]
    assert recovered(found, sources) > 0.97


def test_an_average_reference_computed_in_single_precision():
    data, _ = recording(64)
    offsets = np.random.default_rng(0).normal(0, 200, (64, 1))
    raw = (data + offsets + 50 * data[0]).astype(np.float32)
    assert len(separate(raw, max_sweeps=0).sources) == 64
    assert len(separate(raw - raw.mean(axis=0), max_sweeps=0).sources) == 63


@pytest.mark.parametrize(("offset", "precision"), [(1e5, np.float32), (1e5, float), (3e9, float)])
def test_a_huge_offset_hides_no_source(offset, precision):
    _, sources = recording(2)
    data = ([[1, 1], [1, 1.2]] @ sources + offset).astype(precision)
    assert recovered(separate(data), sources) > 0.99


def test_a_faint_source_is_not_taken_for_rounding():
    _, sources = recording(3)
    mixing = np.random.default_rng(1).standard_normal((3, 3)) * [1, 1, 1e-5]
    assert recovered(separate(mixing @ sources), sources) > 0.99


def test_a_few_exact_levels_are_not_taken_for_rounding():
    sources = np.random.default_rng(0).choice([-1, 1], (2, 2000))
    assert recovered(separate([[10, 9], [9, 10]] @ sources, statistics="cumulants"), sources) > 0.99


@pytest.mark.parametrize("statistics", STATISTICS)
def test_mono_saved_as_stereo_gives_its_one_source(statistics):
    _, sources = recording()
    found = separate(sources[[0, 0]], "pham", statistics, keep_history=True)
    assert found.sources.shape == (1, 3000)
    assert recovered(found, sources[:1]) == pytest.approx(1)
    assert "rank 1" in found.notes[-1]


@pytest.mark.parametrize("statistics", STATISTICS)
def test_tiny_and_spiky_records_give_finite_sources(statistics):
    rng = np.random.default_rng(0)
    for samples in (16, 17, 33, 101):
        for data in (rng.standard_normal((3, samples)), np.eye(3, samples), np.eye(3, samples)[:, ::-1]):
            found = separate(data, statistics=statistics)
            np.testing.assert_allclose(found.sources.std(axis=1), [1, 1, 1])


@pytest.mark.parametrize("value", [np.nan, np.inf, np.ma.masked])
def test_missing_values_are_refused_with_their_position(value):
    data = np.ma.array(recording()[0])
    data[2, 41] = value
    with pytest.raises(ValueError, match="Channel 3, sample 42"):
        separate(data if value is np.ma.masked else data.data, tidy=value is np.inf)


@pytest.mark.parametrize("statistics", ["lags", "auto"])
@pytest.mark.parametrize("rows", [slice(None), 2])
def test_missing_values_are_a_gap_and_nothing_is_invented_there(rows, statistics):
    data, sources = recording()
    data[rows, 500:750] = np.nan
    found = separate(data, statistics=statistics, rate=250)
    assert found.bad_stretches == ((500, 750),)
    assert found.notes[0].startswith("Values are missing at samples 501 to 750 (2 to 3 s).")
    assert not found.sources[:, 500:750].any()
    sources[:, 500:750] = 0
    assert recovered(found, sources) > 0.97
    np.testing.assert_allclose(found.transform(data), found.sources, atol=1e-9)
    np.testing.assert_array_equal(found.without(0)[:, 500:750], data[:, 500:750])
    np.testing.assert_array_equal(np.isnan(found.without(0)), np.isnan(data))


def test_a_channel_that_is_nearly_all_missing_is_refused_by_name():
    data, _ = recording()
    data[0, 3] = data[2, 100:] = np.nan
    with pytest.raises(ValueError, match=r'Channel "C3", sample 101 .* only 99 samples are complete'):
        separate(data, names=["Fp1", "Fp2", "C3", "C4"])


def test_notes_use_the_names_of_the_channels():
    data = recording()[0] + 500
    data[1, 500:750] = 0
    data = np.vstack([data, 2 * data[0], np.ones(3000)])
    names = ["Fp1", "Fp2", "C3", "C4", "channel 7", "Oz"]
    notes = " ".join(separate(data, names=names).notes)
    for words in ('Channel "Fp2" alone', 'Channel "Oz" is flat', 'Channel 7 duplicates channel "Fp1"'):
        assert words in notes
    with pytest.raises(ValueError, match="each of the 6 channels"):
        separate(data, names=names[1:])


@pytest.mark.parametrize("statistics", STATISTICS)
@pytest.mark.parametrize(("method", "phase"), [("cjdi", 1), ("pham", 1j)])
def test_every_matrix_has_a_name_of_its_own(statistics, method, phase):
    for samples in (17, 101, 3000):
        data = recording(samples=samples)[0] + phase * recording(samples=samples, seed=1)[0]
        found = separate(data, method, statistics, max_sweeps=1, refine=False)
        assert len(set(found.matrix_names)) == len(found.matrix_names) == len(found.matrices)


def test_a_matrix_is_named_by_its_true_lag():
    noises = np.random.default_rng(0).standard_normal((2, 5000))
    found = separate(noises + np.roll(noises, 7, axis=1))
    assert found.matrix_names[1 + np.einsum("kii->k", found.matrices[1:]).argmax()] == "lag 7"


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.ones((100, 3)), {}, "wrong way round"),
        (np.ones((9, 3, 100)), {}, r"epochs.*np\.concatenate\(data, axis=1\)"),
        ([np.ones((3, 100)), np.ones((3, 90))], {}, r"epochs.*np\.concatenate\(data, axis=1\)"),
        (np.ones((3, 100)), {"n_sources": 4}, "3 channels cannot give 4"),
        (np.ones((3, 100)), {"n_sources": 0}, "n_sources"),
        (np.ones((3, 100)), {"n_sources": 1.5}, "n_sources"),
        (np.ones((3, 100)), {"rate": -1}, "sample rate"),
        (np.ones(100), {}, "two or more channels"),
        (np.ones((1, 100)), {}, "two or more channels"),
        (np.ones((2, 0)), {}, "too few"),
        (np.ones((3, 8)), {}, "too few"),
        (np.ones((3, 100)), {}, "Every channel is flat"),
        ([[1, 2], [3]], {}, "equal length"),
        ([["1", "2"], ["3", "4"]], {}, "table of numbers"),
        (np.ones((3, 100)), {"statistics": "lag"}, "lags, blocks, cumulants"),
        (np.ones((3, 100)), {"method": "sobi"}, "unknown method"),
        (np.ones((100, 300)), {"statistics": "cumulants"}, "limit is 72. Use lags or blocks"),
    ],
)
def test_bad_input_names_its_cause(data, options, message):
    with pytest.raises(ValueError, match=message):
        separate(data, **options)
