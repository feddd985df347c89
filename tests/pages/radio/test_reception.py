import numpy as np
import pytest

from jdcore.demos.radio import receive
from pages.radio.reception import tune_in


def test_the_shares_are_those_of_the_true_parts():
    scene = receive(spacing_deg=10, snr_db=20)
    unmixing = np.linalg.inv(scene.mixing) + 0.1
    outputs = scene.through(unmixing)
    noise = unmixing @ (scene.sensors - scene.mixing @ scene.sources)
    parts = ((unmixing @ scene.mixing)[:, :, None] * scene.sources).var(axis=2)
    assert outputs.shares[:, :-1] == pytest.approx(parts / parts.sum(axis=1, keepdims=True), abs=0.01)
    assert outputs.shares[:, -1] == pytest.approx(noise.var(axis=1) / outputs.samples.var(axis=1), rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_close_transmitters_are_misread_for_the_magnified_noise(seed):
    verdicts = tune_in(7, 30, seed, "cjdi", "cumulants").verdicts
    assert "Unmixing has magnified the noise" in list(verdicts.values())[-1]


def test_without_noise_only_crosstalk_is_blamed():
    verdicts = tune_in(25, None, 0, "cjdi", "cumulants").verdicts
    assert "crosstalk" in verdicts["sweep 0"] and "noise" not in "".join(verdicts.values())
