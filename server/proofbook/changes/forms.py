"""Sending a form through the gate."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.changes import gate
from proofbook.changes.acts import Act, Result
from proofbook.changes.models import ChangeRequest
from proofbook.web.forms import Form, paragraph, saved


def reason_field() -> tuple[str, Any]:
    """For `form_of`. If the act itself takes no reason, it shows only once the gate asks for one."""
    return "reason", paragraph(_("Reason"), required=False)


def cells_of(form: Form) -> dict[str, Any]:
    """Its values without the reason."""
    return {key: value for key, value in form.values.items() if key != "reason"}


def held(change: ChangeRequest) -> ResponseReturnValue:
    flash(
        _("Nothing has changed yet. Your change is now a request, which a second person must approve."),
        "warning",
    )
    return redirect(url_for("changes.show", change_id=change.id))


def through_gate(
    form: Form,
    act: Act[Result],
    arguments: Callable[[], Mapping[str, Any]],
    *,
    subject: str,
    onwards: Callable[[Result], str],
) -> ResponseReturnValue | None:
    """The answer to a sound post, or None if the form is to be shown. The form has a field called `reason`."""
    answer: ResponseReturnValue | None = None

    def submit() -> None:
        nonlocal answer
        try:
            passage = gate.submit(
                act, signed_in_user(), arguments(), subject=subject, reason=form["reason"].data
            )
        except gate.ReasonNeeded:
            form["reason"].render_kw = {"autofocus": True}
            form.form_errors.append(
                _(
                    "Nothing has changed yet. This makes the plant look better, so a second person must "
                    "approve it. Give a reason, and send the form again."
                )
            )
            raise
        answer = held(passage.request) if passage.request else saved(onwards(passage.result))

    form.carried_out(submit)
    if not (act.takes_reason or "reason" in request.form or form["reason"].errors):
        del form["reason"]
    return answer
