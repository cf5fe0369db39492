"""The office's pages for procedures."""

from typing import Any

from flask import Blueprint, Response, flash, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy import select
from wtforms import HiddenField, TextAreaField

from proofbook.accounts.forms import own_password
from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.models import User
from proofbook.accounts.sign_in import confirm_password
from proofbook.documents.reader import DocumentError
from proofbook.documents.text import LARGEST_FILE_BYTES, decode, require_size
from proofbook.procedures import drafts, library, newer
from proofbook.procedures.files import built_in_named
from proofbook.procedures.json_schema import json_schema
from proofbook.procedures.models import ProcedureVersion
from proofbook.procedures.stricter import changed_lines
from proofbook.storage.database import db
from proofbook.web.access import READERS, allow
from proofbook.web.forms import Form, ReasonForm
from proofbook.web.listing import Filter, list_rows
from proofbook.web.uploads import file_field, takes_up_to

pages = Blueprint("procedures", __name__, url_prefix="/procedures", template_folder="templates")
pages.add_app_template_filter(library.procedure_title)


class SourceForm(Form):
    source = TextAreaField(
        lazy_gettext("The procedure, as YAML"), filters=[lambda text: (text or "").replace("\r\n", "\n")]
    )


class UploadForm(Form):
    file = file_field(lazy_gettext("File"), accept=".yaml,.yml,.json")


class ApproveForm(Form):
    sha256_seen = HiddenField()
    password = own_password(lazy_gettext("Your password, to sign"))


@pages.get("")
@allow(*READERS)
def index() -> str:
    waiting = db.session.scalars(select(ProcedureVersion).where(~library.IS_APPROVED)).all()
    in_use = sorted(
        library.current_versions().values(), key=lambda each: library.procedure_title(each.procedure_id)
    )
    states = {
        "draft": (_("Awaiting approval"), lambda each: not each.approved_at),
        "in-use": (_("In use"), lambda each: each.approved_at),
    }
    listing = list_rows(
        [*waiting, *in_use],
        search=lambda each: " ".join([each.procedure_id, *each.definition["title"].values()]),
        filters=[Filter("state", _("State"), states)],
    )
    return render_template("procedures/index.html", listing=listing, newer=newer.newer_built_ins())


def _newer_page(form: ApproveForm) -> str:
    found = newer.newer_built_ins()
    ready = [each for each in found if not each.held_by]
    form.sha256_seen.data = " ".join(each.file.sha256 for each in ready)
    return render_template(
        "procedures/newer.html",
        ready=ready,
        held=[each for each in found if each.held_by],
        names_by_rule=newer.names_by_rule(ready),
        changed_lines=changed_lines,
        form=form,
    )


@pages.get("/newer")
@allow(*READERS)
def show_newer() -> str:
    return _newer_page(ApproveForm())


@pages.post("/newer")
@allow("supervisor")
def take_up() -> ResponseReturnValue:
    form = ApproveForm()
    user = signed_in_user()

    def sign() -> None:
        confirm_password(user, form.password.data)
        newer.take_up(user, hashes_seen=(form.sha256_seen.data or "").split())

    if not form.carried_out(sign):
        return _newer_page(form), 422
    flash(_("The newer versions are in use. Tablets get them at their next sync."))
    return redirect(url_for(".index"))


@pages.get("/schema.json")
@allow(*READERS)
def schema() -> Response:
    return jsonify(json_schema())


def _page(version: ProcedureVersion, form: ApproveForm) -> str:
    versions = drafts.versions_of(version.procedure_id)
    earlier = next((each for each in versions if each.version < version.version), None)
    form.sha256_seen.data = version.sha256
    return render_template(
        "procedures/version.html",
        version=version,
        versions=versions,
        earlier=earlier,
        changes=changed_lines(earlier.source, version.source) if earlier else [],
        names={user.id: user.name for user in db.session.scalars(select(User))},
        has_newer_built_in=any(
            each.in_use.procedure_id == version.procedure_id for each in newer.newer_built_ins()
        ),
        form=form,
    )


@pages.get("/<version_id>")
@allow(*READERS)
def show(version_id: str) -> str:
    return _page(db.get_or_404(ProcedureVersion, version_id), ApproveForm())


@pages.post("/<version_id>")
@allow("supervisor")
def approve(version_id: str) -> ResponseReturnValue:
    version, form, user = db.get_or_404(ProcedureVersion, version_id), ApproveForm(), signed_in_user()

    def sign() -> None:
        confirm_password(user, form.password.data)
        drafts.approve(user, version, sha256_seen=form.sha256_seen.data or "")

    if not form.carried_out(sign):
        return _page(version, form), 422
    flash(_("Approved. Tablets get it at their next sync."))
    return redirect(url_for(".show", version_id=version.id))


@pages.get("/<version_id>/procedure.yaml")
@allow(*READERS)
def download(version_id: str) -> Response:
    version = db.get_or_404(ProcedureVersion, version_id)
    disposition = {"Content-Disposition": f"attachment; filename={version.procedure_id}.yaml"}
    return Response(version.source, mimetype="application/yaml", headers=disposition)


def _editor(form: SourceForm, draft: ProcedureVersion | None, *, is_checking: bool) -> ResponseReturnValue:
    source, problems, saved = form.source.data or "", list[Any](), list[ProcedureVersion]()

    def act() -> None:
        try:
            if is_checking:
                drafts.check_draft(source, draft)
            else:
                saved.append(drafts.save_draft(signed_in_user(), draft, source))
        except DocumentError as error:
            problems.extend(error.problems)

    is_sound = form.carried_out(act) and not problems
    if saved:
        flash(_("Saved as a draft. A supervisor must approve it before tablets get it."))
        return redirect(url_for(".show", version_id=saved[0].id))
    address = url_for(".edit", version_id=draft.id) if draft else url_for(".new")
    return render_template(
        "procedures/editor.html",
        form=form,
        problems=problems,
        is_sound=is_sound,
        address=address,
        draft=draft,
    )


def _starting_source() -> str:
    origin = db.session.get(ProcedureVersion, request.args.get("from", "").replace("\0", ""))
    if origin is None:
        return render_template("procedures/blank.yaml")
    if request.args.get("as") == "copy":
        return drafts.with_line(
            drafts.with_line(origin.source, "id", f"{origin.procedure_id[:55]}-copy"), "version", 1
        )
    built_in = built_in_named(origin.procedure_id) if request.args.get("as") == "built-in" else None
    return drafts.with_line(
        (built_in or origin).source, "version", drafts.versions_of(origin.procedure_id)[0].version + 1
    )


@pages.route("/new", methods=["GET", "POST"])
@allow("engineer")
@takes_up_to(LARGEST_FILE_BYTES)
def new() -> ResponseReturnValue:
    return _editor(SourceForm(source=_starting_source()), None, is_checking="check" in request.form)


@pages.route("/upload", methods=["GET", "POST"])
@allow("engineer")
def upload() -> ResponseReturnValue:
    form, editor = UploadForm(), SourceForm(formdata=None)

    def read() -> None:
        name = form.file.data.filename
        editor.source.data = decode(require_size(form.file.data.read(), name=name), name=name)

    if form.carried_out(read):
        return _editor(editor, None, is_checking=True)
    return render_template("form.html", title=_("Upload a procedure"), form=form, button=_("Open it"))


@pages.route("/<version_id>/edit", methods=["GET", "POST"])
@allow("engineer")
@takes_up_to(LARGEST_FILE_BYTES)
def edit(version_id: str) -> ResponseReturnValue:
    draft = db.get_or_404(ProcedureVersion, version_id)
    return _editor(SourceForm(source=draft.source), draft, is_checking="check" in request.form)


@pages.route("/<version_id>/discard", methods=["GET", "POST"])
@allow("engineer", "supervisor")
def discard(version_id: str) -> ResponseReturnValue:
    draft, form = db.get_or_404(ProcedureVersion, version_id), ReasonForm()
    if form.carried_out(lambda: drafts.discard(signed_in_user(), draft, reason=form.reason.data)):
        return redirect(url_for(".index"))
    return render_template(
        "form.html", title=_("Discard the draft of %(name)s", name=draft.name), form=form, button=_("Discard")
    )
