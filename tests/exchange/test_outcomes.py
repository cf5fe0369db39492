"""What an import does with sound and faulty rows, and what its preview tells."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest
from sqlalchemy import event
from sqlalchemy.exc import TimeoutError as PoolTimeout

from proofbook.audit import trail
from proofbook.changes.models import ChangeRequest
from proofbook.exchange import jobs
from proofbook.exchange.importing import Refused
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.models import Area, DeviceType, Tag
from proofbook.reliability.picture import current_picture
from proofbook.storage.database import db
from tests.support.imports import carry_out, preview

HEAD = "tag,area,kind,manufacturer,model,range_low,range_high,in_service_since,test_interval_months,Cabinet\n"
MIXED = HEAD + (
    "PT-1,Drum,,Rosemount,3051T,0,100,2020-01-01,12,K1\n"
    "PT-2,Drum,,Rosemount,3051T,x,100,2020-01-01,12,K2\n"
    "PT-3,Drum,,Rosemount,3051T,y,100,2020-01-01,12,K3\n"
    # Its area, type, tag and device have been made by the time that its plans are refused.
    "PT-4,Attic,other,Acme,P1,0,100,2020-01-01,12,K4\n"
    "PT-5,Drum,,Rosemount,3051T,0,100,2020-01-01,12,K5\n"
)


def test_problems_come_at_once_by_cause(mill):
    outcome = preview(MIXED).outcome
    assert [[problem.row for problem in group] for group in outcome.causes] == [[3, 4], [5]]
    assert [line.row for line in outcome.lines] == [2, 6]


def test_one_problem_stops_all_rows_unless_asked(mill):
    with pytest.raises(Refused) as refusal:
        carry_out(MIXED)
    assert refusal.value.outcome.refused_count == 3
    assert mill.count(Tag, Tag.name == "PT-1") == 0


def test_sound_rows_go_in_and_the_rest_come_back_with_nothing_half_made(mill):
    seen = preview(MIXED).outcome.fingerprint
    outcome = carry_out(MIXED, seen=seen, skips_refused=True).outcome
    assert mill.count(Tag, Tag.name.in_(["PT-1", "PT-5"])) == 2
    assert mill.count(Tag, Tag.name.in_(["PT-2", "PT-3", "PT-4"])) == 0
    assert mill.count(Area, Area.name == "Attic") == mill.count(DeviceType, DeviceType.model == "P1") == 0
    headings, *rows = outcome.returned
    assert headings == [*HEAD.strip().split(","), "Why it was refused"]
    assert [row[-2] for row in rows] == ["K2", "K3", "K4"]
    assert rows[0][-1].startswith("range_low: “x” is not")
    assert not any("Acme" in note for note in outcome.notes)


def test_neither_of_two_rows_for_one_tag_goes_in(mill):
    row = "PT-1,Drum,,Rosemount,3051T,0,{},2020-01-01,12,\n"
    assert carry_out(HEAD + row.format(10) + row.format(20), skips_refused=True).outcome.refused_count == 2
    assert mill.count(Tag, Tag.name == "PT-1") == 0


@pytest.mark.parametrize(("name", "is_blocked"), [("F-1", False), ("", True)])
def test_function_never_goes_in_without_one_of_its_groups(mill, name, is_blocked):
    carry_out(HEAD + "PT-1,Drum,,Rosemount,3051T,0,100,2020-01-01,12,\n")
    text = (
        f"function,required_sil,group,part,vote,tags\nF-1,1,A,sensor,1oo1,PT-1\n{name},1,B,sensor,many,PT-1\n"
    )
    outcome = preview(text, "functions").outcome
    assert (outcome.lines, outcome.is_blocked) == ([], is_blocked)
    assert mill.count(SafetyFunction, SafetyFunction.name == "F-1") == 0


def test_preview_shows_values_in_words_old_beside_new(mill):
    row = "PT-1,Drum,,Rosemount,3051T,0,{},2020-01-01,12,\n"
    [new] = preview(HEAD + row.format("100")).outcome.lines
    assert {("Area", "–", "Drum"), ("Device type", "–", "Rosemount 3051T")} <= set(new.values)
    carry_out(HEAD + row.format("100"))
    [changed] = preview(HEAD + row.format("120.5")).outcome.lines
    assert [(value.before, value.after) for value in changed.values] == [("100", "120.5")]


def better_rates(mill):
    kind = mill.tag("PT-1101A").device.type
    return (
        f"kind,manufacturer,model,lambda_du,source\n{kind.kind},{kind.manufacturer},{kind.model},1e-9,Maker\n"
    )


def test_preview_says_what_the_gate_will_and_leaves_the_picture_alone(mill):
    mill.approve(mill.test("PT-1101A"))
    picture = current_picture()
    kept = list(mill.app.extensions["pictures"])
    seen = preview(better_rates(mill), "device-types", by=mill.user("engineer"))
    assert mill.app.extensions["pictures"] == kept
    assert current_picture() is picture
    held = carry_out(better_rates(mill), "device-types", by=mill.user("engineer"), reason="New report")
    request = db.session.get_one(ChangeRequest, held.request_id)
    assert request.study == seen.effect
    mill.approve_change(request)
    assert mill.tag("PT-1101A").device.type.lambda_du == 1e-9


def meanwhile(action):
    """In a thread, where it leaves this one's transaction alone."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(action).result()


def test_others_write_while_a_preview_is_under_way(mill):
    head = trail.head().number
    with trail.rehearsal():
        trail.add(None, Area(name="Rehearsed"))
        db.session.flush()
        meanwhile(lambda: mill.office("engineer"))
        assert mill.count(Area, Area.name == "Rehearsed") == 1
    assert mill.count(Area, Area.name == "Rehearsed") == 0
    assert trail.head().number == head + 1


def test_preview_copies_no_records(mill):
    mill.test("PT-1101A")
    written = set()

    def note(context, **_statement):
        if context.isinsert or context.isupdate or context.isdelete:
            written.add(context.compiled.statement.table.name)

    event.listen(db.engine, "before_cursor_execute", note, named=True)
    assert preview("tag,error_limit\nPT-1101A,0.01\n").outcome.counts == {"changed": 1}
    assert "tags" in written
    assert written.isdisjoint({"records", "submissions"})


def test_sign_in_and_tablet_are_asked_to_try_again_while_an_import_writes(mill, monkeypatch):
    delivery = mill.tablet.delivery_of(mill.content("PT-1101A"))
    office = mill.office()
    password = mill.passwords["engineer"]
    monkeypatch.setattr("proofbook.storage.database.LOCK_WAIT_MS", 1)
    db.session.close()
    db.engine.dispose()
    with trail.transaction():
        page = meanwhile(lambda: office.post("/sign-in", username="engineer", password=password))
        answer = meanwhile(lambda: mill.push(delivery))
    assert "try again in a minute" in page.response.text
    assert answer["error"]["code"] == "busy"
    assert "error" not in mill.push(delivery)


def test_page_asks_to_try_again_when_waiting_writers_hold_every_connection(mill, monkeypatch):
    office = mill.office("engineer")
    db.session.close()
    monkeypatch.setattr(db.engine.pool, "_timeout", 0)
    with ExitStack() as held:
        with suppress(PoolTimeout):
            while True:
                held.enter_context(db.engine.connect())
        page = office.get("/tags")
    assert (page.status, page.response.headers["Retry-After"]) == (503, "30")


def test_long_import_shows_its_progress_and_then_gives_rows_back(mill):
    office = mill.office("engineer")
    may_go_on = threading.Event()
    before = set(threading.enumerate())

    def work(actor):
        may_go_on.wait()
        return carry_out(MIXED, by=actor, skips_refused=True)

    with mill.app.test_request_context():
        job = jobs.start(mill.user("engineer"), "f.csv", work)
    started = set(threading.enumerate()) - before
    assert "<progress" in office.get(f"/exchange/jobs/{job.id}").response.text
    may_go_on.set()
    for thread in started:
        thread.join()
    assert (job.done, job.total) == (2, 2)
    assert "New: 2. Changed: 0. Unchanged: 0. Refused: 3." in office.get(f"/exchange/jobs/{job.id}").text
    assert "PT-4,Attic" in office.get(f"/exchange/jobs/{job.id}/refused.csv").response.text
    assert jobs.find(job.id, mill.user("admin")) is None
