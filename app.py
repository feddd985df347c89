"""The dashboard's entry: `streamlit run app.py`."""

from pages.widgets.shell import navigation, remember_address, turn

with turn():
    navigation().run()
    remember_address()
