"""Serving the field app, and the office's pages for tablets."""

from collections import defaultdict

import segno
from flask import Blueprint, Response, flash, redirect, render_template, send_from_directory, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from markupsafe import Markup
from sqlalchemy import select

from proofbook import clock, resources
from proofbook.accounts import tablets
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.models import Tablet
from proofbook.records.forces import unsigned_drafts
from proofbook.records.forms import ReasonForm
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow, public
from proofbook.web.forms import Form, line
from proofbook.web.listing import Filter, list_query

pages = Blueprint("tablets", __name__, template_folder="templates")

# Windows takes media types from its registry, where they can be wrong.
_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css", "webmanifest": "application/manifest+json"}


class EnrolForm(Form):
    name = line(
        lazy_gettext("The tablet's name"), longest=60, description=lazy_gettext("Write the same on its case.")
    )


@pages.app_template_global()
def qr_code(text: str) -> Markup:
    return Markup(segno.make_qr(text).svg_inline(omitsize=True, light="white", svgclass="qr", title=text))


@pages.get("/app/")
@pages.get("/app/<path:name>")
@public
def field_app(name: str = "index.html") -> Response:
    media_type = _MEDIA_TYPES.get(name.rpartition(".")[2])
    return send_from_directory(resources.FIELD_APP, name, mimetype=media_type, max_age=0)


@pages.get("/tablets")
@allow(*READERS)
def index() -> str:
    in_use = Tablet.revoked_at.is_(None)
    listing = list_query(
        select(Tablet).order_by(in_use.desc(), Tablet.name),
        search=[Tablet.name, Tablet.app_version],
        filters=[
            Filter("state", _("State"), {"in-use": (_("In use"), in_use), "revoked": (_("Revoked"), ~in_use)})
        ],
    )
    drafts = defaultdict(list)
    for draft in unsigned_drafts():
        drafts[draft.tablet_id].append(draft)
    return render_template("sync/tablets.html", listing=listing, drafts=drafts)


@pages.route("/tablets/enrol", methods=["GET", "POST"])
@allow("admin", "supervisor")
def enrol() -> str:
    form = EnrolForm(name=tablets.next_tablet_name())
    if not form.validate_on_submit():
        return render_template("form.html", title=_("Enrol a tablet"), form=form, button=_("Make a code"))
    code = tablets.issue_code(signed_in_user(), name=form.name.data)
    return render_template(
        "sync/code.html", name=form.name.data, code=code, expires_at=clock.now() + tablets.CODE_LIFE
    )


@pages.route("/tablets/<tablet_id>/revoke", methods=["GET", "POST"])
@allow("admin", "supervisor")
def revoke(tablet_id: str) -> ResponseReturnValue:
    tablet, form = db.get_or_404(Tablet, tablet_id), ReasonForm()
    if form.carried_out(lambda: tablets.revoke(signed_in_user(), tablet, reason=form.reason.data)):
        flash(_("%(name)s can no longer sync.", name=tablet.name))
        return redirect(url_for(".index"))
    lead = _(
        "The tablet keeps its unsent work, and sends it if it is enrolled again. "
        "If it is lost, have the technicians change their PINs."
    )
    return render_template(
        "form.html", title=_("Revoke %(name)s", name=tablet.name), lead=lead, form=form, button=_("Revoke")
    )
