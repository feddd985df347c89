"""The phones' page. It is one small response, with its style and script inside and no Streamlit."""

from html import escape
from pathlib import Path

from starlette.responses import HTMLResponse

_STYLE = Path(__file__).with_name("phone.css").read_text(encoding="utf-8")
_SCRIPT = Path(__file__).with_name("phone.js").read_text(encoding="utf-8")
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Vote</title>
<link rel="icon" href="data:,">
<style>{style}</style>
<main>{body}</main>
</html>"""
_BALLOT = """<h1 aria-live="polite">Joining the class…</h1>
<div id="answers" role="group" aria-label="Answers"></div>
<p id="status" role="status"></p>
<noscript>Voting needs JavaScript. Switch it on, and reload this page.</noscript>
<footer>No name is asked for or kept.</footer>
<script type="module">{script}</script>"""
_CODE_FORM = """<h1><label for="code">Type the code that is on the projector</label></h1>
<form action="{action}">
<input id="code" name="code" required autofocus autocapitalize="characters" autocomplete="off" spellcheck="false">
<button>Join</button>
</form>
<p role="alert">{problem}</p>"""


def ballot() -> HTMLResponse:
    """The page that follows the lecturer's question."""
    return HTMLResponse(_PAGE.format(style=_STYLE, body=_BALLOT.format(script=_SCRIPT)))


def code_form(action: str, problem: str = "") -> HTMLResponse:
    """The page for a phone that has no code, or a wrong one. `action` is the relative address of `/vote`."""
    body = _CODE_FORM.format(action=action, problem=escape(problem))
    return HTMLResponse(_PAGE.format(style=_STYLE, body=body), 404 if problem else 200)
