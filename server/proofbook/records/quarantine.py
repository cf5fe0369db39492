"""Deliveries that could not become records. They are kept, and a supervisor sees them."""

from flask_babel import lazy_gettext as _

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.records.intake import judge
from proofbook.records.models import Quarantined, Received
from proofbook.storage.database import db

CAUSES = {
    "bad-signature": _("The signature does not match the contents."),
    "unknown-tablet": _("The tablet that signed it is not enrolled here. Enrol it, and check again."),
    "draft": _("It is a draft from a tablet's file. No technician has signed it."),
    "too-large": _("It is larger than a record can be."),
    "unreadable": _("It does not have the form of a record."),
    "newer-format": _("It comes from a newer Proofbook. Upgrade the server, and check again."),
    "other-plant": _("It was made for another plant."),
    "id-clash": _("A different record with the same id arrived earlier."),
    "unknown-tag": _("Its tag or device is not in the register."),
    "unknown-user": _("One of its authors is not a user here."),
    "unknown-procedure": _("Its procedure version is not an approved one here."),
    "unknown-step": _("It answers a step that its procedure does not have."),
    "unexplained-correction": _("It changes an answer without a reason."),
    "wrong-original": _("It amends a record of another tag or procedure."),
    "server-fault": _("The server failed while judging it. Its log has the details."),
}


@trail.transaction()
def check_again(actor: User, held: Quarantined) -> bool:
    """Whether it has now become a record."""
    actor.require("supervisor")
    problem = judge(actor, [Received._make(getattr(held.submission, name) for name in Received._fields)]).get(
        held.submission_id
    )
    if problem:
        held.code, held.detail = problem.code, problem.detail
    else:
        db.session.delete(held)
    return problem is None


@trail.transaction()
def dismiss(actor: User, held: Quarantined, *, reason: str) -> None:
    actor.require("supervisor")
    held.dismissed_at = clock.now()
    trail.log(actor, "dismissed", held.submission, reason=reason)
