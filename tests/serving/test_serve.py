"""`proofbook serve`, seen by a client that checks certificates strictly."""

import os
import re
import signal
import socket
import ssl
import sys
from datetime import timedelta
from pathlib import Path

import pytest
from cryptography import x509

from proofbook import clock
from proofbook.serving.authority import Authority
from proofbook.storage.folder import DataFolder
from tests.support.process import ServerProcess, free_port, until

NAME = "proofbook.test"
LOOPBACK = ("--host", "127.0.0.1")


def get(server, authority, path="/healthz", name=NAME):
    """The status, and the certificate that the server showed."""
    context = ssl.create_default_context(cafile=authority.path)
    context.verify_flags |= ssl.VERIFY_X509_STRICT
    with (
        socket.create_connection(("127.0.0.1", server.port), timeout=60) as plain,
        context.wrap_socket(plain, server_hostname=name) as secure,
    ):
        shown = x509.load_der_x509_certificate(secure.getpeercert(binary_form=True))
        secure.sendall(f"GET {path} HTTP/1.1\r\nHost: {name}\r\nConnection: close\r\n\r\n".encode())
        return int(secure.recv(100).split()[1]), shown


def issue(folder, *, days_ago=0):
    authority = Authority(DataFolder(folder))
    with clock.fixed_at(clock.now() - timedelta(days=days_ago)):
        if not authority.path.exists():
            authority.create(plant_name="Mill", names=[NAME])
        authority.server.certificate.unlink(missing_ok=True)
        authority.renew_if_due()
    return authority


def test_https_needs_no_set_up_and_its_certificate_is_short_enough_for_apple(data):
    with ServerProcess(data, "serve", *LOOPBACK) as server:
        authority = Authority(DataFolder(data))
        assert get(server, authority, name="127.0.0.1")[0] == 200
        status, shown = get(server, authority, name="localhost")
    assert status == 200
    assert shown.not_valid_after_utc - shown.not_valid_before_utc < timedelta(days=825)
    assert "/set-up/" not in server.output
    assert {path.stat().st_mode & 0o077 for path in data.glob("keys/*.key")} == {0}


@pytest.mark.skipif(sys.platform != "linux", reason="Finds the server's worker through /proc.")
def test_certificate_is_renewed_at_start_and_while_running_under_the_same_authority(data):
    authority = issue(data, days_ago=400)
    trusted, in_a_year = authority.path.read_bytes(), clock.now() + timedelta(days=365)
    with ServerProcess(data, "serve", *LOOPBACK, "--name", NAME) as server:
        first = get(server, authority)[1]
        assert first.not_valid_after_utc > in_a_year

        # The weekly change of worker, brought forward.
        issue(data, days_ago=380)
        pid = server.process.pid
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            if b"resource_tracker" not in Path(f"/proc/{child}/cmdline").read_bytes():
                os.kill(int(child), signal.SIGKILL)

        def renewed():
            try:
                return (shown := get(server, authority)[1]) != first and shown
            except OSError:
                return None

        assert until(renewed).not_valid_after_utc > in_a_year
    assert authority.path.read_bytes() == trusted


def test_plants_own_certificate_is_served_and_no_authority_is_made(data, tmp_path):
    its = issue(tmp_path / "it")
    own = ("--cert", its.server.certificate, "--key", its.server.key)
    with ServerProcess(data, "serve", *LOOPBACK, *own) as server:
        assert get(server, its, "/tablet")[0] == 200
        assert get(server, its, "/tablet/proofbook-authority.crt")[0] == 404
    assert f"https://{NAME}:{server.port}/tablet" in server.output
    assert not (data / "keys" / "authority.crt").exists()


def test_name_beyond_the_authority_takes_a_new_authority(data, proofbook):
    authority = issue(data)
    refused = proofbook("serve", "--data", data, *LOOPBACK, "--port", free_port(), "--name", "moved.test")
    assert refused.exit_code != 0
    assert "but not moved.test. Start once with --new-authority" in refused.output

    with ServerProcess(data, "serve", *LOOPBACK, "--name", "moved.test", "--new-authority") as server:
        assert get(server, authority, name="moved.test")[0] == 200
        with pytest.raises(ssl.SSLCertVerificationError):
            get(server, authority, name=NAME)


def test_what_cannot_be_served_is_refused_in_one_plain_message(data, proofbook, tmp_path):
    one, other, old = issue(tmp_path / "1"), issue(tmp_path / "2"), issue(tmp_path / "3", days_ago=400)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for arguments, words in (
            (("--port", taken.getsockname()[1]), "it is in use"),
            (("--name", "https://proofbook.test"), "is not a host name"),
            (("--cert", one.server.certificate), "go together"),
            (
                ("--cert", one.server.certificate, "--key", other.server.key),
                "are not a PEM certificate and its",
            ),
            (("--cert", old.server.certificate, "--key", old.server.key), r"expired on \d{4}-"),
        ):
            result = proofbook("serve", "--data", data, *LOOPBACK, "--port", free_port(), *arguments)
            assert result.exit_code != 0
            assert re.search(words, result.output)
