"""The instrument register as a spreadsheet: a row for each tag."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.documents.cells import Day
from proofbook.documents.tables import Column, Row
from proofbook.errors import BadInput
from proofbook.exchange import plan_cells
from proofbook.exchange.importing import Exchange, missing
from proofbook.exchange.register import (
    in_name_order,
    set_retired_from,
    tags_by_name,
    types_by_name,
    yes_or_no,
)
from proofbook.plant import columns, register
from proofbook.plant.areas import area_named
from proofbook.plant.device_types import add_device_type
from proofbook.plant.models import Area, DeviceType, Tag
from proofbook.plant.plans import require_tested_in_service, set_plans
from proofbook.plant.schedule import whole_tags
from proofbook.plant.settings import require_past
from proofbook.records.models import Record
from proofbook.records.replanning import edit_plans, require_sound_start
from proofbook.storage.database import exists
from proofbook.web.formats import day, interval
from proofbook.web.labels import label

# The parameters that most tags have come before the test dates.
_USUAL = 1 + [column.key for column in columns.PARAMETERS].index("trip_value")
_TEST_DAYS = ("last_tested", "full_last_tested")
DEVICE_SINCE = Column(
    "device_since",
    lazy_gettext("Present device since"),
    Day(),
    help=lazy_gettext("A later day than before replaces the device."),
)


class Instruments(Exchange):
    title = lazy_gettext("Instruments")
    lead = lazy_gettext(
        "A row for each tag, with its device and range. Test plans follow from the kind of device."
    )
    columns = (
        *(
            columns.TAG,
            columns.DESCRIPTION,
            columns.AREA,
            columns.KIND,
            columns.MANUFACTURER,
            columns.MODEL,
            columns.SERIAL,
        ),
        *columns.PARAMETERS[:_USUAL],
        *(plan_cells.INTERVAL, columns.IN_SERVICE, plan_cells.LAST_TESTED),
        *columns.PARAMETERS[_USUAL:],
        *plan_cells.MORE,
        *(DEVICE_SINCE, columns.RETIRED),
    )

    tags = cached_property(lambda self: tags_by_name())
    types = cached_property(lambda self: types_by_name())
    interval_name = cached_property(lambda self: cache(interval))
    areas = cached_property(lambda self: dict[str, Area]())

    def key_of(self, row: Row) -> str:
        return str(row.values["tag"]).lower()

    def _area(self, name: str) -> Area:
        if name.lower() not in self.areas:
            self.areas[name.lower()] = area_named(self.actor, name)
        area: Area = self.areas[name.lower()]
        return area

    def _type(self, cells: Mapping[str, Any], tag: Tag | None) -> DeviceType:
        if tag and not cells.get("manufacturer") and not cells.get("model"):
            return tag.device.type
        for key in ("manufacturer", "model"):
            if not cells.get(key):
                raise missing(key)
        name = f"{cells['manufacturer']} {cells['model']}"
        kind: DeviceType | None = self.types.get(name.lower())
        if kind is None:
            if not cells.get("kind"):
                raise BadInput(
                    _("%(name)s is a new device type, so its kind is needed.", name=name), field="kind"
                )
            kind = self.types[name.lower()] = add_device_type(
                self.actor, **{key: cells[key] for key in ("kind", "manufacturer", "model")}
            )
            self.notes.append(
                _(
                    "%(name)s is a new device type. Check its spelling, and give its failure rates under Device types.",
                    name=name,
                )
            )
        if cells.get("kind") not in (None, kind.kind):
            raise BadInput(
                _(
                    "%(name)s is known as another kind: %(kind)s.",
                    name=kind.name,
                    kind=label(kind.kind, "device"),
                ),
                field="kind",
            )
        return kind

    def _add(self, cells: Mapping[str, Any]) -> Tag:
        if not cells.get("area"):
            raise missing("area")
        for key in (key for key in _TEST_DAYS if cells.get(key)):
            require_past(cells[key], field=key)
        # Due dates count from it, so today would hide an overdue test.
        since = cells.get("in_service_since") or min(filter(None, map(cells.get, _TEST_DAYS)), default=None)
        if since is None:
            raise BadInput(
                _("Give the day of entering service, or of the last test: due dates count from it."),
                field="in_service_since",
            )
        return register.add_tag(
            self.actor,
            name=cells["tag"],
            description=cells.get("description") or "",
            area=self._area(cells["area"]),
            parameters=cells,
            device_type=self._type(cells, None),
            serial=cells.get("serial") or "",
            in_service_since=since,
            device_since=cells.get("device_since"),
        )

    def _update(self, tag: Tag, cells: Mapping[str, Any]) -> None:
        require_sound_start(tag, cells.get("in_service_since"))
        old, kind, serial = tag.device, self._type(cells, tag), cells.get("serial") or tag.device.serial
        if old.serial.isdigit() and serial == old.serial.lstrip("0") != old.serial:
            self.notes.append(
                _("Some serial numbers have lost their leading zeros. The register keeps its own.")
            )
            serial = old.serial
        if (kind, serial) != (old.type, old.serial):
            if (since := cells.get("device_since")) and since > old.installed_on:
                register.replace_device(self.actor, tag, device_type=kind, serial=serial, on=since)
            elif (old.serial or kind is not old.type) and exists(Record.device_id == old.id):
                message = _(
                    "The register has another device, with records. "
                    "If it was replaced, give the day in device_since. Mend a mistake on the tag's page."
                )
                raise BadInput(message, field="serial" if kind is old.type else "model")
            else:
                register.correct_device(self.actor, tag, device_type=kind, serial=serial)
        is_moved = cells.get("area") and cells["area"].lower() != tag.area.name.lower()
        register.update_tag(self.actor, tag, cells, area=self._area(cells["area"]) if is_moved else tag.area)

    def take(self, rows: Sequence[Row]) -> str:
        cells, known = rows[0].values, self.tags.get(self.key_of(rows[0]))
        tag = known or self._add(cells)
        if known:
            self._update(tag, cells)
        (edit_plans if known else set_plans)(
            self.actor, tag, plan_cells.designs_from(tag, cells, is_new=not known)
        )
        if known:
            require_tested_in_service(tag)
        has_two_tests = tag.plan("partial") and tag.plan("full")
        if (
            not known
            and has_two_tests
            and not (cells.get("in_service_since") or cells.get("full_last_tested"))
        ):
            raise BadInput(
                _(
                    "The last test's day credits only the shorter test. Give the day of entering service, or "
                    "of the last full test: the full test's due date counts from it."
                ),
                field="in_service_since",
            )
        set_retired_from(cells, self.actor, tag)
        if not known and (partial := tag.plan("partial")) and not partial.coverage:
            self.notes.append(
                _(
                    "Partial tests with no coverage get no credit in the PFD. Enter the maker's figure in their plans."
                )
            )
        plans = "; ".join(
            f"{plan.procedure_id}, {self.interval_name(plan.interval_months)}, {day(plan_cells.last_day(plan))}"
            for plan in tag.plans
        )
        return f"{tag.name}: {tag.device.type.name} {tag.device.serial} · {plans or _('No test plan')}"

    def values(self) -> Iterator[dict[str, Any]]:
        for tag in in_name_order(Tag, *whole_tags()):
            device = tag.device
            yield {
                "tag": tag.name,
                "description": tag.description,
                "area": tag.area.name,
                **{key: getattr(device.type, key) for key in ("kind", "manufacturer", "model")},
                "serial": device.serial,
                **tag.parameters,
                **plan_cells.cells_of_plans(tag),
                "in_service_since": tag.in_service_since,
                "device_since": device.installed_on if device.installed_on != tag.in_service_since else None,
                "retired": yes_or_no(tag.retired_at),
            }
