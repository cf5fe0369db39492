"""A tablet's browser with a profile on disk. webkit.py has the same methods for WebKitGTK."""

import os
import signal
from contextlib import suppress

from playwright.sync_api import Error

from tests.browser.chromium import QUIET
from tests.browser.looking import TABLET, faults_of
from tests.support.process import until


class Chromium:
    def __init__(self, playwright, executable, profile, arguments=(), **options):
        self.playwright, self.profile, self.context, self.errors = playwright, profile, None, []
        self.options = {"executable_path": executable, "args": [*QUIET, "--no-proxy-server", *arguments]}
        self.options |= {"viewport": TABLET, "locale": "en-GB", "timezone_id": "America/Chicago", **options}

    def start(self):
        self.context = self.playwright.chromium.launch_persistent_context(self.profile, **self.options)
        self.context.set_default_timeout(30_000)
        self.context.on("weberror", lambda failure: self.errors.append(failure.error))
        self.context.on(
            "console", lambda line: "Content Security Policy" in line.text and self.errors.append(line.text)
        )
        self.page = self.context.pages[0]
        return self

    def quit(self):
        if self.context:
            with suppress(Error):
                self.context.close()
        self.context = None

    def kill(self):
        """Every process of this browser, with no chance to write anything out."""
        session = self.context.browser.new_browser_cdp_session()
        for process in session.send("SystemInfo.getProcessInfo")["processInfo"]:
            with suppress(ProcessLookupError):
                os.kill(process["id"], signal.SIGKILL)
        self.quit()

    def open(self, url):
        self.page.goto(url)

    def find(self, xpath):
        return self.page.locator(f"xpath={xpath}").last

    def click(self, xpath):
        self.find(xpath).click()

    def fill(self, xpath, text):
        self.find(xpath).fill(text)

    def wait(self, xpath):
        self.find(xpath).wait_for()

    def draw(self, xpath, points):
        self.find(xpath).scroll_into_view_if_needed()
        box, mouse = self.find(xpath).bounding_box(), self.page.mouse
        for n, (x, y) in enumerate(points):
            mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
            if n == 0:
                mouse.down()
            self.page.wait_for_timeout(18)
        mouse.up()

    def script(self, expression):
        return self.page.evaluate(expression)

    def until(self, expression):
        until(lambda: self.script(expression))

    def look(self, name):
        self.errors += faults_of(self.page, name)
