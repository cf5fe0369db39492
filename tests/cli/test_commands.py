import os
import socket

from tests.support.office import Office
from tests.support.process import ServerProcess, is_listening, until


def test_init_makes_a_private_plant_with_a_secret_of_its_own(proofbook, tmp_path):
    for name in ("one", "two"):
        assert proofbook("init", "--data", tmp_path / name).exit_code == 0
    assert len({(tmp_path / name / "keys" / "session.key").read_text() for name in ("one", "two")}) == 2
    assert [path for path in tmp_path.rglob("*") if path.stat().st_mode & 0o077] == []


def test_init_and_demo_leave_an_existing_plant_alone(proofbook, tmp_path):
    proofbook("init", "--data", tmp_path, "--name", "Real mill")
    again, demo = proofbook("init", "--data", tmp_path), proofbook("demo", "--data", tmp_path, "--port", 1)
    assert (again.exit_code, demo.exit_code) == (1, 1)
    assert "already holds the plant “Real mill”" in again.stderr
    assert "holds a real plant" in demo.stderr


def test_bad_options_get_a_plain_message(proofbook, tmp_path):
    (tmp_path / "file").touch()
    assert "is not a time zone" in proofbook("init", "--data", tmp_path, "--time-zone", "Helsinki").stderr
    assert "Not a directory" in proofbook("init", "--data", tmp_path / "file" / "plant").stderr
    assert "holds no plant" in proofbook("serve", "--data", tmp_path, "--host", "127.0.0.1").stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert (
            "it is in use" in proofbook("demo", "--data", tmp_path, "--port", taken.getsockname()[1]).stderr
        )


def test_demo_is_for_this_computer_only_and_says_that_it_is_a_sample(data):
    with ServerProcess(data) as server:
        office = Office(server.url)
        assert office.get("/healthz").response.json() == {"status": "ok"}
        assert office.get("/api/v1/hello", headers={"Host": "mill.example"}).status == 400
        assert office.get("/sign-in", headers={"Host": "mill.example"}).status == 400
        with socket.socket() as probe:
            assert probe.connect_ex(("127.0.0.2", server.port)) != 0
        assert "Sample data" in office.get("/absent").soup.header.get_text()

        # The worker must not outlive its parent, or a stopped server would go on answering.
        os.kill(server.process.pid, 9)
        until(lambda: not is_listening(server.port))
