"""Every page that links lead to, in both languages."""

import re

import pytest

from proofbook.audit import trail
from scripts.update_messages import messages_in_source, read_finnish
from tests.support.mill import NO, STICKS

HOSTILE = '<script>alert("x")</script>'
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%%")


@pytest.mark.parametrize(
    ("username", "language"),
    [("supervisor2", "fi"), ("admin", "en"), ("engineer", "en"), ("inspector", "fi")],
)
@pytest.mark.history
def test_no_link_is_dead_and_users_text_stays_text(mill, username, language):
    with trail.transaction():
        for tag in map(mill.tag, ("XV-1520", "AT-1601A", "HS-1001")):
            trail.change(None, tag, {"description": HOSTILE})
    mill.test("HS-1001", {"contact/1": NO})
    mill.send(
        mill.run("XV-1520").as_found(STICKS).repair(HOSTILE, ["no-sticking"]).restore(leave_forces_on=True),
        handover=HOSTILE,
    )

    pages = dict(mill.office(username, language).crawl(mill.app))

    assert len(pages) > 25
    assert {path: page.status for path, page in pages.items() if page.status != 200} == {}
    for path, page in pages.items():
        if page.soup.html:
            assert (page.soup.html["lang"], page.soup.select("main script")) == (language, []), path
            assert page.soup.select_one(".sample"), path
    assert HOSTILE in pages["/"].text


def test_every_text_has_its_finnish_with_the_same_placeholders():
    finnish, wanted = read_finnish(), messages_in_source()
    assert {message.id for message in finnish} == {message.id for message in wanted}, "Run ./dev messages."
    for message in (each for each in finnish if each.id):
        for english, text in (
            zip(message.id, message.string, strict=True)
            if message.pluralizable
            else [(message.id, message.string)]
        ):
            assert text, english
            assert sorted(PLACEHOLDER.findall(text)) == sorted(PLACEHOLDER.findall(english)), english


def test_language_follows_the_browser_until_one_is_chosen(mill):
    office = mill.office("engineer", "fi-FI")
    assert "4,32e-3" in office.get("/functions?q=SIF-07").text
    assert "4.32e-3" in office.post("/language", language="en", next="/functions?q=SIF-07").text
    assert "Safety functions" in mill.office("engineer", "fi").get("/functions").text


def test_lists_are_searched_filtered_and_paged(mill):
    with trail.transaction():
        trail.change(None, mill.tag("M-1701"), {"description": "Äänekäs 100% puhallin"})
    office = mill.office("inspector")
    assert [len(office.get(f"/tags?{query}").rows()) for query in ("", "page=2", "page=99", "page=x")] == [
        50,
        10,
        10,
        50,
    ]
    assert [
        len(office.get(f"/tags?q={query}").rows()) for query in ("äänekäs", "%25", "drum+LEVEL", "0048211")
    ] == [1, 1, 3, 1]
    assert [row.split()[0] for row in office.get("/tags?state=overdue").rows()] == ["M-1703", "XV-1420"]
    assert "Nothing matches" in office.get("/tags?q=%00'--").text
