"""`jdcore app --plugin`, on pages that compute in the pool's workers."""

import sys

from playwright.sync_api import expect

PENCIL = """import numpy as np

def sweeps(matrices):
    return np.linalg.inv(np.linalg.eig(matrices[0] @ np.linalg.inv(matrices[1])).eigenvectors)
"""
FAULTY = """def sweeps(matrices):
    yield {}["V"]
"""


def test_a_plugin_runs_on_the_pages_and_its_error_is_one_line(visit, site, finish, tmp_path):
    command = [sys.executable, "-m", "jdcore", "app"]
    for name, source in {"my_pencil.py": PENCIL, "faulty.py": FAULTY}.items():
        (tmp_path / name).write_text(source, encoding="utf-8")
        command += ["--plugin", tmp_path / name]
    url = site.restart([*command, "--port"])

    page = visit("?algorithms=my-pencil&algorithms=faulty", url)
    expect(page.get_by_text("my-pencil solved it").first).to_be_visible()
    expect(page.get_by_text("faulty.py, line 2: KeyError: 'V'").first).to_be_visible()
    assert "Traceback" not in page.content()

    page.goto(url + "data?algorithms=my-pencil")
    expect(page.get_by_text("my-pencil took the off-diagonal share from")).to_be_visible()
