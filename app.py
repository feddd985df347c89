"""The dashboard's server: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

from pages.lifespan import lifespan

app = st.App(Path(__file__).resolve().parent / "pages" / "main.py", lifespan=lifespan)
