import os
import subprocess
import sys
import tempfile

from pages.common.server import storage


def test_a_start_removes_what_dead_servers_left_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(storage, "_folder", None)
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as dead:
        pass
    kept = {f"jdcore-server-{os.getppid()}-abcd1234", "jdcore-server-notes", storage.folder().name}
    for name in {*kept, f"jdcore-server-{dead.pid}-abcd1234"}:
        (tmp_path / name / "upload").mkdir(parents=True)
    storage.remove_abandoned()
    assert {path.name for path in tmp_path.iterdir()} == kept
