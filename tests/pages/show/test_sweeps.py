import numpy as np
import pytest
from starlette.datastructures import QueryParams

from jdcore.demos.heartbeats import heartbeats
from pages.show.blends import blended, edge_matrices, mixing, pictures
from pages.show.data import hearts
from pages.show.route import job_for
from pages.show.sweeps import sweeps

ORIGINALS = pictures()


def as_sums(matrices):
    return [int(value) for value in matrices[:, *np.triu_indices(4)].ravel()]


def job_with(sums):
    return job_for(QueryParams({"sums": ",".join(map(str, sums))}))


@pytest.mark.parametrize("seed", range(10))
def test_the_pictures_come_apart_from_the_matrices_of_their_8_bit_blends(seed):
    shares = mixing(seed)
    job = job_with(as_sums(edge_matrices(blended(shares, ORIGINALS))))
    start, *_, end = job.function(*job.args)
    assert start["weights"] == np.eye(4).tolist()
    gains = end["weights"] @ shares
    assert sorted(gains.argmax(axis=1)) == [0, 1, 2, 3]
    assert np.abs(gains - gains.round()).max() < 0.03  # each picture at its own brightness, with no ghost to see
    corners = ~np.eye(4, dtype=bool)
    assert np.array(start["tables"])[:, corners].mean() > 0.7 > 0.1 > np.array(end["tables"])[:, corners].mean()


def test_flat_patches_do_no_harm():
    framed = ORIGINALS.copy()
    framed[:, :216] = 255
    gains = sweeps(edge_matrices(blended(mixing(0), framed)))[-1]["weights"] @ mixing(0)
    assert np.abs(gains - gains.round()).max() < 0.03


@pytest.mark.parametrize("matrices", [np.zeros((64, 4, 4)), np.full((64, 4, 4), 1e6), np.tile(np.eye(4), (64, 1, 1))])
def test_blank_or_equal_blends_get_a_plain_word(matrices):
    with pytest.raises(ValueError, match="too plain, or too alike"):
        sweeps(matrices)


@pytest.mark.parametrize(
    ("sums", "cause"),
    [
        ([], "640 whole numbers"),
        ([1] * 639, "640 whole numbers"),
        ([1] * 641, "640 whole numbers"),
        *(([bad] + [1] * 639, "640 whole numbers") for bad in ("nan", "1.5", "", 10**10, "9" * 5000)),
        ([-5] + [0] * 639, "positive semidefinite"),
        ([1, 9] + [1] * 638, "positive semidefinite"),
    ],
)
def test_the_route_refuses_what_no_picture_sums_to(sums, cause):
    with pytest.raises(ValueError, match=cause):
        job_with(sums)


def test_both_hearts_are_found_and_the_babys_cannot_be_seen_before():
    mother, baby = heartbeats().sources[:2, :1250]
    found = hearts()
    assert np.corrcoef(found["mother"]["trace"], mother)[0, 1] > 0.99
    assert np.corrcoef(found["baby"]["trace"], baby)[0, 1] > 0.99
    assert abs(np.corrcoef(found["sensors"][-1], baby)[0, 1]) < 0.1
    assert [60 / found[who]["seconds"] for who in ("mother", "baby")] == pytest.approx([71, 137], abs=0.5)
