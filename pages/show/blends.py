"""The exhibit's pictures, their blends, and the small matrices that sum the blends up. blends.js does the same."""

from pathlib import Path

import numpy as np
from PIL import Image

from jdcore.arrays import Array

FOLDER = Path(__file__).with_name("pictures")
PICTURES = [FOLDER / f"{name}.webp" for name in ("fox", "balloons", "sunflower", "toucan")]
SIDE = 576
"""Of a picture, in pixels."""
PATCHES = 8
"""Across and down."""


def pictures() -> Array:
    """Shape (4, SIDE, SIDE, 3), from 0 to 255."""
    return np.array([Image.open(path).convert("RGB") for path in PICTURES], dtype=float)


def mixing(seed: int) -> Array:
    """Each row holds one blend's shares of the four pictures. No picture has half of a blend."""
    rng = np.random.default_rng(seed)
    while True:
        shares = rng.dirichlet([7] * 4, size=4)
        # Unmixing magnifies the blends' rounding to 8 bits, by up to the condition number.
        if shares.max() < 0.45 and np.linalg.cond(shares) < 12:
            return shares


def blended(shares: Array, originals: Array) -> Array:
    """Rounded to 8 bits, as a screen shows them."""
    return np.rint(np.tensordot(shares, originals, 1))


def edge_matrices(images: Array) -> Array:
    """For each patch, the summed products of the images' edges: shape (PATCHES², N, N).

    Pictures are correlated, but their edges hardly are, and blending acts on edges as it does on pixels. An edge is
    the difference between a pixel and its neighbour to the left or above, within the patch, in one colour.
    """
    count, side = len(images), images.shape[1] // PATCHES
    patches = images.reshape(count, PATCHES, side, PATCHES, side, 3).transpose(1, 3, 0, 2, 4, 5)
    both_ways = (np.diff(patches, axis=axis).reshape(PATCHES**2, count, -1) for axis in (3, 4))
    across, down = (edges @ edges.transpose(0, 2, 1) for edges in both_ways)
    return across + down
