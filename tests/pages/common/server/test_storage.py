import os
import subprocess
import sys
import tempfile

import pytest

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


def test_the_quota_counts_whatever_is_in_the_folder_and_a_link_once(tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "_folder", None)  # as in a worker
    monkeypatch.setenv("JDCORE_SERVER_FOLDER", str(tmp_path))
    monkeypatch.setattr(storage, "LIMITS", storage.LIMITS._replace(storage_bytes=3_000_000))
    (tmp_path / "upload").mkdir()
    storage.write(tmp_path / "upload" / "parsed.npy", bytes(2_000_000))
    (tmp_path / "link").hardlink_to(tmp_path / "upload" / "parsed.npy")
    storage.check_room(1_000_000)
    with pytest.raises(ValueError, match="may take 3 MB, and 1 MB is free"):
        storage.write(tmp_path / "sound", bytes(1_000_001))
    assert not (tmp_path / "sound").exists()
