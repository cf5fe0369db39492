"""The real `proofbook` command as a server that a test can stop, kill and start again."""

import os
import queue
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing

from tests.support import databases


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "This never came true."
        time.sleep(0.05)
    return result


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class ServerProcess:
    def __init__(
        self, data, *arguments, command=(sys.executable, "-m", "proofbook"), is_quiet=False, **options
    ):
        self.data, self.port, self.is_quiet = data, free_port(), is_quiet
        self.command = [*command, *(arguments or ["demo"]), "--data", str(data), "--port", str(self.port)]
        self.url = f"http://localhost:{self.port}"
        database = databases.environment_for(data) if arguments else {}
        self.options, self.process, self.output = {"env": os.environ | database, **options}, None, ""

    def start(self):
        self.process = subprocess.Popen(
            self.command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            **self.options,
        )
        chunks = queue.Queue()
        threading.Thread(target=self._read, args=(self.process.stdout, chunks), daemon=True).start()
        self.output = ""
        while "  Office " not in self.output:
            chunk = chunks.get(timeout=120)
            assert chunk, f"The server ended, saying: {self.output}"
            self.output += chunk
        return self

    def _read(self, pipe, chunks):
        with pipe:
            while chunk := pipe.read1():
                chunks.put(chunk.decode())
                if not self.is_quiet:
                    sys.stderr.write(chunk.decode())
        chunks.put("")

    def kill(self):
        """As a power cut would."""
        if self.process:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None
            until(lambda: not is_listening(self.port))

    def __enter__(self):
        return self.start()

    def __exit__(self, *_problem):
        self.kill()

    @property
    def sign_ins(self):
        """What the demo printed: each username's password and PIN."""
        rows = re.findall(r"^  (\w+) +(\w{4}-\w{4}-\w{4}) *(\d*)$", self.output, re.MULTILINE)
        return {username: (password, pin) for username, password, pin in rows}

    def query(self, sql, *values):
        with closing(sqlite3.connect(self.data / "proofbook.db", timeout=30)) as connection:
            return connection.execute(sql, values).fetchall()
