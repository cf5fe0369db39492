"""A plant of seven tags, small enough to be weighed whole after every step."""

import json
from datetime import UTC, date, datetime, timedelta

from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.users import create_user
from proofbook.audit import trail
from proofbook.installation import migrated_app, start_plant
from proofbook.plant.areas import area_named
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.models import DeviceType
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.references import save_reference
from proofbook.plant.register import add_tag
from proofbook.storage.database import db
from proofbook.storage.folder import DataFolder
from tests.support.mill import Mill

BEGINNING = datetime(2026, 3, 10, 10, tzinfo=UTC)
IN_SERVICE = date(2023, 3, 1)
USERS = {
    "technician": ["technician"],
    "supervisor": ["supervisor", "engineer"],
    "supervisor2": ["supervisor"],
    "engineer": ["engineer"],
}

BALL = "X/M ball with B6 actuator"
BUTTERFLY = "L6/LG butterfly with B6 actuator"
_TRANSMITTER = {
    **{"range_low": "0", "range_high": "120", "unit": "bar", "trip_direction": "high", "trip_value": "96.5"},
    **{"sis_raw_low": "0", "sis_ma_low": "0", "sis_raw_high": "4095", "sis_ma_high": "22"},
    **{"ma_tolerance": "0.05", "alarm_low_ma": "3.75", "alarm_high_ma": "21.75"},
}
_VALVE = {"stroke_time_s": "5", "leak_limit": "0.5", "unit": "bar/min", "response_time_s": "5"}


def _plans(full, months, partial=None, partial_months=None):
    share = {"coverage": 0.6, "coverage_source": "Maker"}
    plans = [PlanDesign(kind="full", procedure_id=full, interval_months=months)]
    if partial:
        plans.append(
            PlanDesign(kind="partial", procedure_id=partial, interval_months=partial_months, **share)
        )
    return plans


# Each with its model, its parameters and its plans.
TAGS = {
    **dict.fromkeys(("XV-A", "XV-B"), (BALL, _VALVE, _plans("pneumatic-actuator", 24))),
    **dict.fromkeys(
        ("PT-A", "PT-B", "PT-C"),
        ("3051T", _TRANSMITTER, _plans("pressure-calibration", 60, "hart-loop-test", 24)),
    ),
    "MV": ("SA with controls", {"stroke_time_s": "60"}, _plans("motor-valve", 24, "motor-valve", 6)),
    "HS": ("Push button contact", {"channels": ["Contact 1", "Contact 2"]}, _plans("emergency-stop", 24)),
}
# The sensors and the final elements, each as the number needed and the tags.
FUNCTIONS = {
    "Voted": ("2 PT-A PT-B PT-C", "1 XV-A XV-B"),
    "Stop": ("1 HS", "1 MV"),
    "Single": ("1 PT-A", "1 XV-A"),
}


def device_type(model):
    return db.session.scalars(select(DeviceType).filter_by(model=model)).one()


def _group(mill, part, vote):
    needed, *names = vote.split()
    members = [(tag, n + 1) for tag in map(mill.tag, names) for n in range(tag.channel_count)]
    return GroupDesign(name=part, part=part, needed=int(needed), members=members)


@trail.transaction()
def _fill_register(mill):
    start_plant(name="Small", time_zone="Europe/Helsinki", language="en", failure_records_since=IN_SERVICE)
    for name, roles in USERS.items():
        pin = "4827" if "technician" in roles else ""
        create_user(None, username=name, name=name, roles=roles, password="a long enough password", pin=pin)
    for name in ("Loop calibrator", "Pressure calibrator"):
        cells = {"name": name, "serial": "1", "certificate": "C-1", "valid_until": date(2099, 1, 1)}
        save_reference(None, None, cells)
    for name, (model, parameters, plans) in TAGS.items():
        tag = add_tag(
            None,
            name=name,
            description="",
            area=area_named(None, "Boiler"),
            parameters=parameters,
            device_type=device_type(model),
            serial="1",
            in_service_since=IN_SERVICE,
        )
        set_plans(None, tag, plans)
    for name, (sensors, final_elements) in FUNCTIONS.items():
        groups = [_group(mill, "sensor", sensors), _group(mill, "final-element", final_elements)]
        add_function(None, name=name, required_sil=2, groups=groups)


def make_small_plant(path, *, is_young):
    """Each tag has a record, so set-up is over. In a young plant none is approved, and the pools have no hours."""
    folder = DataFolder(path)
    with clock.fixed_at(BEGINNING - timedelta(days=100)), (app := migrated_app(folder)).app_context():
        folder.keys.mkdir(exist_ok=True)
        (folder.keys / "demo-sign-ins.json").write_text(json.dumps([]))
        mill = Mill(app)
        _fill_register(mill)
        for name in TAGS:
            record = mill.test(name, procedure=mill.tag(name).plan("full").procedure_id)
            if not is_young:
                mill.approve(record)
        db.session.close()
        db.engine.dispose()
    return path
