"""An import's steps in the office: upload, mapping where it is needed, preview, and the import itself."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext
from wtforms import HiddenField

from proofbook.accounts.guard import signed_in_user
from proofbook.accounts.models import User
from proofbook.changes import gate
from proofbook.changes.forms import held
from proofbook.changes.models import ChangeRequest
from proofbook.changes.report import effect_parts
from proofbook.errors import Refusal
from proofbook.exchange import jobs, service
from proofbook.exchange.importing import Exchange
from proofbook.exchange.mapping import forms, saved, uploads
from proofbook.exchange.mapping.choices import choices_from
from proofbook.exchange.mapping.reading import MappedFile
from proofbook.exchange.mapping.uploads import Upload
from proofbook.plant.areas import area_names
from proofbook.plant.device_types import all_types
from proofbook.storage.database import db
from proofbook.web.forms import Form, paragraph, tidy
from proofbook.web.uploads import file_field

MOST_LINES_SHOWN = 300


class UploadForm(Form):
    file = file_field(
        lazy_gettext("A spreadsheet, as it is: Excel, OpenDocument, CSV or a list from SAP"),
        accept=".xlsx,.xlsm,.xls,.ods,.csv,.txt,.tsv,.htm,.html,.mht,.mhtml,.xml",
    )


class ConfirmForm(Form):
    name = HiddenField()
    content = HiddenField()
    seen = HiddenField()
    reason = paragraph(lazy_gettext("Reason"), required=False)


@dataclass(frozen=True, kw_only=True)
class ImportPages:
    """`exchange_for` makes the import anew for each thread. `onwards` is where a finished import leads."""

    kind: str
    exchange_for: Callable[[User], Exchange]
    onwards: str

    @property
    def exchange(self) -> Exchange:
        return self.exchange_for(signed_in_user())

    def answer(self) -> ResponseReturnValue:
        try:
            if request.method == "GET":
                return self._finished_preview(request.args["job"]) if "job" in request.args else self._start()
            if "step" in request.form:
                return self._after_mapping(request.form["step"])
            return self._carry_out() if "seen" in request.form else self._after_upload()
        except Refusal as refusal:
            return self._start(problem=refusal.message)

    def _start(self, *, form: UploadForm | None = None, problem: str = "") -> str:
        form = form or UploadForm()
        form.form_errors = [problem] if problem else []
        return render_template("exchange/import.html", exchange=self.exchange, upload=form)

    def _after_upload(self) -> ResponseReturnValue:
        form = UploadForm()
        if not form.validate():
            return self._start(form=form)
        sent = Upload(name=tidy(form.file.data.filename), content=form.file.data.read())
        upload, file = uploads.first_reading(self.exchange, self.kind, sent)
        return self._mapping(upload, file) if forms.needs_a_person(file) else self._preview(upload, file)

    def _carried(self) -> Upload:
        return Upload(
            name=tidy(request.form.get("name")),
            content=uploads.decoded(request.form.get("content", "")),
            choices=choices_from(request.form.get("mapping", "")),
            saved_as=tidy(request.form.get("saved_as")),
        )

    def _after_mapping(self, step: str) -> ResponseReturnValue:
        upload = forms.as_edited(self._carried(), request.form)
        try:
            if step == "restart":
                restarted = forms.as_restarted(upload, request.form, kind=self.kind)
                return self._mapping(restarted, restarted.read(self.exchange))
            file = upload.read(self.exchange)
            if step != "preview" or forms.needs_a_person(file):
                return self._mapping(upload, file, is_asked_again=step == "preview")
            if name := tidy(request.form.get("save_as")):
                saved.save_mapping(signed_in_user(), name=name, kind=self.kind, choices=file.settled)
                upload = replace(upload, saved_as=name)
        except Refusal as refusal:
            return self._mapping(upload, upload.read(self.exchange), problem=refusal.message)
        return self._preview(upload, file)

    def _mapping(
        self, upload: Upload, file: MappedFile, *, is_asked_again: bool = False, problem: str = ""
    ) -> str:
        exchange = self.exchange
        return render_template(
            "exchange/mapping.html",
            exchange=exchange,
            upload=upload,
            file=forms.with_proposals(exchange, upload, file),
            proposed=[column.name for column in file.columns if column.proposal],
            is_asked_again=is_asked_again,
            problem=problem,
            often_fixed=forms.OFTEN_FIXED,
            mappings=saved.saved_mappings(self.kind),
            types=all_types(),
            areas=area_names(),
        )

    def _preview(self, upload: Upload, file: MappedFile) -> ResponseReturnValue:
        table = file.table
        if not service.is_long(table):
            return self._shown(upload, file, service.preview(self.exchange, table))
        job = jobs.start(
            signed_in_user(),
            upload.name,
            lambda actor: service.preview(self.exchange_for(actor), table),
            onwards=lambda job_id: f"{request.script_root}{request.path}?job={job_id}",
        )
        uploads.set_aside(upload, job.id)
        return redirect(url_for("import_jobs.show", job_id=job.id))

    def _finished_preview(self, job_id: str) -> str:
        job = jobs.find(job_id, signed_in_user())
        upload = job and uploads.taken_up(job.id)
        if not (job and job.result and upload):
            abort(404)
        return self._shown(upload, upload.read(self.exchange), job.result)

    def _shown(self, upload: Upload, file: MappedFile, result: service.Result, *, problem: str = "") -> str:
        confirm = ConfirmForm()
        if result.effect:
            confirm.reason.render_kw = {"required": True}
        return render_template(
            "exchange/preview.html",
            exchange=self.exchange,
            upload=upload,
            file=file,
            confirm=confirm,
            problem=problem,
            outcome=result.outcome,
            job_id=jobs.keep(signed_in_user(), upload.name, result).id if result.outcome.returned else None,
            held_parts=effect_parts(result.effect) if result.effect else None,
            most=MOST_LINES_SHOWN,
        )

    def _carry_out(self) -> ResponseReturnValue:
        upload = self._carried()
        if "mapping" in request.form:
            file = upload.read(self.exchange)
        else:
            upload, file = uploads.first_reading(self.exchange, self.kind, upload)
        table = file.table
        confirm = ConfirmForm()
        skips_refused = "skips_refused" in request.form
        is_valid = confirm.validate()

        def work(actor: User) -> service.Result:
            return service.carry_out(
                self.exchange_for(actor),
                table,
                seen=confirm.seen.data or "",
                skips_refused=skips_refused,
                reason=confirm.reason.data,
                content=upload.content,
            )

        if not is_valid:
            return self._start(problem=" ".join(confirm.reason.errors))
        if service.is_long(table):
            return redirect(
                url_for("import_jobs.show", job_id=jobs.start(signed_in_user(), upload.name, work).id)
            )
        try:
            result = work(signed_in_user())
        except gate.ReasonNeeded as needed:
            return self._shown(upload, file, service.preview(self.exchange, table), problem=needed.message)
        return self._done(upload, result)

    def _done(self, upload: Upload, result: service.Result) -> ResponseReturnValue:
        if result.outcome.returned:
            return redirect(
                url_for("import_jobs.show", job_id=jobs.keep(signed_in_user(), upload.name, result).id)
            )
        if result.request_id:
            return held(db.session.get_one(ChangeRequest, result.request_id))
        flash(f"{_('Imported.')} {result.outcome.totals}")
        return redirect(self.onwards)
