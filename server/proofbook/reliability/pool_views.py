"""The office's pages for pools and their failure rates."""

from collections import defaultdict

from flask import Blueprint, abort, render_template
from flask_babel import gettext as _
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from proofbook.plant.models import Device
from proofbook.records.failure_models import Failure
from proofbook.reliability.picture import current_picture
from proofbook.reliability.study_report import evidence_part
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.listing import Filter, list_rows

pages = Blueprint("pools", __name__, url_prefix="/pools")


@pages.get("")
@allow(*READERS)
def index() -> str:
    evidence = {
        "failures": (_("With dangerous failures"), lambda state: state.evidence.failures),
        "refuted": (_("Design rate refuted"), lambda state: state.evidence.is_refuted),
    }
    listing = list_rows(
        sorted(current_picture().pools.values(), key=lambda state: -state.evidence.failures),
        search=lambda state: state.name,
        filters=[Filter("evidence", _("Evidence"), evidence)],
    )
    return render_template("reliability/pools.html", listing=listing)


@pages.get("/<pool_id>")
@allow(*READERS)
def show(pool_id: str) -> str:
    picture = current_picture()
    state, tags = picture.pools.get(pool_id) or abort(404), picture.calculator.tags
    services = sorted(state.services, key=lambda each: (-each.failures, tags[each.tag_id].name))
    listing = list_rows(services, search=lambda each: tags[each.tag_id].name)
    shown = [each.device_id for each in listing.rows]
    failures = defaultdict(list)
    hidden = select(Failure).where(
        Failure.device_id.in_(shown), Failure.failure_class == "dangerous-undetected"
    )
    for failure in db.session.scalars(hidden.order_by(Failure.found_at)):
        failures[failure.device_id].append(failure)
    in_place = (
        tag for each in services if (tag := tags[each.tag_id]).pool_id == pool_id and not tag.is_retired
    )
    return render_template(
        "reliability/pool.html",
        state=state,
        evidence_part=evidence_part(state.evidence),
        types=[picture.calculator.types[each] for each in dict.fromkeys(each.type_id for each in services)],
        plans={(plan.procedure_id, plan.kind): plan for tag in in_place for plan in tag.plans}.values(),
        listing=listing,
        devices={
            each.id: each
            for each in db.session.scalars(
                select(Device).where(Device.id.in_(shown)).options(joinedload(Device.tag))
            )
        },
        failures=failures,
        functions=picture.served_by_pool(pool_id),
    )
