"""The dashboard's entry: `streamlit run app.py`."""

from pages.widgets.shell import navigation, turn

with turn():
    navigation().run()
