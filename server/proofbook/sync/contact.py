"""Comparing a tablet's records with the server's, and noting what it still has out."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import delete, select

from proofbook import clock
from proofbook.accounts.models import Tablet
from proofbook.audit import trail
from proofbook.plant.models import Tag
from proofbook.records.forces import unsigned_drafts
from proofbook.records.format import printable
from proofbook.records.models import DraftReport, Record, Submission
from proofbook.storage.database import db
from proofbook.sync.retention import forgettable


def states_of(held: Sequence[dict[str, str]]) -> list[dict[str, Any]]:
    """Each is answered by name: a tablet must never read silence as good or as bad news."""
    query = select(Submission.name, Submission.sha256, Record.state).outerjoin(Record)
    found: dict[tuple[str, str], str] = {}
    for name, sha256, state in db.session.execute(
        query.where(Submission.sha256.in_({each["sha256"] for each in held}))
    ):
        found[name, sha256] = state or found.get((name, sha256), "quarantined")
    old = forgettable({each["sha256"] for each in held})
    states = ((each, found.get((each["id"], each["sha256"]), "missing")) for each in held)
    return [
        {
            **each,
            "state": state,
            "may_forget": each["sha256"] in old and state not in ("missing", "quarantined"),
        }
        for each, state in states
    ]


@trail.transaction()
def check_in(tablet: Tablet, *, app_version: str, unsent: int, drafts: Sequence[dict[str, Any]]) -> None:
    """Leaves no audit entry: it says where work stands. The forces of its drafts take their channels down."""
    tablet.last_contact_at, tablet.app_version, tablet.unsent = clock.now(), printable(app_version), unsent
    reported_ids = {draft["id"] for draft in drafts}
    # A draft that is gone may be among the unsent records, with its forces still on.
    awaited = [
        each.id
        for each in (unsigned_drafts() if unsent else ())
        if each.tablet_id == tablet.id and each.forces and each.id not in reported_ids
    ]
    db.session.execute(
        delete(DraftReport).where(DraftReport.tablet_id == tablet.id, DraftReport.id.not_in(awaited))
    )
    for draft in {draft["id"]: printable(draft) for draft in drafts}.values():
        if db.session.get(Tag, draft["tag_id"]):
            forces = [{**force, "at": force["at"].isoformat()} for force in draft.pop("forces")]
            db.session.add(DraftReport(tablet_id=tablet.id, forces=forces, **draft))
