"""Plotly's script, served from the installed package."""

from pathlib import Path

import plotly
from streamlit.components.v1 import declare_component


def plotly_url() -> str:
    # Declaring a folder as a component has the server serve it, so Plotly's script needs no network.
    library = declare_component("plotly", path=Path(plotly.__file__).parent / "package_data")
    return f"component/{library.name}/plotly.min.js?v={plotly.__version__}"
