"""Reports as sealed PDFs."""

from flask import Blueprint, Response, abort

from proofbook.certificates import report_pages
from proofbook.certificates.matrix_pages import matrix_pdf
from proofbook.machinery.models import MachineFunction
from proofbook.matrix.queries import read_matrix
from proofbook.reliability.models import IntervalReview
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.downloads import send_pdf

pages = Blueprint("reports", __name__)


@pages.get("/functions/<function_id>/verification.pdf")
@allow(*READERS)
def verification(function_id: str) -> Response:
    picture = current_picture()
    state = picture.states.get(function_id) or abort(404)
    return send_pdf(report_pages.verification_pdf(picture, state), f"{state.function.name} verification")


@pages.get("/reviews/<review_id>/review.pdf")
@allow(*READERS)
def review(review_id: str) -> Response:
    found = db.get_or_404(IntervalReview, review_id)
    return send_pdf(report_pages.review_pdf(found), f"{found.name} review")


@pages.get("/machinery/<function_id>/report.pdf")
@allow(*READERS)
def machinery(function_id: str) -> Response:
    function = db.get_or_404(MachineFunction, function_id)
    return send_pdf(report_pages.machinery_pdf(current_picture(), function), f"{function.name} PL")


@pages.get("/matrix/matrix.pdf")
@allow(*READERS)
def matrix() -> Response:
    return send_pdf(matrix_pdf(read_matrix()), "cause-and-effect matrix")
