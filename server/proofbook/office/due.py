"""The lists of tests that are due at once, and of devices that are due for replacing."""

from flask import Blueprint, render_template
from flask_babel import gettext as _

from proofbook.core.retests import Retest
from proofbook.plant.models import Tag
from proofbook.plant.schedule import undated_and_uncalled
from proofbook.records.failure_story import run_words
from proofbook.reliability.aging import aging_devices
from proofbook.reliability.picture import current_picture
from proofbook.required_tests.models import RequiredTest
from proofbook.required_tests.queries import listed_required_tests
from proofbook.storage.database import count_of
from proofbook.web.access import READERS, allow
from proofbook.web.labels import choices
from proofbook.web.listing import Filter, list_query, list_rows

pages = Blueprint("due", __name__, url_prefix="/due")


@pages.app_template_filter()
def required_run(required: RequiredTest) -> str:
    if not required.procedure_id:
        return _("Any test of the device")
    run = Retest(
        procedure_id=required.procedure_id,
        is_full=not required.is_partial,
        conditions=tuple(required.conditions),
    )
    return run_words(run).replace("“", "").replace("”", "")


@pages.get("")
@allow(*READERS)
def index() -> str:
    causes = {code: (title, RequiredTest.cause == code) for code, title in choices("required")}
    listing = list_query(
        listed_required_tests(),
        search=[Tag.name, Tag.description],
        filters=[Filter("cause", _("Why"), causes)],
    )
    undated = count_of(undated_and_uncalled())
    return render_template("office/required.html", listing=listing, undated=undated)


@pages.get("/replacements")
@allow(*READERS)
def aging() -> str:
    listing = list_rows(
        aging_devices(current_picture()), search=lambda each: f"{each.tag.name} {each.device_type.name}"
    )
    return render_template("office/aging.html", listing=listing)
