"""A plant of any size. Its register is imported; its twenty records a tag are copies put straight into the tables."""

import json
import random
import time
from datetime import timedelta

from sqlalchemy import insert

from bench.serving import PASSWORD, PIN, say
from proofbook import clock
from proofbook.accounts.users import create_user
from proofbook.audit import trail
from proofbook.audit.models import AuditEntry
from proofbook.certificates.models import Certificate
from proofbook.demo.simulation import Run, SimulatedTablet
from proofbook.exchange import KINDS
from proofbook.exchange.importing import import_table
from proofbook.installation import migrated_app, start_plant
from proofbook.outages.planning import plan_outage
from proofbook.plant.schedule import tags_in_service
from proofbook.plant.settings import start_of, today
from proofbook.procedures.library import current_versions
from proofbook.records import review
from proofbook.records.failure_models import Failure, Sighting
from proofbook.records.models import Decision, Record, Submission
from proofbook.storage.database import db, new_id
from proofbook.storage.folder import DataFolder
from proofbook.web.access import ROLES

RECORDS_A_TAG = 20
HEADINGS = "tag,description,area,manufacturer,model,serial,in_service_since,last_tested,full_last_tested,range_low,range_high,unit,ma_tolerance,alarm_low_ma,alarm_high_ma"  # noqa: E501
TRANSMITTERS = ("Rosemount,3051C", "Rosemount,3051T", "Yokogawa,EJX", "ABB,2600T 364")
VALVES = ("Neles,X/M ball with B6 actuator", "Neles,L6/LG butterfly with B6 actuator")


def _tag_name(n):
    """Half are transmitters, three tenths valves and the rest contactors."""
    return f"{'PT' if n % 10 < 5 else 'XV' if n % 10 < 8 else 'M'}-{n:05}"


def _instruments(count):
    chance, lines = random.Random(1), [HEADINGS]
    for n in range(count):
        name = _tag_name(n)
        kind = {"P": TRANSMITTERS[n // 10 % 4], "X": VALVES[n // 10 % 2], "M": "ABB,Contactor"}[name[0]]
        tested = today() - timedelta(days=chance.randrange(30, 1830 if name[0] == "P" else 735))
        scale = f"{tested},0,{10 + n % 190},bar,0.05,3.75,21.75" if name[0] == "P" else ",,,,,,"
        lines.append(
            f"{name},Position {n} of line {n // 40},Area {n // 200},{kind},{n:07},2005-01-01,{tested},{scale}"
        )
    return "\n".join(lines).encode()


def _functions(tags):
    """2oo3 transmitters, their cards, output cards, 1oo2 valves and a contactor."""
    lines = ["function,description,required_sil,part,vote,members,card"]
    for n in range(tags * 2 // 5):
        base = n // 4 * 10
        sensors, valves = (
            "; ".join(_tag_name(base + k) for k in each)
            for each in (range(n % 3, n % 3 + 3), range(5 + n % 2, 7 + n % 2))
        )
        groups = (
            f"sensor,2oo3,{sensors},",
            f"logic,2oo3,{sensors},F6217",
            f"logic,1oo2,{valves},F3330",
            f"final-element,1oo2,{valves},",
        )
        lines += [
            f"SIF-{n:04},Trip {n},2,{each}"
            for each in (*groups, f"final-element,1oo1,{_tag_name(base + 8 + n % 2)},")
        ]
    return "\n".join(lines).encode()


def _columns(row):
    return {column.name: getattr(row, column.name) for column in row.__table__.columns}


def _copies(tags, users):
    tablet, chance, number, serial = SimulatedTablet("History"), random.Random(2), 0, 1000
    patterns = {}
    for tag in tags:
        plan = tag.shorter_plan
        if plan.procedure_id not in patterns:
            run = Run(
                tag,
                current_versions()[plan.procedure_id],
                users["technician"],
                start=start_of(plan.tested_before),
            )
            with clock.fixed_at(run.as_found().restore().time):
                review.approve(
                    users["office"], record := tablet.send(tablet.content_of(run)), decisions_seen=0
                )
            patterns[plan.procedure_id] = (
                _columns(record),
                _columns(record.submission),
                _columns(record.decisions[0]),
            )
    tags = [
        (
            tag.id,
            tag.name,
            tag.device.id,
            tag.shorter_plan.procedure_id,
            start_of(tag.shorter_plan.tested_before),
        )
        for tag in tags_in_service()
    ]
    with trail.transaction():
        head = trail.head()
        number = head.number
        for age in reversed(range(RECORDS_A_TAG)):
            rows = {
                model: []
                for model in (Submission, Record, Decision, Certificate, Failure, Sighting, AuditEntry)
            }
            for tag_id, name, device_id, procedure_id, last in tags:
                (record, submission, decision), key, at = (
                    patterns[procedure_id],
                    new_id(),
                    last - timedelta(days=330 * age + 1),
                )
                results = json.loads(
                    json.dumps(record["results"]).replace(
                        '"value": "0"', f'"value": "{chance.random() / 30:.9f}"'
                    )
                )
                rows[Submission].append(
                    submission
                    | {"id": key, "name": key, "sha256": chance.randbytes(32).hex(), "received_at": at}
                )
                own = {
                    "id": key,
                    "submission_id": key,
                    "original_id": key,
                    "tag_id": tag_id,
                    "device_id": device_id,
                    "results": results,
                }
                rows[Record].append(
                    record | own | dict.fromkeys(("tested_at", "finished_at", "received_at"), at)
                )
                rows[Decision].append(decision | {"id": key, "record_id": key, "at": at})
                rows[Certificate].append(
                    {
                        "id": key,
                        "serial": (serial := serial + 1),
                        "name": f"{at.year}-{serial}",
                        "record_id": key,
                        "decision_number": 1,
                        "issued_at": at,
                    }
                )
                if chance.random() < 0.003:
                    classes = dict.fromkeys(
                        ("suggested_class", "failure_class"),
                        "dangerous-undetected" if name[0] == "X" else "safe",
                    )
                    rows[Failure].append(
                        {
                            "id": key,
                            "tag_id": tag_id,
                            "device_id": device_id,
                            "mode": "FTF",
                            "found_by": "test",
                            "found_at": at,
                            "retest_id": key,
                            "state": "closed",
                            "cleared_at": at,
                            **classes,
                        }
                    )
                    seen = {
                        name: rows[Failure][-1][name]
                        for name in ("id", "tag_id", "device_id", "mode", "found_by")
                    }
                    rows[Sighting].append(
                        {
                            **seen,
                            **classes,
                            "failure_id": key,
                            "record_id": key,
                            "seen_at": at,
                            "last_seen_at": at,
                            "noted_at": at,
                            "items": [],
                            "retests": [{"procedure_id": procedure_id, "is_full": True, "conditions": []}],
                        }
                    )
                for kind, action in (
                    ("records", "received"),
                    ("records", "approved"),
                    ("plans", "changed"),
                    ("certificates", "created"),
                ):
                    entry = {
                        "number": (number := number + 1),
                        "at": at,
                        "actor_name": "Office",
                        "action": action,
                        "subject_kind": kind,
                    }
                    texts = {
                        "before": "",
                        "after": json.dumps({"sha256": "0" * 64}),
                        "reason": "",
                        "hash": head.hash,
                    }
                    rows[AuditEntry].append(
                        entry | texts | {"subject_id": key, "subject_name": name, "tag_id": tag_id}
                    )
            for model, values in rows.items():
                if values:
                    db.session.execute(insert(model.__table__), values)
        head.number = number


def build(path, *, tags):
    with migrated_app(DataFolder(path)).app_context():
        start_plant(
            name="Bench",
            time_zone="Europe/Helsinki",
            language="en",
            failure_records_since=clock.now().date() - timedelta(days=20 * 365),
        )
        users = {
            "office": create_user(
                None,
                username="office",
                name="Office",
                roles=[role for role in ROLES if role != "technician"],
                password=PASSWORD,
            ),
            "technician": create_user(
                None, username="technician", name="Second technician", roles=["technician"], pin=PIN
            ),
        }
        content, start = _instruments(tags), time.perf_counter()
        import_table(KINDS["instruments"](), content, name="instruments.csv")
        say(f"Importing {tags} tags", time.perf_counter() - start, "s", 5)
        import_table(KINDS["functions"](), _functions(tags), name="functions.csv")
        _copies(tags_in_service(), users)
        days = {
            "starts_on": today() - timedelta(days=3),
            "ends_on": today() + timedelta(days=7),
            "next_outage_on": today() + timedelta(days=550),
        }
        plan_outage(None, name="Outage", **days)
        db.session.close()
        db.engine.dispose()
