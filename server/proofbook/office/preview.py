"""Trying a procedure in the field app's own screens, with nothing saved."""

from flask import Blueprint, render_template, request

from proofbook.accounts.guard import signed_in_user
from proofbook.core.evaluate.items import lacking_parameters
from proofbook.plant.lookup import named
from proofbook.plant.models import Tag
from proofbook.plant.register import pinned
from proofbook.plant.settings import current_plant
from proofbook.procedures.models import ProcedureVersion
from proofbook.storage.database import db
from proofbook.sync.pull import plant_for_tablets
from proofbook.web.access import READERS, allow
from proofbook.web.formats import language

pages = Blueprint("preview", __name__)

# Has all that any procedure can ask of a tag.
_EXAMPLE = {
    **{
        "range_low": "0",
        "range_high": "100",
        "unit": "%",
        "trip_direction": "high",
        "trip_value": "80",
        "reset_value": "75",
    },
    **{
        "ma_tolerance": "0.05",
        "alarm_low_ma": "3.6",
        "alarm_high_ma": "21",
        "trip_tolerance": "2",
        "error_limit": "2",
    },
    **{
        "stroke_time_s": "10",
        "response_time_s": "3",
        "housing_min_c": "-40",
        "housing_max_c": "85",
        "battery_minutes": "30",
        "leak_limit": "0.5",
    },
    **{name: ["A", "B"] for name in ("channels", "horns", "lamps", "feeds", "causes", "effects")},
    "fault_check": "yes",
}


@pages.get("/procedures/<version_id>/preview")
@allow(*READERS)
def show(version_id: str) -> str:
    version, name = (
        db.get_or_404(ProcedureVersion, version_id),
        request.args.get("tag", "").replace("\0", "").strip(),
    )
    tag, user = named(Tag, name), signed_in_user()
    example = {
        "id": "",
        "name": "XX-0000",
        "description": "",
        "area": "",
        "device": {"id": "", "type": "–", "serial": ""},
        "parameters": _EXAMPLE,
    }
    given = {
        "plant": plant_for_tablets(current_plant()),
        "user": {"id": user.id, "name": user.name, "language": language(), "pin": ""},
        "tag": pinned(tag) if tag else example,
        "procedure": {"sha256": version.sha256, "definition": version.definition},
    }
    lacking = lacking_parameters(version.definition, tag.parameters) if tag else []
    return render_template(
        "office/preview.html", version=version, given=given, is_unknown=name and not tag, lacking=lacking
    )
