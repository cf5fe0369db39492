import shutil

import pytest
from click.testing import CliRunner
from hypothesis import settings

from proofbook.app import create_app
from proofbook.cli import main
from proofbook.demo.setup import prepare_demo
from proofbook.storage.database import db
from proofbook.storage.folder import DataFolder
from tests.browser.chromium import NO_BROWSER
from tests.support.mill import Mill

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_real_plant(monkeypatch):
    for name in ("PROOFBOOK_DATA", "PROOFBOOK_DATABASE_URL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def sample_plant(tmp_path_factory):
    folder = DataFolder(tmp_path_factory.mktemp("sample") / "plant")
    prepare_demo(folder)
    return folder.path


@pytest.fixture
def data(sample_plant, tmp_path):
    return shutil.copytree(sample_plant, tmp_path / "plant")


@pytest.fixture
def mill(data):
    app = create_app(DataFolder(data))
    with app.app_context():
        mill = Mill(app)
        yield mill
        mill.close()
        db.session.close()
        db.engine.dispose()


@pytest.fixture
def proofbook():
    return lambda *arguments: CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def pytest_terminal_summary(terminalreporter):
    if any(NO_BROWSER in str(report.longrepr) for report in terminalreporter.stats.get("skipped", [])):
        terminalreporter.write_sep("!", red=True, bold=True)
        terminalreporter.write_line(NO_BROWSER, red=True, bold=True)
        terminalreporter.write_sep("!", red=True, bold=True)
