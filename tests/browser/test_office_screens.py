"""One page of each kind in the office: nothing serious from axe, and nothing wider than a phone."""

import pytest

from proofbook.accounts.users import update_user
from proofbook.web.access import ROLES
from tests.browser.office_pages import OfficePages
from tests.support.mill import STICKS
from tests.support.pdf import keep_for_looking


@pytest.mark.history
@pytest.mark.parametrize(("language", "half"), [("en", 0), ("fi", 1)])
def test_every_kind_of_page_is_usable(mill, windows, language, half):
    """Each language takes every other page."""
    user = mill.user("admin")
    update_user(user, user, name=user.name, roles=list(ROLES), is_active=True)
    mill.send(mill.run("XV-1520").as_found(STICKS).restore(leave_forces_on=True), handover="Open")
    reader = mill.office("admin")
    sealed = reader.get(f"/functions/{mill.function('SIF-07').function.id}/verification.pdf").response.content
    keep_for_looking("verification", sealed)
    reader.post("/documents/new", files={"files": ("valve.pdf", sealed)})
    reader.post("/handover/bundle", first_day="2000-01-01", last_day="2000-01-02")
    paths = reader.pages_by_endpoint(mill.app)
    assert len(paths) > 65
    office = OfficePages(windows(), mill.url).sign_in("admin", mill.passwords["admin"])
    if language == "fi":
        office.press("Suomi")
    for endpoint in sorted(paths)[half::2]:
        office.page.goto(mill.url + paths[endpoint])
        office.look(endpoint)
