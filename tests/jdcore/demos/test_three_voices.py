import numpy as np
import pytest

import jdcore
from jdcore.demos.three_voices import WINDOW, record, snapshots, three_voices


def test_the_voices_snapshots_round_to_diagonal_ones_wherever_the_window_is():
    taken = np.rint(snapshots(three_voices()))
    assert not taken[:, ~np.eye(3, dtype=bool)].any()
    assert taken.diagonal(axis1=1, axis2=2).min() >= 1


def test_a_snapshot_is_the_average_product_inside_the_window():
    first, _, third = voices = three_voices()
    assert snapshots(voices)[0, 0, 2] == pytest.approx(np.mean(first[:WINDOW] * third[:WINDOW]))
    assert snapshots(voices)[-1, 2, 2] == pytest.approx(np.mean(third[-WINDOW:] ** 2))


def test_the_recordings_snapshots_are_enough_to_unmix_them():
    mixing = np.random.default_rng(0).standard_normal((3, 3))
    V = jdcore.diagonalize(snapshots(record(three_voices(), mixing))).V
    assert jdcore.performance_index(V @ mixing) < 1e-3
