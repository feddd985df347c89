"""A class's vote on a lesson's questions: the lecturer's panel, the phones' page, and the tallies between them."""

from pathlib import Path

PANEL_STYLE = Path(__file__).with_name("panel.css").read_text(encoding="utf-8")
"""The style of `panel.js`, for the page that shows it."""
