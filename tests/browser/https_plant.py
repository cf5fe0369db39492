"""`proofbook serve` under a name that is not localhost, and browsers that really trust its authority."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.process import ServerProcess

NAME = "proofbook.test"
# localhost always counts as secure, which would hide every fault of trust.
TEST_NAMES_ON_LOOPBACK = "--host-resolver-rules=MAP *.test 127.0.0.1"


def trusting(authority, home):
    """The environment of a browser whose user has installed `authority`."""
    if sys.platform != "linux" or not shutil.which("certutil"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "This needs Linux and certutil (libnss3-tools)."
        )
    store = home / ".pki" / "nssdb"
    if not store.exists():
        store.mkdir(parents=True)
        for command in (["-N", "--empty-password"], ["-A", "-t", "C,,", "-n", "plant", "-i", authority]):
            subprocess.run(["certutil", "-d", f"sql:{store}", *command], check=True)
    return {**os.environ, "HOME": str(home)}


class HttpsPlant(ServerProcess):
    def __init__(self, data, browsers, folder, *arguments):
        super().__init__(data, "serve", "--host", "127.0.0.1", "--name", NAME, *arguments)
        self.url, self.authority = f"https://{NAME}:{self.port}", data / "keys" / "authority.crt"
        self._browsers, self._home = browsers, folder / "home"

    def browser(self, *arguments, **options):
        environment = trusting(self.authority, self._home)
        return self._browsers(TEST_NAMES_ON_LOOPBACK, *arguments, env=environment, **options)

    def untrusting_browser(self):
        return self._browsers(TEST_NAMES_ON_LOOPBACK)

    @property
    def set_up_link(self):
        return next(word for word in self.output.split() if "/set-up/" in word)
