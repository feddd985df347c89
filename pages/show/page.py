"""Two minutes for a passer-by. The browser draws the exhibit, over the whole window."""

from pages.common import scripts
from pages.show.data import STYLES, exhibit_data

scripts.mount("show/show_host.js", "show", exhibit_data(mixings=40), css=scripts.styles(STYLES))
