"""The office's pages for safety functions and failure rates."""

from typing import Any

from flask import Blueprint, abort, render_template
from flask_babel import gettext as _

from proofbook.core import sil
from proofbook.core.field_rate import STANDALONE_HOURS
from proofbook.plant.function_models import SafetyFunction
from proofbook.reliability.picture import FunctionState, Picture
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.labels import choices
from proofbook.web.listing import Filter, list_rows

pages = Blueprint("reliability", __name__, template_folder="templates")


def _words_of(state: FunctionState) -> str:
    tags = (member.tag.name for group in state.members for member in group)
    return " ".join([state.function.name, state.function.description, *tags])


@pages.get("/functions")
@allow(*READERS)
def functions() -> str:
    standings = {
        code: (title, lambda state, code=code: state.standing == code) for code, title in choices("standing")
    }
    listing = list_rows(
        Picture().functions(), search=_words_of, filters=[Filter("standing", _("State"), standings)]
    )
    return render_template("reliability/functions.html", listing=listing)


def _budget(state: FunctionState) -> list[dict[str, Any]]:
    rows = []
    for part, share in sil.BUDGET_SHARES.items():
        design, operated = (
            min(1.0, sum(result.figure for result in side.groups if result.group.part == part))
            for side in (state.design, state.operated)
        )
        use = sil.budget_use(operated, part=part, limit=state.limit)
        rows.append({"part": part, "share": share, "design": design, "operated": operated, "use": use})
    return rows


@pages.get("/functions/<function_id>")
@allow(*READERS)
def function(function_id: str) -> str:
    picture = Picture()
    state = picture.state_of(db.get_or_404(SafetyFunction, function_id))
    return render_template("reliability/function.html", state=state, budget=_budget(state))


@pages.get("/pools")
@allow(*READERS)
def pools() -> str:
    evidence = {
        "failures": (_("With dangerous failures"), lambda state: state.evidence.failures),
        "refuted": (_("Design rate refuted"), lambda state: state.evidence.is_refuted),
    }
    listing = list_rows(
        sorted(Picture().pools.values(), key=lambda state: -state.evidence.failures),
        search=lambda state: state.pool.name,
        filters=[Filter("evidence", _("Evidence"), evidence)],
    )
    return render_template("reliability/pools.html", listing=listing)


@pages.get("/pools/<pool_id>")
@allow(*READERS)
def pool(pool_id: str) -> str:
    picture = Picture()
    state = picture.pools.get(pool_id) or abort(404)
    served = picture.functions_served_by(*(service.device.tag_id for service in state.services))
    return render_template(
        "reliability/pool.html", state=state, functions=served, standalone_hours=STANDALONE_HOURS
    )
