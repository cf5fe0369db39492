"""A test made outside Proofbook, entered from its certificate or its paper form. From then on it is like any record."""

import hashlib
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

import msgspec
from flask_babel import gettext as _

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.core.evaluate.shapes import PASSING, Results
from proofbook.errors import BadInput, Conflict
from proofbook.plant.lookup import require_channel
from proofbook.plant.models import Tag
from proofbook.plant.plans import require_applicable
from proofbook.plant.register import device_on, pinned
from proofbook.plant.settings import current_plant, start_of
from proofbook.procedures.library import current_versions
from proofbook.records import filing
from proofbook.records.admission import Admitted, known_tags
from proofbook.records.documents import Attachment, Document
from proofbook.records.format import FORMAT, OutsideTest, read_payload
from proofbook.records.models import Received, Record, store
from proofbook.storage.database import db, exists, new_id
from proofbook.web.access import PLANNERS


def _check(tag: Tag, test: OutsideTest) -> None:
    if (test.as_found == "fail" or test.as_left == "fail") != bool(test.failures):
        raise BadInput(
            _("A failed test needs its failure, and a failure needs a result of fail."), field="mode-1"
        )
    if test.as_found == "fail" and test.as_left in PASSING and not test.repair:
        raise BadInput(_("Say what was repaired."), field="repair")
    if test.as_found == "incomplete" and test.as_left in PASSING:
        raise BadInput(
            _("A test that was incomplete as found cannot pass as left. Enter the retest by itself."),
            field="as_left",
        )
    for n, failure in enumerate(test.failures, 1):
        require_channel(tag, failure.channel, field=f"channel-{n}")


def _signed(
    actor: User, tag: Tag, procedure_id: str, test: OutsideTest, *, is_of_new_device: bool | None
) -> tuple[str, bytes]:
    version, now, record_id = current_versions()[procedure_id], clock.now(), new_id()
    content: dict[str, Any] = {
        **dict.fromkeys(("tablet", "event", "amends", "work_item", "report", "shown")),
        "format": FORMAT,
        "id": record_id,
        "kind": "outside-test",
        "plant": current_plant().id,
        "app_version": "office",
        "counter": 0,
        "tag": pinned(
            tag,
            device_on(
                tag,
                test.tested_on,
                field="tested_on",
                has_failed=test.as_found == "fail" and not is_of_new_device,
            ),
        ),
        "procedure": {"id": procedure_id, "version": version.version, "sha256": version.sha256},
        "outside": test,
        "people": {actor.id: actor.name},
        "entries": [],
        "signature": {"by": actor.id, "at": now, "meaning": "entered", "strokes": [], "handover": None},
        "clock": {"server_time": now, "tablet_time": now},
    }
    return record_id, msgspec.json.encode(content)


def _noon(day: date) -> datetime:
    return min(start_of(day) + timedelta(hours=12), clock.now())


@trail.transaction()
def enter(
    actor: User,
    tag: Tag,
    procedure_id: str,
    test: OutsideTest,
    documents: Sequence[Document],
    *,
    is_of_new_device: bool | None = None,
) -> Record:
    """Its failures count at once, and its pass when somebody else has approved it."""
    actor.require(*PLANNERS)
    require_applicable(procedure_id, tag.device.type)
    _check(tag, test)
    is_same = (
        Record.tag_id == tag.id,
        Record.procedure_id == procedure_id,
        Record.tablet_id.is_(None),
        Record.state != "rejected",
    )
    if exists(
        Attachment.document_id.in_([each.id for each in documents]),
        Attachment.record_id == Record.id,
        *is_same,
    ):
        raise Conflict(
            _("This document has already been entered as this test of %(tag)s.", tag=tag.name),
            code="already-entered",
        )
    record_id, signed = _signed(actor, tag, procedure_id, test, is_of_new_device=is_of_new_device)
    submission = Received(
        id=new_id(),
        tablet_id="",
        name=record_id,
        sha256=hashlib.sha256(signed).hexdigest(),
        signed=signed,
        signature=b"",
        received_at=clock.now(),
    )
    store([submission])
    version = current_versions()[procedure_id]
    admitted = Admitted(
        submission=submission,
        payload=read_payload(signed),
        tablet=None,
        tag=known_tags([tag.id])[tag.id],
        authors=[actor],
        version=version,
        work_item=None,
        amended=None,
    )
    results = results_of(test, is_always_partial=version.definition.get("partial", False))
    flags = [
        "outside",
        *(["failure"] if test.failures else []),
        *(each for each in ("incomplete", "deviation") if each in (test.as_found, test.as_left)),
    ]
    filing.file_records(
        actor, [filing.arrival_of(admitted, results, flags, span=(_noon(test.tested_on),) * 2)]
    )
    record = db.session.get_one(Record, record_id)
    for document in documents:
        trail.add(actor, Attachment(document=document, record=record))
    return record


def results_of(test: OutsideTest, *, is_always_partial: bool) -> Results:
    return {
        "as_found": test.as_found,
        "as_left": test.as_left,
        "items": [],
        "findings": [
            {"mode": each.mode, "class": each.failure_class, "channel": each.channel, "items": []}
            for each in test.failures
        ],
        "forces_on": [],
        "is_partial": test.is_partial or is_always_partial,
    }
