"""Tags, and the devices in them."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.errors import BadInput, Conflict
from proofbook.plant import plans
from proofbook.plant.adopted_rates import drop_rates_below_design
from proofbook.plant.areas import area_named
from proofbook.plant.function_models import GroupMember
from proofbook.plant.lookup import require_free
from proofbook.plant.models import Area, Device, DeviceType, Tag
from proofbook.plant.parameters import merged_parameters
from proofbook.plant.schedule import reschedule
from proofbook.plant.settings import current_plant, require_in_service, require_past, today
from proofbook.plant.unknowns import is_stand_in
from proofbook.storage.database import exists
from proofbook.web import formats


@trail.transaction()
def add_tag(
    actor: User | None,
    *,
    name: str,
    description: str,
    area: Area,
    parameters: Mapping[str, Any],
    device_type: DeviceType,
    serial: str,
    in_service_since: date,
    device_since: date | None = None,
    is_undated: bool = False,
    own_fields: dict[str, str] | None = None,
) -> Tag:
    """For a name that is known to be free. The tag has no test plans yet.

    With `is_undated`, `in_service_since` is only a day on which the tag is known to have been there.
    """
    require_past(in_service_since, field="in_service_since")
    _require_after(device_since or in_service_since, in_service_since)
    tag = Tag(
        name=name,
        description=description,
        area=area,
        parameters=merged_parameters({}, parameters, device_kind=device_type.kind),
        in_service_since=in_service_since,
        undated_on=today() if is_undated else None,
        own_fields=own_fields,
        all_plans=[],
    )
    trail.add(actor, tag)
    trail.add(
        actor,
        Device(
            tag=tag,
            position=1,
            type=device_type,
            serial=serial,
            installed_on=device_since or in_service_since,
        ),
    )
    return tag


@trail.transaction()
def update_tag(
    actor: User | None, tag: Tag, cells: Mapping[str, Any], *, area: Area, reason: str = ""
) -> None:
    """Columns that `cells` lacks stay as they are. Records keep the parameters that they were made with."""
    parameters = merged_parameters(tag.parameters, cells, device_kind=tag.device.type.kind)
    channels = len(parameters.get("channels", ())) or 1
    if channels < tag.channel_count and exists(GroupMember.tag_id == tag.id, GroupMember.channel > channels):
        raise Conflict(_("A safety function uses a channel that this would remove."), field="channels")
    since, first = cells.get("in_service_since") or tag.in_service_since, tag.devices[0]
    require_past(since, field="in_service_since")
    if first.installed_on == tag.in_service_since or first.installed_on < since:
        if first.removed_on and first.removed_on < since:
            raise BadInput(_("The first device had been replaced by then."), field="in_service_since")
        if since > max(first.installed_on, current_plant().failure_records_since):
            drop_rates_below_design(actor, Device.id == first.id)
        trail.change(actor, first, {"installed_on": since}, reason=reason)
    values = {"description": cells.get("description", tag.description) or "", "in_service_since": since}
    if cells.get("in_service_since"):
        values["undated_on"] = None
    trail.change(actor, tag, {**values, "area": area, "parameters": parameters}, reason=reason)
    reschedule(tag)


@trail.transaction()
def save_tag(
    actor: User, tag: Tag | None, cells: Mapping[str, Any], *, device_type: DeviceType, reason: str = ""
) -> Tag:
    """A new tag gets the test plans that its kind of device suggests. For an old one, the device is corrected."""
    require_free(Tag, cells["tag"], tag, field="tag")
    area, serial = area_named(actor, cells["area"]), cells["serial"] or ""
    if tag:
        trail.change(actor, tag, {"name": cells["tag"]}, reason=reason)
        correct_device(actor, tag, device_type=device_type, serial=serial, reason=reason)
        update_tag(actor, tag, cells, area=area, reason=reason)
        plans.require_tested_in_service(tag)
        return tag
    tag = add_tag(
        actor,
        name=cells["tag"],
        description=cells["description"] or "",
        area=area,
        parameters=cells,
        device_type=device_type,
        serial=serial,
        in_service_since=cells["in_service_since"],
    )
    plans.set_plans(actor, tag, plans.suggested_for(device_type))
    return tag


def _require_after(installed_on: date, earliest: date) -> None:
    require_past(installed_on, field="device_since")
    if installed_on < earliest:
        raise BadInput(
            _("The device cannot have come before %(day)s.", day=formats.day(earliest)), field="device_since"
        )


@trail.transaction()
def correct_device(
    actor: User | None, tag: Tag, *, device_type: DeviceType, serial: str, reason: str = ""
) -> None:
    """For a mistake in the register. The device's hours and failures follow it to its new type.

    It also fills in a type that was not known. A tag that has had no plans then gets those of its kind.
    """
    is_first_kind = is_stand_in(tag.device.type) and device_type.kind != tag.device.type.kind
    plans.require_suitable(tag, device_type)
    is_other_type = device_type is not tag.device.type
    trail.change(actor, tag.device, {"type": device_type, "serial": serial}, reason=reason)
    if is_other_type:
        drop_rates_below_design(actor, Device.id == tag.device.id)
    if is_first_kind and not tag.all_plans:
        plans.set_plans(actor, tag, plans.suggested_for(device_type), reason=reason)


@trail.transaction()
def replace_device(
    actor: User | None, tag: Tag, *, device_type: DeviceType, serial: str, on: date, reason: str = ""
) -> None:
    """The old device keeps its hours, records and failures. The new one is unproven until it passes a test."""
    old = tag.device
    _require_after(on, old.installed_on)
    plans.require_suitable(tag, device_type)
    trail.change(actor, old, {"removed_on": on}, reason=reason)
    own_pool_id = old.own_pool_id if device_type is old.type else None
    new = Device(
        tag=tag,
        position=old.position + 1,
        type=device_type,
        serial=serial,
        installed_on=on,
        own_pool_id=own_pool_id,
    )
    trail.add(actor, new, reason=reason)


def device_on(tag: Tag, day: date, *, field: str, has_failed: bool = False) -> Device:
    """The one that was in place. On the day of a replacement, a failure is the old one's and a pass the new one's."""
    require_past(day, field=field)
    require_in_service(tag, day, field=field)
    installed_by = day - timedelta(days=has_failed)
    return next((each for each in reversed(tag.devices) if each.installed_on <= installed_by), tag.devices[0])


def failed_device(tag: Tag, day: date, *, field: str, is_new: bool | None) -> Device:
    """`is_new` matters on the day of a replacement alone. With None, the failure is the old device's."""
    return device_on(tag, day, field=field, has_failed=not is_new)


def require_device_named(tag: Tag, day: date, *, is_new: bool | None) -> None:
    """A new device can fail on its first day, and the replacement is then no repair."""
    if is_new is None and any(each.installed_on == day for each in tag.devices[1:]):
        raise BadInput(_("The device was replaced that day. Say which one failed."), field="which_device")


def pinned(tag: Tag, device: Device | None = None) -> dict[str, Any]:
    """What a record copies of its tag."""
    device = device or tag.device
    return {
        "id": tag.id,
        "name": tag.name,
        "description": tag.description,
        "area": tag.area.name,
        "device": {"id": device.id, "type": device.type.name, "serial": device.serial},
        "parameters": tag.parameters,
    }
