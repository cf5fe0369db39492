"""Dangerous failures that tablets report from unsigned work.

They take their channels down. Only a signed record counts in a failure rate, or calls a partner.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.end_to_end import tags_that_failed
from proofbook.core.failures import DANGEROUS, class_by_direction
from proofbook.errors import Conflict
from proofbook.plant.models import Tag
from proofbook.records.findings import findings_in
from proofbook.records.forces import IS_UNSIGNED
from proofbook.records.models import DraftReport, Record
from proofbook.records.revealing import trip_direction_of
from proofbook.storage.database import db
from proofbook.web.labels import label


def _already_signed(amends_id: str | None) -> set[tuple[str, str, str, int | None]]:
    """An amendment begins with the findings of its original, which count by themselves."""
    original = db.session.get(Record, amends_id) if amends_id else None
    if original is None:
        return set()
    own = findings_in(original.content, original.results)
    signed: set[tuple[str, str, str, int | None]] = {
        (original.tag_id, each["mode"], each["class"], each["channel"]) for each in own
    }
    if original.version and original.results:
        listed = tags_that_failed(
            original.version.definition, original.content.tag.parameters, original.results
        )
        signed.update((tag_id, mode, "dangerous-undetected", None) for tag_id, mode in listed.items())
    return signed


def dangerous_among(
    findings: Sequence[dict[str, Any]], tested: Tag, *, amends_id: str | None
) -> list[dict[str, Any]]:
    """Those of a draft's findings that will take a channel down once signed, as `DraftReport` keeps them."""
    signed = _already_signed(amends_id)
    found = []
    for finding in findings:
        tag = db.session.get(Tag, finding.get("tag_id", tested.id))
        mode = finding["mode"]
        channel = finding["channel"]
        if tag is None or (tag.id, mode, finding["failure_class"], channel) in signed:
            continue
        failure_class = class_by_direction(
            mode, finding["failure_class"], found_by="test", trip_direction=trip_direction_of(tag)
        )
        # A channel that the tag has lost since could be any of those that it has now.
        if channel and channel > len(tag.parameters.get("channels", ())):
            channel = None
        if failure_class in DANGEROUS:
            found.append({"tag_id": tag.id, "mode": mode, "channel": channel})
    return found


@dataclass(frozen=True, kw_only=True)
class UnsignedFailure:
    """`tag` is the draft's own, or one that a test of a whole function lists."""

    draft: DraftReport
    tag: Tag
    mode: str
    channel: int | None

    @property
    def words(self) -> str:
        names = {
            "tag": f"{self.tag.name} {self.tag.channel_name(self.channel)}".strip(),
            "tablet": self.draft.tablet.name,
            "mode": label(self.mode, "mode").lower(),
        }
        if self.draft.steps:
            return _("%(tag)s has failed in an unsigned test on %(tablet)s: %(mode)s.", **names)
        return _("%(tag)s has failed, says an unsigned failure report on %(tablet)s: %(mode)s.", **names)


def _failures_in(draft: DraftReport) -> list[UnsignedFailure]:
    return [
        UnsignedFailure(
            draft=draft,
            tag=db.session.get_one(Tag, each["tag_id"]),
            mode=each["mode"],
            channel=each["channel"],
        )
        for each in draft.failures or ()
    ]


def unsigned_failures() -> list[UnsignedFailure]:
    query = (
        select(DraftReport)
        .where(IS_UNSIGNED, DraftReport.failures.is_not(None))
        .options(joinedload(DraftReport.tag), joinedload(DraftReport.tablet))
        .order_by(DraftReport.id)
    )
    found = (each for draft in db.session.scalars(query) for each in _failures_in(draft))
    return sorted(found, key=lambda each: each.tag.name)


@trail.transaction()
def log_off(actor: User, draft: DraftReport, *, reason: str) -> None:
    """For a tablet that is lost or out of reach. If it reports them again, they count again."""
    actor.require("supervisor")
    if not draft.failures:
        raise Conflict(_("This has already been logged off."), code="already-cleared")
    for each in _failures_in(draft):
        note = f"{draft.tablet.name}: {each.mode} {each.tag.channel_name(each.channel)}".strip()
        trail.log(actor, "cleared", each.tag, before={"note": note}, reason=reason)
    draft.failures = None
