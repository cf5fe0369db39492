"""What the pages of interval reviews and of deferrals share."""

from collections.abc import Callable, Sequence
from typing import Any

from flask import flash, redirect, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import Select
from sqlalchemy.orm import defer

from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.sign_in import confirm_password
from proofbook.reliability import proposals
from proofbook.reliability.models import Proposal
from proofbook.web.forms import Form, Secret, paragraph
from proofbook.web.labels import choices, label
from proofbook.web.listing import Filter, Listing, list_query
from proofbook.web.report import Part


class DecisionForm(Form):
    comment = paragraph(lazy_gettext("Comment or reason"), required=False)
    password = Secret(lazy_gettext("Your password, to sign"), render_kw={"autocomplete": "current-password"})


def listed(model: type[Proposal], query: Select[Any]) -> Listing:
    states = {code: (title, model.state == code) for code, title in choices("proposal")}
    return list_query(
        query.options(defer(model.study)).order_by(model.decided_at.is_not(None), model.created_at.desc()),
        search=[model.name, model.reason],
        filters=[Filter("state", _("State"), states)],
    )


def proposal_page(
    template: str, proposal: Proposal, parts: Callable[[], Sequence[Part]], *, approve: Callable[..., None]
) -> ResponseReturnValue:
    """Shows it, and on a post decides it."""
    form, user = DecisionForm(), signed_in_user()

    def decide() -> None:
        if request.form.get("decision") == "approved":
            confirm_password(user, form.password.data)
            approve(user, proposal, comment=form.comment.data)
        else:
            proposals.decide(user, proposal, approves=False, comment=form.comment.data)

    if form.carried_out(decide):
        flash(f"{proposal.name}: {label(proposal.state, 'proposal')}.")
        return redirect(request.path)
    return render_template(template, proposal=proposal, parts=parts(), form=form)
