"""An import's own page: its progress, what it did, and the rows that it gave back."""

from pathlib import PurePath

from flask import Blueprint, Response, abort, redirect, render_template
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from proofbook.accounts.guard import signed_in_user
from proofbook.exchange import jobs
from proofbook.web.access import EDITORS, PLANNERS, allow
from proofbook.web.downloads import send_table

pages = Blueprint("import_jobs", __name__, url_prefix="/exchange/jobs")


@pages.get("/<job_id>")
@allow(*EDITORS, *PLANNERS)
def show(job_id: str) -> ResponseReturnValue:
    job = jobs.find(job_id, signed_in_user()) or abort(404)
    if job.state == "ready" and job.onwards:
        return redirect(job.onwards)
    return render_template("exchange/job.html", job=job)


@pages.get("/<job_id>/refused.<any(csv, xlsx):extension>")
@allow(*EDITORS, *PLANNERS)
def refused(job_id: str, extension: str) -> Response:
    job = jobs.find(job_id, signed_in_user())
    if not (job and job.result and job.result.outcome.returned):
        abort(404)
    name = _("%(name)s refused rows", name=PurePath(job.name).stem)
    return send_table(job.result.outcome.returned, name, extension)
