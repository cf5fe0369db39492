"""Whether a submission can become a record. What has merely changed meanwhile is flagged, not refused."""

from dataclasses import dataclass

from proofbook.accounts.models import Tablet, User
from proofbook.accounts.tablets import is_signed_by
from proofbook.core.evaluate.items import items_of
from proofbook.core.evaluate.record import rounds_of
from proofbook.core.evaluate.shapes import Procedure
from proofbook.outages.models import WorkItem
from proofbook.plant.models import Device, Tag
from proofbook.plant.settings import current_plant
from proofbook.procedures.library import version_with_hash
from proofbook.procedures.models import ProcedureVersion
from proofbook.records.format import Answer, Content, Payload, Repair, Skip, Unacceptable, read_payload
from proofbook.records.models import Record, Submission
from proofbook.storage.database import db


@dataclass(frozen=True, kw_only=True)
class Admitted:
    submission: Submission
    payload: Payload
    tablet: Tablet
    tag: Tag
    authors: list[User]
    version: ProcedureVersion | None
    work_item: WorkItem | None
    amended: Record | None


def _check_log(content: Content, procedure: Procedure) -> None:
    """The evaluator ignores an answer that belongs to no step, and a reading must never be ignored."""
    items = {item.key: item for item in items_of(procedure, content.tag.parameters)}
    repairs: list[list[str]] = []
    answered = set()
    for n, entry in enumerate(content.entries):
        if isinstance(entry, Repair):
            repairs.append(entry.repeat)
            if not items.keys() >= set(entry.repeat):
                raise Unacceptable("unknown-step", f"entries[{n}]")
        elif isinstance(entry, Answer | Skip):
            item = items.get(entry.item)
            if item is None or entry.round not in rounds_of(item, repairs):
                raise Unacceptable("unknown-step", f"entries[{n}]: {entry.item}")
            if isinstance(entry, Answer):
                if entry.field not in item.fields:
                    raise Unacceptable("unknown-step", f"entries[{n}]: {entry.item} {entry.field}")
                if (entry.item, entry.round, entry.field) in answered and not entry.reason:
                    raise Unacceptable("unexplained-correction", f"entries[{n}]: {entry.item}")
                answered.add((entry.item, entry.round, entry.field))


def _version(content: Content) -> ProcedureVersion | None:
    if content.kind == "failure-report":
        if (
            content.report is None
            or content.procedure
            or any(isinstance(each, Answer) for each in content.entries)
        ):
            raise Unacceptable("unreadable", "A failure report has a report, and no procedure or answers.")
        return None
    if content.procedure is None or content.report:
        raise Unacceptable("unreadable", "A test has a procedure and no report.")
    version = version_with_hash(content.procedure.sha256)
    if version is None:
        raise Unacceptable("unknown-procedure", f"{content.procedure.id} v{content.procedure.version}")
    _check_log(content, version.definition)
    return version


def _authors(content: Content) -> list[User]:
    users = {author: db.session.get(User, author) for author in sorted(content.authors)}
    if unknown := [content.people.get(author, author) for author, user in users.items() if user is None]:
        raise Unacceptable("unknown-user", ", ".join(unknown))
    return [user for user in users.values() if user]


def _amended(content: Content, version: ProcedureVersion | None) -> Record | None:
    if content.amends is None:
        return None
    amended = db.session.get(Record, content.amends.id)
    is_alike = amended is None or (amended.tag_id, amended.version) == (content.tag.id, version)
    if not is_alike or content.id in (content.amends.id, amended and amended.original_id):
        raise Unacceptable("wrong-original", content.amends.id)
    return amended


def admit(submission: Submission) -> Admitted:
    tablet = db.session.get(Tablet, submission.tablet_id)
    if tablet is None:
        raise Unacceptable("unknown-tablet")
    if not is_signed_by(tablet.public_key, submission.signed, submission.signature):
        raise Unacceptable("bad-signature")
    payload = read_payload(submission.signed)
    content = payload.content
    if content.plant != current_plant().id:
        raise Unacceptable("other-plant", content.tag.name)
    if (content.id, content.tablet) != (submission.name, tablet.id):
        raise Unacceptable("unreadable", "The record names another id or tablet than it was sent with.")
    if db.session.get(Record, content.id):
        raise Unacceptable("id-clash", content.tag.name)
    device = db.session.get(Device, content.tag.device.id)
    if device is None or device.tag_id != content.tag.id:
        raise Unacceptable("unknown-tag", content.tag.name)
    version = _version(content)
    # A work item that a restore has lost leaves an unplanned test.
    item = db.session.get(WorkItem, content.work_item) if content.work_item else None
    is_its_item = (
        item and version and (item.tag_id, item.procedure_id) == (device.tag_id, version.procedure_id)
    )
    return Admitted(
        submission=submission,
        payload=payload,
        tablet=tablet,
        tag=device.tag,
        authors=_authors(content),
        version=version,
        work_item=item if is_its_item else None,
        amended=_amended(content, version),
    )
