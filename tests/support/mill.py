"""A copy of the sample plant, with shorthands for what its people do."""

import base64
import json
import os
import threading
from contextlib import contextmanager
from datetime import timedelta
from functools import cached_property
from unittest import mock

from sqlalchemy import func, select
from werkzeug.serving import make_server

from proofbook import clock
from proofbook.accounts.users import find_user
from proofbook.app import create_app
from proofbook.changes import service as changes
from proofbook.changes.queries import open_requests
from proofbook.demo.simulation import Run, SimulatedTablet
from proofbook.outages.models import WorkItem
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.models import Tag
from proofbook.plant.register import update_tag
from proofbook.plant.settings import today
from proofbook.procedures.library import current_versions
from proofbook.records import review
from proofbook.records.failures import failures_of, log_failure
from proofbook.records.repairs import log_repair
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import db
from proofbook.storage.folder import DataFolder
from tests.support import databases, savings
from tests.support.office import Office

NO = {"value": "no"}
STICKS = {"no-sticking": NO}


def as_json(delivery):
    encoded = {key: base64.b64encode(getattr(delivery, key)).decode() for key in ("signed", "signature")}
    return {"id": delivery.id, **encoded}


class Mill:
    """Needs the application's context."""

    def __init__(self, app):
        self.app, self.folder, self.server = app, app.config["DATA_FOLDER"], None
        sign_ins = json.loads((self.folder.keys / "demo-sign-ins.json").read_bytes())
        self.passwords = {each["username"]: each["password"] for each in sign_ins}
        self.pins = {each["username"]: each["pin"] for each in sign_ins}

    @cached_property
    def url(self):
        self.server = make_server("127.0.0.1", 0, self.app, threaded=True)
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        return f"http://127.0.0.1:{self.server.port}"

    def close(self):
        if self.server:
            self.server.shutdown()
            self.server.server_close()

    def office(self, username=None, language="en"):
        office = Office(self.url, language)
        return office.sign_in(username, self.passwords[username]) if username else office

    @cached_property
    def tablet(self):
        return SimulatedTablet("Test tablet")

    def api(self, method, path, tablet=None, **options):
        headers = {"Authorization": f"Bearer {(tablet or self.tablet).token}", **options.pop("headers", {})}
        return Office(self.url).request(method, f"/api/v1/{path}", headers=headers, **options).response

    def push(self, *deliveries, tablet=None):
        body = {"tablet_time": clock.now().isoformat(), "records": list(map(as_json, deliveries))}
        return self.api("POST", "records", tablet, json=body).json()

    user = staticmethod(find_user)

    def tag(self, name):
        return db.session.scalars(select(Tag).where(Tag.name == name)).one()

    def work_item(self, name):
        return db.session.scalar(select(WorkItem).where(WorkItem.tag == self.tag(name)))

    def count(self, model, *conditions):
        return db.session.scalar(select(func.count()).select_from(model).where(*conditions))

    def run(self, name, procedure=None, *, by="technician", hours_ago=2):
        tag = self.tag(name)
        version = current_versions()[procedure or tag.plans[0].procedure_id]
        return Run(tag, version, self.user(by), start=clock.now() - timedelta(hours=hours_ago))

    def content(self, name, changes=None, **options):
        run = self.run(name, **options).as_found(changes).restore()
        return self.tablet.content_of(run, work_item=self.work_item(name))

    def send(self, run, **options):
        return self.tablet.send(self.tablet.content_of(run, **options))

    def test(self, name, changes=None, **options):
        return self.tablet.send(self.content(name, changes, **options))

    def amendment(self, original, *entries, reason="As asked"):
        """`original` is a record's content. Each of `entries` is an entry without its author and time."""
        run = self.run(original["tag"]["name"], original["procedure"]["id"], hours_ago=0.2)
        run.entries, run.tag = list(original["entries"]), original["tag"]
        for entry in entries:
            run.log(entry["type"], **entry)
        content = self.tablet.content_of(run)
        return content | {
            "amends": {"id": original["id"], "reason": reason},
            "work_item": original["work_item"],
        }

    def approve(self, record, by="supervisor2", **options):
        review.approve(self.user(by), record, decisions_seen=len(record.decisions), **options)
        return record

    def decline(self, record, kind="sent-back", reason="Look again"):
        review.decline(
            self.user("supervisor2"), record, kind, reason=reason, decisions_seen=len(record.decisions)
        )
        return record

    def log_failure(self, name, mode="FTC", *, days_ago=3, found_by="observation", by="engineer", **more):
        found_on = today() - timedelta(days=days_ago)
        fault = {"channel": None, "failure_class": None, "description": "Seen on a round", **more}
        return log_failure(
            self.user(by), self.tag(name), mode=mode, found_by=found_by, found_on=found_on, **fault
        )

    def repair(self, name, *, hours_ago=3):
        """Logs a repair of each of the tag's failures that was open then."""
        done_at = clock.now() - timedelta(hours=hours_ago)
        for failure in self.failures(name):
            if failure.is_open and failure.found_at <= done_at:
                log_repair(self.user("engineer"), failure, done_at=done_at, description="Overhauled")

    def set_parameters(self, name, **parameters):
        tag = self.tag(name)
        update_tag(None, tag, parameters, area=tag.area)

    def change_requests(self):
        return list(open_requests())

    def approve_change(self, request, by="supervisor2"):
        changes.approve(self.user(by), request)

    def function_row(self, name):
        return db.session.scalars(select(SafetyFunction).filter_by(name=name)).one()

    def failures(self, name):
        return failures_of(self.tag(name))

    def function(self, name):
        return next(each for each in current_picture().functions if each.function.name == name)

    def pool(self, tag_name):
        return current_picture().pools[self.tag(tag_name).device.pool_id].evidence


@contextmanager
def opened_mill(folder):
    with mock.patch.dict(os.environ, databases.environment_for(folder)):
        app = create_app(DataFolder(folder))
    app.jinja_env.bytecode_cache = savings.TEMPLATES
    with app.app_context():
        mill = Mill(app)
        try:
            yield mill
        finally:
            mill.close()
            db.session.close()
            db.engine.dispose()
