from flask import Blueprint, render_template
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import select

from proofbook.audit.models import AuditEntry
from proofbook.web.access import READERS, allow
from proofbook.web.listing import Filter, list_query

pages = Blueprint("audit", __name__, template_folder="templates")

SUBJECTS = {
    "records": lazy_gettext("Record"),
    "submissions": lazy_gettext("Delivery"),
    "failures": lazy_gettext("Failure"),
    "forces": lazy_gettext("Force"),
    "stored_files": lazy_gettext("File"),
    "plant": lazy_gettext("Plant"),
    "areas": lazy_gettext("Area"),
    "tags": lazy_gettext("Tag"),
    "devices": lazy_gettext("Device"),
    "device_types": lazy_gettext("Device type"),
    "pools": lazy_gettext("Pool"),
    "plans": lazy_gettext("Test plan"),
    "safety_functions": lazy_gettext("Safety function"),
    "procedure_versions": lazy_gettext("Procedure"),
    "outages": lazy_gettext("Outage"),
    "work_items": lazy_gettext("Planned test"),
    "reference_instruments": lazy_gettext("Reference instrument"),
    "users": lazy_gettext("User"),
    "tablets": lazy_gettext("Tablet"),
    "enrolment_codes": lazy_gettext("Enrolment code"),
}
ACTIONS = {
    "created": lazy_gettext("created"),
    "changed": lazy_gettext("changed"),
    "received": lazy_gettext("received"),
    "quarantined": lazy_gettext("put in quarantine"),
    "dismissed": lazy_gettext("dismissed"),
    "approved": lazy_gettext("approved"),
    "sent-back": lazy_gettext("sent back"),
    "rejected": lazy_gettext("rejected"),
    "withdrawn": lazy_gettext("approval withdrawn"),
    "superseded": lazy_gettext("superseded"),
    "classified": lazy_gettext("classified"),
    "cleared": lazy_gettext("cleared"),
    "retired": lazy_gettext("retired"),
    "restored": lazy_gettext("put back in use"),
    "discarded": lazy_gettext("discarded"),
    "dropped": lazy_gettext("dropped"),
    "closed": lazy_gettext("closed"),
    "enrolled": lazy_gettext("enrolled"),
    "revoked": lazy_gettext("revoked"),
    "signed-in": lazy_gettext("signed in"),
}


@pages.get("/audit")
@allow(*READERS)
def trail() -> str:
    subjects = {kind: (str(title), AuditEntry.subject_kind == kind) for kind, title in SUBJECTS.items()}
    listing = list_query(
        select(AuditEntry).order_by(AuditEntry.number.desc()),
        search=[AuditEntry.actor_name, AuditEntry.subject_name, AuditEntry.subject_id, AuditEntry.reason],
        filters=[Filter("subject", _("Subject"), subjects)],
    )
    return render_template("audit/trail.html", listing=listing, subjects=SUBJECTS, actions=ACTIONS)
