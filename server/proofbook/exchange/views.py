"""The office's pages for import and export."""

from flask import Blueprint, Response, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.documents.sheets import LARGEST_SHEET_BYTES
from proofbook.exchange import KINDS
from proofbook.exchange.import_pages import MOST_LINES_SHOWN, ConfirmForm, ImportPages, UploadForm
from proofbook.exchange.mapping import saved
from proofbook.exchange.mapping.models import SavedMapping
from proofbook.exchange.work_orders import Results, WorkOrders
from proofbook.outages.models import Outage
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, PLANNERS, READERS, allow
from proofbook.web.downloads import send_table
from proofbook.web.uploads import takes_up_to

__all__ = ["MOST_LINES_SHOWN", "ConfirmForm", "UploadForm", "pages"]

pages = Blueprint("exchange", __name__, template_folder="templates")

# Each step carries the file on as base64.
_LARGEST_FORM_BYTES = 2 * LARGEST_SHEET_BYTES
_WORK_ORDERS = "work-orders"


@pages.get("/exchange")
@allow(*READERS)
def index() -> str:
    titles = {name: kind.title for name, kind in KINDS.items()} | {_WORK_ORDERS: WorkOrders.title}
    return render_template("exchange/index.html", kinds=KINDS, titles=titles, mappings=saved.saved_mappings())


@pages.route("/exchange/<kind>", methods=["GET", "POST"])
@allow(*EDITORS)
@takes_up_to(_LARGEST_FORM_BYTES)
def import_kind(kind: str) -> ResponseReturnValue:
    return ImportPages(
        kind=kind, exchange_for=KINDS.get(kind) or abort(404), onwards=url_for(".index")
    ).answer()


@pages.post("/exchange/mappings/<mapping_id>/remove")
@allow(*EDITORS)
def remove_mapping(mapping_id: str) -> ResponseReturnValue:
    saved.remove_mapping(signed_in_user(), db.get_or_404(SavedMapping, mapping_id))
    flash(_("The mapping is removed."))
    return redirect(url_for(".index"))


@pages.get("/exchange/<kind>/export.<any(csv, xlsx):extension>")
@allow(*READERS)
def export_kind(kind: str, extension: str) -> Response:
    return send_table((KINDS.get(kind) or abort(404))().export(), kind, extension)


@pages.route("/outages/<outage_id>/work-orders", methods=["GET", "POST"])
@allow(*PLANNERS)
@takes_up_to(_LARGEST_FORM_BYTES)
def work_orders(outage_id: str) -> ResponseReturnValue:
    return ImportPages(
        kind=_WORK_ORDERS,
        exchange_for=lambda actor: WorkOrders(actor, db.get_or_404(Outage, outage_id)),
        onwards=url_for("planning.work_list", outage_id=outage_id),
    ).answer()


@pages.get("/outages/<outage_id>/results.<any(csv, xlsx):extension>")
@allow(*READERS)
def results(outage_id: str, extension: str) -> Response:
    outage = db.get_or_404(Outage, outage_id)
    return send_table(Results(None, outage).export(), outage.name, extension)
