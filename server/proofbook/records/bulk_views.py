"""The page on which clean passes are approved together."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.accounts.forms import own_password
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.sign_in import confirm_password
from proofbook.records import review
from proofbook.records.models import Record
from proofbook.records.views import SEARCHED, review_queue
from proofbook.web.access import allow
from proofbook.web.forms import Form
from proofbook.web.listing import list_query

pages = Blueprint("clean_passes", __name__)


class ApproveForm(Form):
    password = own_password(lazy_gettext("Your password, to sign"))


@pages.route("/records/clean-passes", methods=["GET", "POST"])
@allow("supervisor")
def approve() -> ResponseReturnValue:
    form, user, chosen = ApproveForm(), signed_in_user(), request.form.getlist("record")

    def sign() -> None:
        confirm_password(user, form.password.data)
        review.approve_clean(user, chosen)

    if form.carried_out(sign):
        flash(_("Records approved: %(n)d.", n=len(set(chosen))))
        return redirect(url_for(".approve"))
    query = review_queue().where(review.IS_CLEAN, Record.signer_id != user.id)
    listing = list_query(query, search=SEARCHED)
    return render_template("records/clean_passes.html", listing=listing, form=form, chosen=chosen)
