"""Forces and bypasses that are still on."""

from dataclasses import dataclass
from datetime import datetime

from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.audit.trail import Actor
from proofbook.errors import Conflict
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Force
from proofbook.records.format import ForceChange
from proofbook.records.models import DraftReport, Record
from proofbook.storage.database import db


def note_forces(actor: Actor, record: Record) -> None:
    content = record.content
    latest = {entry.force: entry for entry in content.entries if isinstance(entry, ForceChange)}
    if not latest or record.state == "superseded":
        return
    in_line = select(Force).join(Record).where(Record.original_id == record.original_id)
    known = db.session.scalars(in_line.where(Force.tag_id == record.tag_id)).all()
    for key, entry in latest.items():
        earlier = [force for force in known if force.key == key]
        if entry.on and not any(force.on_at == entry.at for force in earlier):
            force = Force(
                tag=record.tag,
                record=record,
                key=key,
                kind=entry.kind,
                description=entry.text,
                user_name=db.session.get_one(User, entry.by).name,
                on_at=entry.at,
                handover=content.signature.handover or "",
            )
            trail.add(actor, force)
        elif not entry.on:
            for force in earlier:
                trail.change(actor, force, {"cleared_at": force.cleared_at or clock.now()}, action="cleared")


@trail.transaction()
def clear(actor: User, force: Force, *, reason: str) -> None:
    actor.require("supervisor")
    if force.cleared_at:
        raise Conflict(_("This has already been logged off."), code="already-cleared")
    trail.change(actor, force, {"cleared_at": clock.now()}, action="cleared", reason=reason)


@dataclass(frozen=True, kw_only=True)
class ForceOn:
    """`handed_over` is None for one in a test that is still in progress."""

    tag: Tag
    kind: str
    description: str
    user_name: str
    on_at: datetime
    handed_over: Force | None


def unsigned_drafts() -> list[DraftReport]:
    query = select(DraftReport).where(
        DraftReport.id.not_in(select(Record.id).where(Record.id == DraftReport.id))
    )
    return list(db.session.scalars(query.options(joinedload(DraftReport.tag))))


def forces_on() -> list[ForceOn]:
    handed_over = db.session.scalars(
        select(Force).where(Force.cleared_at.is_(None)).options(joinedload(Force.tag))
    )
    found = [
        ForceOn(
            tag=force.tag,
            kind=force.kind,
            description=force.description,
            user_name=force.user_name,
            on_at=force.on_at,
            handed_over=force,
        )
        for force in handed_over
    ]
    found += [
        ForceOn(
            tag=draft.tag,
            kind=force["kind"],
            description=force["text"],
            user_name=force["user_name"],
            on_at=datetime.fromisoformat(force["at"]),
            handed_over=None,
        )
        for draft in unsigned_drafts()
        for force in draft.forces
    ]
    return sorted(found, key=lambda force: force.on_at)
