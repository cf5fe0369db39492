"""The real server on a built plant, and a client that adds little time of its own."""

import http.client
import re
import time
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from urllib.parse import urlencode

from proofbook.app import create_app
from proofbook.demo.simulation import SimulatedTablet
from proofbook.storage.database import db
from proofbook.storage.folder import DataFolder
from tests.support.process import ServerProcess

PASSWORD, PIN = "for the benchmark only", "1234"


def say(what, figure, unit, target=None):
    verdict = "" if target is None else f"target {target:g}: {'met' if figure <= target else 'MISSED'}"
    print(f"  {what:<64}{figure:>9.{0 if figure >= 100 else 2}f} {unit:<6}{verdict}", flush=True)


def percentile(values, share):
    return sorted(values)[min(len(values) - 1, round(share * len(values) - 0.5 - 1e-9))]


class Client:
    def __init__(self, port, **headers):
        self.connection, self.headers = http.client.HTTPConnection("127.0.0.1", port, timeout=300), headers

    def ask(self, path, body=None, **headers):
        """The reply's body. `seconds` is then how long it took."""
        start = time.perf_counter()
        for is_last in (False, True):
            try:
                self.connection.request("GET" if body is None else "POST", path, body, self.headers | headers)
                self.reply = self.connection.getresponse()
                break
            # The server closes a connection that has been idle.
            except ConnectionError:
                self.connection.close()
                if is_last:
                    raise
        content, self.seconds = self.reply.read(), time.perf_counter() - start
        assert self.reply.status < 400, (path, self.reply.status, content[-600:])
        if cookie := self.reply.getheader("Set-Cookie"):
            self.headers["Cookie"] = cookie.partition(";")[0]
        return content

    def post_form(self, path, **fields):
        token = re.search(rb'name="csrf_token" value="([^"]+)', self.ask("/sign-in"))[1]
        return self.ask(
            path,
            urlencode({"csrf_token": token, **fields}, doseq=True),
            **{"Content-Type": "application/x-www-form-urlencoded"},
        )


class Served(ExitStack):
    """Also opens the plant in this process, to make records with."""

    def __init__(self, path, *, tags):
        super().__init__()
        self.path, self.tags = path, tags
        self.server = self.enter_context(ServerProcess(path, "serve", "--behind-proxy", is_quiet=True))
        self.app = create_app(DataFolder(path))
        self.enter_context(self.app.app_context())
        self.callback(lambda: (db.session.close(), db.engine.dispose()))
        self.tablet = SimulatedTablet("Bench")

    def api(self, tablet=None):
        headers = {
            "Authorization": f"Bearer {(tablet or self.tablet).token}",
            "Content-Type": "application/json",
            "Accept-Encoding": "gzip",
        }
        return Client(self.server.port, **headers)

    @cached_property
    def office(self):
        client = Client(self.server.port)
        client.post_form("/sign-in", username="office", password=PASSWORD)
        return client

    @property
    def peak_memory_mb(self):
        """Of its largest process. Linux only."""
        pid = self.server.process.pid
        children = [
            child
            for task in Path(f"/proc/{pid}/task").iterdir()
            for child in (task / "children").read_text().split()
        ]
        return (
            max(
                int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{each}/status").read_text())[1])
                for each in (pid, *children)
            )
            / 1000
        )
