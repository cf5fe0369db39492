import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import NO_BROWSER, find_chromium
from tests.browser.driver import Chromium
from tests.browser.field_app import FieldApp
from tests.support.process import ServerProcess

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture
def browsers(playwright, tmp_path):
    """Starts browsers, each with a profile of its own. An error in any page fails the test."""
    if not (executable := find_chromium(playwright)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    started = []

    def start(*arguments, **options):
        started.append(
            Chromium(playwright, executable, tmp_path / f"profile-{len(started)}", arguments, **options)
        )
        return started[-1].start()

    yield start
    for browser in started:
        browser.quit()
    errors = [str(error) for browser in started for error in browser.errors]
    assert not errors, "\n".join(errors)


@pytest.fixture
def server(data):
    with ServerProcess(data) as server:
        yield server


@pytest.fixture
def tablets(browsers, server):
    def new(*arguments, url=None, **options):
        pins = {username: pin for username, (_password, pin) in server.sign_ins.items()}
        return FieldApp(browsers(*arguments, **options), url or server.url, pins)

    return new


@pytest.fixture
def app(tablets):
    return tablets().enrol_in_demo().unlock()
