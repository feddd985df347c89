"""The dashboard's entry: `streamlit run app.py`."""

from pages.widgets.shell import navigation

navigation().run()
