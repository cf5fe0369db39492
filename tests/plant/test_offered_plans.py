import pytest
from flask_babel import force_locale
from sqlalchemy import select

from proofbook.errors import BadInput
from proofbook.plant.models import DeviceType
from proofbook.plant.offered_plans import offered_plans
from proofbook.plant.plans import design_of, set_plans, suggested_for
from proofbook.plant.register import add_tag, update_tag
from proofbook.plant.settings import today
from proofbook.storage.database import db


def offered(tag):
    return {
        each.design.procedure_id: (each.design.kind, each.design.interval_months)
        for each in offered_plans(tag)
    }


def accept_all(tag):
    set_plans(None, tag, [*map(design_of, tag.plans), *(each.design for each in offered_plans(tag))])


def test_transmitter_is_offered_its_lines_and_diaphragm_until_it_has_them(mill):
    tag = mill.tag("PT-1101A")
    assert offered(tag) == {"impulse-lines": ("maintenance", 12), "diaphragm-inspection": ("maintenance", 48)}
    with force_locale("fi"):
        assert offered_plans(tag)[1].when.startswith("Jos lähettimellä on impulssiputket.")
    accept_all(tag)
    assert offered(tag) == {}


def test_nothing_is_offered_where_it_cannot_apply(mill):
    assert offered(mill.tag("M-1701")) == {}
    assert list(offered(mill.tag("XV-1520"))) == ["valve-leak"]


@pytest.mark.parametrize("model", ["SA with controls", "327A6 de-energise to trip"])
def test_type_whose_rates_assume_partial_strokes_is_offered_them_and_not_given_them(mill, model):
    device_type = db.session.scalars(select(DeviceType).where(DeviceType.model == model)).one()
    tag = add_tag(
        None,
        name="XV-9000",
        description="",
        area=mill.tag("XV-1520").area,
        parameters={"stroke_time_s": "30"},
        device_type=device_type,
        serial="1",
        in_service_since=today().replace(year=2020, day=1),
    )
    set_plans(None, tag, suggested_for(device_type))
    assert [plan.kind for plan in tag.plans] == ["full"]
    assert offered(tag)["partial-stroke"] == ("partial", 3)

    accept_all(tag)
    mill.approve(mill.test("XV-9000", procedure="partial-stroke"))

    assert [plan.kind for plan in tag.plans if plan.last_passed_at] == ["partial"]


def test_leak_limit_needs_its_unit(mill):
    tag = mill.tag("XV-1520")
    with pytest.raises(BadInput, match="unit is missing"):
        update_tag(None, tag, {"leak_limit": "0.5"}, area=tag.area)
