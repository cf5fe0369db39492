"""The office's pages for import and export."""

import base64
import binascii

from flask import Blueprint, Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from wtforms import HiddenField

from proofbook.accounts.guard import signed_in_user
from proofbook.changes import gate
from proofbook.changes.forms import held
from proofbook.changes.report import effect_parts
from proofbook.documents.sheets import LARGEST_SHEET_BYTES
from proofbook.errors import BadInput
from proofbook.exchange import KINDS
from proofbook.exchange.acts import IMPORT
from proofbook.exchange.importing import Exchange, Outcome, import_table
from proofbook.exchange.work_orders import Results, WorkOrders
from proofbook.outages.models import Outage
from proofbook.storage.database import db
from proofbook.web.access import EDITORS, PLANNERS, READERS, allow
from proofbook.web.downloads import send_table
from proofbook.web.forms import Form, paragraph, tidy
from proofbook.web.uploads import file_field, takes_up_to

pages = Blueprint("exchange", __name__, template_folder="templates")

# The preview carries the file back as base64, so the server keeps nothing in between.
_LARGEST_FORM_BYTES = 2 * LARGEST_SHEET_BYTES
MOST_LINES_SHOWN = 300


class UploadForm(Form):
    file = file_field(lazy_gettext("A CSV file or an .xlsx workbook"), accept=".csv,.txt,.tsv,.xlsx")


class ConfirmForm(Form):
    name = HiddenField()
    content = HiddenField()
    seen = HiddenField()
    reason = paragraph(lazy_gettext("Reason"), required=False)


def _preview(exchange: Exchange, kind: str | None, name: str, content: bytes) -> gate.Trial[Outcome]:
    if kind is None:
        return gate.Trial(import_table(exchange, content, name=name, is_preview=True), None)
    return gate.rehearse(IMPORT, signed_in_user(), {"kind": kind, "name": name}, content=content)


def _carry_out(exchange: Exchange, kind: str | None, confirm: ConfirmForm) -> gate.Passage[Outcome]:
    name = confirm.name.data or ""
    seen = confirm.seen.data or ""
    content = _content_of(confirm)
    if kind is None:
        return gate.Passage(import_table(exchange, content, name=name, seen=seen), None)
    arguments = {"kind": kind, "name": name, "seen": seen}
    return gate.submit(
        IMPORT, signed_in_user(), arguments, subject=tidy(name), reason=confirm.reason.data, content=content
    )


def _content_of(confirm: ConfirmForm) -> bytes:
    try:
        return base64.b64decode(confirm.content.data or "")
    except (binascii.Error, ValueError) as error:
        raise BadInput(_("It was damaged on its way.")) from error


def _importing(exchange: Exchange, *, kind: str | None = None, onwards: str) -> ResponseReturnValue:
    """With a `kind`, it is an import of the register, and goes through the gate."""
    upload = UploadForm()
    confirm = ConfirmForm()
    trial: gate.Trial[Outcome] | None = None
    answer: ResponseReturnValue | None = None

    def preview(name: str, content: bytes) -> None:
        nonlocal trial
        trial = _preview(exchange, kind, name, content)
        confirm.name.data = name
        confirm.content.data = base64.b64encode(content).decode()
        confirm.seen.data = trial.result.fingerprint

    def carry_out() -> None:
        nonlocal answer
        try:
            passage = _carry_out(exchange, kind, confirm)
        except gate.ReasonNeeded:
            preview(confirm.name.data or "", _content_of(confirm))
            raise
        if passage.request:
            answer = held(passage.request)
        else:
            flash(f"{_('Imported.')} {passage.result.totals}")
            answer = redirect(onwards)

    if "seen" not in request.form:
        upload.carried_out(lambda: preview(upload.file.data.filename, upload.file.data.read()))
    elif not confirm.carried_out(carry_out):
        upload.form_errors = confirm.form_errors or list(confirm.reason.errors)
    if answer:
        return answer
    effect = trial and trial.effect
    if not effect:
        del confirm["reason"]
    return render_template(
        "exchange/import.html",
        exchange=exchange,
        upload=upload,
        confirm=confirm,
        outcome=trial and trial.result,
        held_parts=effect_parts(effect) if effect else None,
        most=MOST_LINES_SHOWN,
    )


@pages.get("/exchange")
@allow(*READERS)
def index() -> str:
    return render_template("exchange/index.html", kinds=KINDS)


@pages.route("/exchange/<kind>", methods=["GET", "POST"])
@allow(*EDITORS)
@takes_up_to(_LARGEST_FORM_BYTES)
def import_kind(kind: str) -> ResponseReturnValue:
    return _importing((KINDS.get(kind) or abort(404))(signed_in_user()), kind=kind, onwards=url_for(".index"))


@pages.get("/exchange/<kind>/export.<any(csv, xlsx):extension>")
@allow(*READERS)
def export_kind(kind: str, extension: str) -> Response:
    return send_table((KINDS.get(kind) or abort(404))().export(), kind, extension)


@pages.route("/outages/<outage_id>/work-orders", methods=["GET", "POST"])
@allow(*PLANNERS)
@takes_up_to(_LARGEST_FORM_BYTES)
def work_orders(outage_id: str) -> ResponseReturnValue:
    outage = db.get_or_404(Outage, outage_id)
    return _importing(
        WorkOrders(signed_in_user(), outage), onwards=url_for("planning.work_list", outage_id=outage.id)
    )


@pages.get("/outages/<outage_id>/results.<any(csv, xlsx):extension>")
@allow(*READERS)
def results(outage_id: str, extension: str) -> Response:
    outage = db.get_or_404(Outage, outage_id)
    return send_table(Results(None, outage).export(), outage.name, extension)
