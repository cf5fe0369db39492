"""One shape for every error: a page in the office, {"error": {"code", "message"}} in the API."""

from flask import Flask, abort, render_template, request, session
from flask.typing import ResponseReturnValue
from flask_babel import force_locale
from flask_babel import gettext as _
from flask_wtf.csrf import CSRFError
from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from werkzeug.exceptions import HTTPException, SecurityError

from proofbook.documents.reader import flatten
from proofbook.errors import Busy, Refusal
from proofbook.storage.busy import busy, is_busy
from proofbook.storage.database import db
from proofbook.web.formats import LANGUAGES

RETRY_AFTER_S = 30


def _respond(status: int, code: str, message: str) -> ResponseReturnValue:
    db.session.rollback()
    if request.path.startswith("/api/"):
        return {"error": {"code": code, "message": message}}, status
    if code == "untrusted-host":
        return message, status, {"Content-Type": "text/plain; charset=utf-8"}
    return render_template("error.html", status=status, message=message), status


def _explain(error: HTTPException) -> str:
    if messages := getattr(error, "data", {}).get("messages"):
        return " ".join(f"{'.'.join(map(str, place[1:]))}: {text}" for place, text in flatten(messages))[
            :2000
        ]
    if isinstance(error, CSRFError):
        return _("The form has expired. Go back, copy what you wrote, reload the page and send it again.")
    known = {
        404: _("There is nothing at this address."),
        405: _("This address cannot be used in that way."),
        413: _(
            "This is larger than the server takes: %(n)d MB.", n=(request.max_content_length or 0) // 10**6
        ),
        500: _("Something went wrong on the server, and nothing was changed. Its log has the details."),
    }
    return known.get(error.code or 500) or error.description or error.name


def refuse_nul() -> None:
    """No name or id holds one, and PostgreSQL cannot even look for it."""
    if "\0" in request.path or any("\0" in value for name, value in request.args.items() if name != "q"):
        abort(404)


def register(app: Flask) -> None:
    @app.errorhandler(Refusal)
    def refuse(refusal: Refusal) -> ResponseReturnValue:
        return _respond(refusal.status, refusal.code, refusal.message)

    @app.errorhandler(Busy)
    @app.errorhandler(PoolTimeout)
    @app.errorhandler(OperationalError)
    def ask_to_wait(error: Exception) -> ResponseReturnValue:
        if not (isinstance(error, Busy) or is_busy(error)):
            raise error
        db.session.rollback()
        # A page, and even the reader's language, would take a connection, and there may be none.
        language = request.accept_languages.best_match(LANGUAGES, "en")
        with force_locale(session.get("language") or language):
            message = busy().message
        headers = {"Retry-After": str(RETRY_AFTER_S)}
        if request.path.startswith("/api/"):
            return {"error": {"code": "busy", "message": message}}, Busy.status, headers
        return message, Busy.status, {**headers, "Content-Type": "text/plain; charset=utf-8"}

    @app.errorhandler(RecursionError)
    def too_deep(_error: RecursionError) -> ResponseReturnValue:
        return _respond(400, "bad-request", _("The file is nested too deeply, or holds too many values."))

    @app.errorhandler(HTTPException)
    def fail(error: HTTPException) -> ResponseReturnValue:
        if isinstance(error, SecurityError):
            return _respond(400, "untrusted-host", _("The demo answers at localhost only."))
        code = "bad-input" if error.code == 422 else error.name.lower().replace(" ", "-")
        return _respond(error.code or 500, code, _explain(error))
