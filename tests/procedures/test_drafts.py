"""A plant's own procedures, from the editor to the tablets."""

import pytest

from proofbook.accounts.users import update_user
from proofbook.errors import Conflict, NotAllowed
from proofbook.procedures import drafts, library
from proofbook.procedures.files import parse_procedure


def pulled(mill):
    return {
        (each["definition"]["id"], each["definition"]["version"])
        for each in mill.api("GET", "pull").json()["procedures"]
    }


def next_version(minutes=99):
    source = library.current_versions()["motor-trip"].source
    return drafts.with_line(drafts.with_line(source, "version", 3), "minutes", minutes)


def test_tablets_get_a_version_only_once_a_supervisor_has_seen_the_changes_and_approved(mill):
    engineer, supervisor = mill.office("engineer"), mill.office("supervisor2")
    editor = engineer.get(f"/procedures/new?from={library.current_versions()['motor-trip'].id}")
    saved = engineer.post(
        "/procedures/new", source=editor.value("source").replace("minutes: 25", "minutes: 40")
    )
    assert ("motor-trip", 3) not in pulled(mill)
    path = saved.url.removeprefix(mill.url)
    page = supervisor.get(path)
    assert all(line in page.text for line in ("-minutes: 25", "+minutes: 40"))
    assert (
        "password is wrong"
        in supervisor.post(path, sha256_seen=page.value("sha256_seen"), password="guess").text
    )
    supervisor.post(path, sha256_seen=page.value("sha256_seen"), password=supervisor.password)
    assert {("motor-trip", 2), ("motor-trip", 3)} <= pulled(mill)


def test_mistake_is_shown_by_line_and_the_text_is_kept(mill):
    source = next_version().replace("on_no: fail", "on_no: maybe")
    line = source[: source.index("maybe")].count("\n") + 1
    page = mill.office("engineer").post("/procedures/new", source=source)
    assert page.soup.select_one("[data-line]")["data-line"] == str(line)
    assert page.value("source") == source.strip()
    assert len(drafts.versions_of("motor-trip")) == 1


def test_uploaded_file_opens_in_the_editor_whatever_its_encoding(mill):
    files = {"file": ("oma.yaml", next_version().encode("utf-16"))}
    assert (
        mill.office("engineer").post("/procedures/upload", files=files).value("source")
        == next_version().strip()
    )


def test_author_cannot_approve_and_nobody_approves_what_they_did_not_see(mill):
    author = mill.user("engineer")
    update_user(
        mill.user("admin"), author, name=author.name, roles=["engineer", "supervisor"], is_active=True
    )
    draft = drafts.save_draft(author, None, next_version())
    seen = draft.sha256
    with pytest.raises(NotAllowed):
        drafts.approve(author, draft, sha256_seen=seen)
    drafts.save_draft(author, draft, next_version(5))
    with pytest.raises(Conflict):
        drafts.approve(mill.user("supervisor2"), draft, sha256_seen=seen)
    drafts.approve(mill.user("supervisor2"), draft, sha256_seen=draft.sha256)
    with pytest.raises(Conflict):
        drafts.save_draft(author, draft, next_version(6))


def test_upgrade_never_alters_a_version_in_use(mill, monkeypatch):
    in_use = library.current_versions()["motor-trip"].sha256
    shipped = [next_version(), drafts.with_line(next_version(), "id", "brand-new")]
    monkeypatch.setattr(
        library, "built_in_procedures", lambda: [parse_procedure(each, name="new") for each in shipped]
    )
    library.install_built_ins()
    assert library.current_versions()["motor-trip"].sha256 == in_use
    assert "brand-new" in library.current_versions()
