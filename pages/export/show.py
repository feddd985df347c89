"""The exhibit as one file, with a few mixings computed ahead."""

from collections.abc import Sequence

import numpy as np

from pages.export.single_file import single_file
from pages.show.blends import blended, edge_matrices, pictures
from pages.show.data import STYLES, exhibit_data
from pages.show.sweeps import sweeps

_MIXINGS = 6


def show_file(onward: Sequence[tuple[str, str]] = ()) -> str:
    """`onward` holds the words and the address of each link at its end."""
    data = exhibit_data(_MIXINGS)
    originals = pictures()
    ahead = [sweeps(edge_matrices(blended(np.array(shares), originals))) for shares in data["mixings"]]
    words = "<p>Four pictures are mixed into four blends, and a computer that never saw them takes them apart.</p>"
    data = data | {"ahead": ahead, "onward": onward}
    return single_file("Two minutes", "export/show_file.js", STYLES, data, words, plotly=False)
