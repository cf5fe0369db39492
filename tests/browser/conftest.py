import os

import pytest
from playwright.sync_api import expect, sync_playwright
from sqlalchemy import select

from proofbook.accounts.models import Tablet
from proofbook.accounts.tablets import issue_code
from proofbook.records.models import Record
from proofbook.storage.database import db
from tests.browser.chromium import NO_BROWSER, find_chromium
from tests.browser.driver import ARGUMENTS, Chromium, Window
from tests.browser.field_app import FieldApp
from tests.browser.https_plant import HttpsPlant
from tests.browser.office_pages import OfficePages
from tests.support.process import ServerProcess
from tests.support.proxy import Proxy

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="module")
def executable(playwright):
    if not (found := find_chromium(playwright)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    return found


@pytest.fixture(scope="module")
def shared_browser(playwright, executable):
    with playwright.chromium.launch(executable_path=executable, args=ARGUMENTS) as browser:
        yield browser


@pytest.fixture
def started():
    """The test's browsers. An error in any of their pages fails it."""
    started = []
    yield started
    for browser in started:
        browser.quit()
    errors = [str(error) for browser in started for error in browser.errors]
    assert not errors, "\n".join(errors)


@pytest.fixture
def browsers(playwright, executable, started, tmp_path):
    """Starts browsers, each with a profile of its own."""

    def start(*arguments, **options):
        started.append(
            Chromium(playwright, executable, tmp_path / f"profile-{len(started)}", arguments, **options)
        )
        return started[-1].start()

    return start


@pytest.fixture
def windows(shared_browser, started):
    def start(**options):
        started.append(Window(shared_browser, **options))
        return started[-1].start()

    return start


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


@pytest.fixture
def network(mill):
    """The way from tablets to `mill`, which starts much sooner than `server`."""
    with Proxy(mill.url) as proxy:
        yield proxy


@pytest.fixture
def enrolled(mill, network):
    """Makes an enrolled, unlocked tablet of a browser or a window."""

    def enrol(browser):
        code = issue_code(mill.user("admin"), name="Boiler tablet")
        return FieldApp(browser, network.url, mill.pins).enrol(code).unlock()

    return enrol


@pytest.fixture
def tablet(enrolled, windows):
    return enrolled(windows())


@pytest.fixture
def clocked_tablet(enrolled, windows):
    """Its `page.clock` can be moved."""
    window = windows()
    window.context.clock.install()
    return enrolled(window)


@pytest.fixture
def office(mill, windows):
    return OfficePages(windows(), mill.url).sign_in("supervisor2", mill.passwords["supervisor2"])


@pytest.fixture
def arrived(mill):
    """The records that came from browsers, in the order of signing."""

    def read():
        db.session.rollback()
        query = select(Record).join(Tablet, Tablet.id == Record.tablet_id)
        return db.session.scalars(query.where(Tablet.name == "Boiler tablet").order_by(Record.counter)).all()

    return read


@pytest.fixture
def https_plant(data, browsers, tmp_path):
    """`proofbook serve` on the sample plant. Override `data` to serve another."""
    with HttpsPlant(data, browsers, tmp_path) as plant:
        yield plant
