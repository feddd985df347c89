"""The order in which a sweep visits its pairs.

Rotations that share no row commute, so the paper's row-by-row order gives the same result when a band of rows is
taken wave by wave, a wave being the pairs with one value of i + j. The steps of a wave do not wait for each other,
so they are solved as one vector, and the band stays in the cache while the other rows stream past once.
"""

from jdcore.kernels import inlined

BAND = 8


@inlined
def waves(band: int, n: int) -> tuple[int, int]:
    """The range of i + j over the pairs i < j whose i is in the band that starts at row `band`."""
    return 2 * band + 1, min(band + BAND, n) + n - 1


@inlined
def rows(band: int, wave: int, n: int) -> tuple[int, int]:
    """The range of i in one wave."""
    return max(band, wave - n + 1), min(band + BAND, (wave + 1) // 2)
