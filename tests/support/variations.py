"""Ways in which tests vary the sample plant."""

from sqlalchemy import select

from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.models import DeviceType
from proofbook.plant.plans import set_plans, suggested_for
from proofbook.plant.register import correct_device
from proofbook.storage.database import db


def as_motor_valve(mill, name):
    """An Auma actuator, whose rates assume partial strokes, with the plan that it is suggested."""
    tag = mill.tag(name)
    auma = db.session.scalar(select(DeviceType).filter_by(model="SA with controls"))
    correct_device(None, tag, device_type=auma, serial=tag.device.serial)
    set_plans(None, tag, suggested_for(auma))
    return tag


def function_of(mill, name, *valves, required_sil=2, needed=1, **figures):
    """A stop button and one group of these valves."""
    button = [(mill.tag("HS-1002"), channel) for channel in (1, 2)]
    members = [(mill.tag(each), 1) for each in valves]
    groups = [
        GroupDesign(name="Button", part="sensor", needed=1, members=button),
        GroupDesign(name="Valves", part="final-element", needed=needed, members=members, **figures),
    ]
    return add_function(None, name=name, required_sil=required_sil, groups=groups)
