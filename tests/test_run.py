"""run.py never deletes a folder that it did not make."""

import pytest

import run


@pytest.fixture(autouse=True)
def root(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ROOT", tmp_path)
    return tmp_path


def make(folder, file_name):
    folder.mkdir()
    (folder / file_name).touch()


@pytest.mark.parametrize(
    ("file_name", "chosen"),
    [
        ("pyvenv.cfg", ".venv-jdcore"),
        ("installed-packages.txt", ".venv-jdcore"),
        (run.MARK, ".venv"),
        ("installed[dev]-0123456789abcdef", ".venv"),
    ],
)
def test_only_our_own_environment_is_used(root, file_name, chosen):
    make(root / ".venv", file_name)
    assert run.choose_environment() == root / chosen


def test_two_environments_of_the_user_stop_the_set_up(root):
    make(root / ".venv", "pyvenv.cfg")
    make(root / ".venv-jdcore", "pyvenv.cfg")
    with pytest.raises(SystemExit, match="Rename one"):
        run.choose_environment()


def test_an_interrupted_set_up_is_taken_up_again(root, monkeypatch):
    def interrupted(folder, **_):
        folder.mkdir()
        raise KeyboardInterrupt

    monkeypatch.setattr(run.venv, "create", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run.create(run.choose_environment())
    assert run.choose_environment() == root / ".venv"
