"""Tells the files that an export wrote from a lecturer's own, which it must not replace unasked."""

import hashlib
import re
from pathlib import Path

_SEAL = "<!-- Written by jdcore export, which replaces this file only while it is unchanged: "
# Release 7d50941 sealed nothing, so its files are known by their form.
_UNSEALED = re.compile(
    r"""<!DOCTYPE html>\n<html lang="en">\n<head>\n(<meta .*>\n){3}<title>.* · jdcore</title>\n<link .*>\n"""
    r"<style>\n(?s:.*?)</style>\n</head>\n<body>\n("
    r'<main><p class="jd-opening">.*</p></main>\n(<!-- plotly.*-->\n)?(<script .*</script>\n|\n)+'
    r'<script type="module">\n(import .*\n)+start\(show\);\n</script>'
    r'|<main class="jd-index">\n<h1>See joint diagonalization work</h1>\n<p>In a lesson you .* save it\.</p>\n<ul>\n'
    r'(<li><a href="[^/"]+\.html">[^<]*</a><small>[^<]*</small></li>)?'
    r'(\n<li><a href="[^/"]+\.html">[^<]*</a><small>[^<]*</small></li>)*\n</ul>\n</main>'
    r")\n</body>\n</html>\n"
)


def sealed(page: str) -> str:
    """The page, and then its checksum in a comment."""
    return f"{page}{_SEAL}{hashlib.sha256(page.encode()).hexdigest()[:16]} -->\n"


def is_ours(path: Path) -> bool:
    """Whether an export wrote the file, and nobody has edited it since."""
    try:
        text = path.read_text(encoding="utf-8")  # which undoes any change of its line endings
    except (OSError, UnicodeDecodeError):
        return False
    return text == sealed(text.rpartition(_SEAL)[0]) or bool(_UNSEALED.fullmatch(text))
