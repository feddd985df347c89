"""`jdcore app`, and the library's exports."""

import socket

import pytest

import jdcore
from jdcore.cli import app, main


def test_serving_a_room_prints_the_address_a_code_and_a_warning(monkeypatch, capsys):
    monkeypatch.setattr(app, "network_addresses", lambda: ["192.0.2.7"])
    app.announce("0.0.0.0", 8600)
    printed = capsys.readouterr().out
    assert "http://192.0.2.7:8600" in printed
    assert "Anyone on this network can open it" in printed
    assert len(printed.splitlines()) > 15
    app.announce("127.0.0.1", 8600)
    assert "Anyone" not in capsys.readouterr().out


def test_a_taken_port_is_one_clear_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--port", str(taken.getsockname()[1])]) == 1
    assert capsys.readouterr().err.startswith("jdcore: cannot listen")


def test_an_unknown_command_is_one_clear_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["dance"])
    assert len(capsys.readouterr().err.splitlines()) == 1


def test_every_exported_name_exists():
    assert all(getattr(jdcore, name) for name in jdcore.__all__)
