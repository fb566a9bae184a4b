"""The guard of conftest.py. Every attempt here is aimed at a server of the test's own."""

import contextlib
import socket
import subprocess
import sys

import pytest


@pytest.fixture
def port():
    """Of a server that must never be reached."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_an_attempt_is_refused_and_noted_though_its_error_is_swallowed(port, network_attempts):
    with socket.socket() as client, contextlib.suppress(OSError):
        client.connect(("127.0.0.1", port))
    assert str(port) in network_attempts()


@pytest.mark.parametrize(
    "command",
    [
        [sys.executable, "-c", "import socket; socket.create_connection(('127.0.0.1', {}))"],
        ["Rscript", "-e", "options(timeout = 5); readLines('http://127.0.0.1:{}')"],
    ],
    ids=["Python", "R"],
)
def test_so_is_that_of_a_child(command, port, network_attempts):
    assert subprocess.run([*command[:-1], command[-1].format(port)], capture_output=True).returncode != 0
    assert str(port) in network_attempts()
