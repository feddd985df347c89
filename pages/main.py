"""The navigation. Streamlit runs this script for every visitor, and it runs the page that the URL names."""

import streamlit as st

from pages.common import shell
from pages.common.server.page_run import page_run

PAGES = {
    "": [
        st.Page("playground/page.py", title="Playground", url_path="playground", default=True),
        st.Page("tour/page.py", title="Tour", url_path="tour"),
    ],
    "Learn": [
        st.Page("show/page.py", title="Two minutes", url_path="show"),
        st.Page("landscape/page.py", title="Landscape", url_path="landscape"),
        st.Page("signals/page.py", title="Signals", url_path="signals"),
        st.Page("lessons/page.py", title="Lessons", url_path="lessons"),
        st.Page("inside/page.py", title="Inside CJDi", url_path="inside"),
    ],
    "Unmix": [
        st.Page("cocktail/page.py", title="Cocktail party", url_path="cocktail"),
        st.Page("radio/page.py", title="Radio", url_path="radio"),
        st.Page("data/page.py", title="Your data", url_path="data"),
    ],
    "Look up": [
        st.Page("paper/page.py", title="The paper", url_path="paper"),
        st.Page("reference/algorithms_page.py", title="Algorithms", url_path="algorithms"),
        st.Page("reference/glossary_page.py", title="Glossary", url_path="glossary"),
    ],
}

with page_run():
    page = st.navigation(PAGES, position="top")
    shell.open_page(page.url_path, page.title)
    page.run()
    shell.remember_address()
