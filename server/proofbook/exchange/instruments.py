"""The instrument register as a spreadsheet: a row for each tag."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.audit import trail
from proofbook.core.evaluate.items import lacking_parameters
from proofbook.documents.cells import Day
from proofbook.documents.limits import Compared
from proofbook.documents.tables import Column, Row
from proofbook.documents.writing import Cell
from proofbook.errors import BadInput
from proofbook.exchange import plan_cells, trip_cells
from proofbook.exchange.importing import Exchange
from proofbook.exchange.outcomes import Gap
from proofbook.exchange.register import (
    in_name_order,
    set_retired_from,
    tags_by_name,
    yes_or_no,
)
from proofbook.exchange.type_cells import TypeFinder
from proofbook.notifications.service import queue_failed_test
from proofbook.plant import columns, own_fields, register
from proofbook.plant.areas import area_named
from proofbook.plant.lookup import TagNames
from proofbook.plant.models import Area, Device, DeviceType, Plan, Tag
from proofbook.plant.plans import require_tested_in_service, set_plans
from proofbook.plant.schedule import is_undated, last_passed, reschedule, whole_tags
from proofbook.plant.settings import require_past, today
from proofbook.plant.unknowns import is_stand_in, unknown_area_name
from proofbook.procedures.library import procedure_named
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


def _proof_tests(tag: Tag) -> list[Plan]:
    return [plan for plan in tag.plans if plan.kind != "maintenance"]


def _is_other_device(old: Device, kind: DeviceType, serial: str) -> bool:
    """Filling in what was not known makes no other device."""
    return old.serial not in ("", serial) or (kind is not old.type and not is_stand_in(old.type))


def _lacking_figures(procedure_id: str, parameters: str) -> list[str]:
    """Their titles. The parameters are JSON, so that tags with the same ones can share the answer."""
    names = lacking_parameters(procedure_named(procedure_id), json.loads(parameters))
    return [label(name, "parameter") for name in names]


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
        *trip_cells.PARAMETERS[:_USUAL],
        *(plan_cells.INTERVAL, columns.IN_SERVICE, plan_cells.LAST_TESTED),
        *trip_cells.PARAMETERS[_USUAL:],
        *plan_cells.MORE,
        *(DEVICE_SINCE, columns.RETIRED),
    )

    keeps_own_fields = True

    tags = cached_property(lambda self: tags_by_name())
    tag_names = cached_property(lambda self: TagNames(self.tags))
    types = cached_property(lambda self: TypeFinder(self.actor, self.notes))
    unknown_area = cached_property(lambda self: unknown_area_name())
    lacking_figures = cached_property(lambda self: cache(_lacking_figures))
    interval_name = cached_property(lambda self: cache(interval))
    areas = cached_property(lambda self: dict[str, Area]())

    def key_of(self, row: Row) -> str:
        return str(self.tag_names.key_of(row.values["tag"]))

    def _area(self, name: str) -> Area:
        if name.lower() not in self.areas:
            self.areas[name.lower()] = area_named(self.actor, name)
        area: Area = self.areas[name.lower()]
        return area

    def keeps(self, heading: str) -> bool:
        return own_fields.is_own_heading(heading)

    def _type(self, cells: Mapping[str, Any], tag: Tag | None) -> DeviceType:
        chosen: DeviceType = self.types.type_for(cells, tag.device.type if tag else None)
        return chosen

    def _add(self, cells: Mapping[str, Any], own: Mapping[str, str]) -> Tag:
        days = {key: cells[key] for key in (*_TEST_DAYS, "device_since") if cells.get(key)}
        for key, each in days.items():
            require_past(each, field=key)
        return register.add_tag(
            self.actor,
            name=cells["tag"],
            description=cells.get("description") or "",
            area=self._area(cells.get("area") or self.unknown_area),
            parameters=cells,
            device_type=self._type(cells, None),
            serial=cells.get("serial") or "",
            in_service_since=cells.get("in_service_since") or min(days.values(), default=today()),
            device_since=cells.get("device_since"),
            is_undated=not any(map(cells.get, ("in_service_since", *_TEST_DAYS))),
            own_fields=own_fields.merged(None, own),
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
            elif _is_other_device(old, kind, serial) and exists(Record.device_id == old.id):
                message = _(
                    "The register has another device, with records. "
                    "If it was replaced, give the day in device_since. Mend a mistake on the tag's page."
                )
                raise BadInput(message, field="serial" if kind is old.type else "model")
            else:
                register.correct_device(self.actor, tag, device_type=kind, serial=serial)
        is_moved = (cells.get("area") or "").lower() not in (
            "",
            tag.area.name.lower(),
            self.unknown_area.lower(),
        )
        register.update_tag(self.actor, tag, cells, area=self._area(cells["area"]) if is_moved else tag.area)

    def _note_what_lacks(self, tag: Tag, *, is_new: bool) -> None:
        if tag.retired_at:
            return
        if is_new and (partial := tag.plan("partial")) and not partial.coverage:
            self.notes.append(
                _(
                    "Partial tests with no coverage get no credit in the PFD. Enter the maker's figure in their plans."
                )
            )
        if any(map(is_undated, tag.plans)):
            self.notes.append(
                _(
                    "Some tests have no last pass or day of entering service to count from, so they are due at once."
                )
            )
        if not tag.plans and is_stand_in(tag.device.type):
            self.notes.append(_("Some tags have no kind of device yet, and so no test plans."))
        parameters = json.dumps(tag.parameters)
        for procedure_id in dict.fromkeys(plan.procedure_id for plan in tag.plans):
            if figures := self.lacking_figures(procedure_id, parameters):
                self.gaps.append(Gap(tag.name, procedure_id, figures))

    def _leave_undated(self, tag: Tag) -> None:
        """A test's day says nothing of the device's age."""
        if not trail.change(self.actor, tag, {"undated_on": today()}):
            return
        reschedule(tag)
        if not all(map(last_passed, _proof_tests(tag))):
            self.notes.append(
                _("The last test's day credits only the shorter test. The full test has a column of its own.")
            )

    def take(self, rows: Sequence[Row]) -> str:
        cells, known = rows[0].values, self.tags.get(self.key_of(rows[0]))
        own = {own_fields.name_in(heading): text for heading, text in rows[0].others.items()}
        if isinstance(cells.get("trip_value"), Compared):
            cells, notes = trip_cells.spelled_out(
                cells, stored=known.parameters if known else {}, device_kind=self._type(cells, known).kind
            )
            self.notes += notes
        tag = known or self._add(cells, own)
        had_plans = bool(tag.all_plans)
        if known:
            self._update(tag, cells)
            own_fields.set_own_fields(self.actor, tag, own)
        if known and tag.plans and not had_plans and cells.get("procedure") == plan_cells.NONE:
            # An export says "none" of a tag whose kind was not known.
            cells = {key: value for key, value in cells.items() if key not in ("procedure", "maintenance")}
        (edit_plans if known else set_plans)(
            self.actor, tag, plan_cells.designs_from(tag, cells, is_new=not known)
        )
        if known:
            require_tested_in_service(tag)
        elif not cells.get("in_service_since"):
            self._leave_undated(tag)
        if failed_on := cells.get("failed_on"):
            require_past(failed_on, field="last_tested")
            queue_failed_test(self.actor, tag, failed_on)
            self.notes.append(str(plan_cells.FAILED_TESTS))
        set_retired_from(cells, self.actor, tag)
        self._note_what_lacks(tag, is_new=not known)
        plans = "; ".join(
            f"{plan.procedure_id}, {self.interval_name(plan.interval_months)}, {day(plan_cells.last_day(plan))}"
            for plan in tag.plans
        )
        return f"{tag.name}: {tag.device.type.name} {tag.device.serial} · {plans or _('No test plan')}"

    def export(self) -> Iterator[list[Cell]]:
        names = own_fields.names_in_use()
        yield [
            *(each.key for each in self.columns),
            *(f"{own_fields.HEADING_PREFIX} {name}" for name in names),
        ]
        for values in self.values():
            yield [*self.cells_of(values), *map(values["own_fields"].get, names)]

    def values(self) -> Iterator[dict[str, Any]]:
        for tag in in_name_order(Tag, *whole_tags()):
            device = tag.device
            # Of an undated tag, the day on which it was entered or tested says nothing about its device.
            seen_on = [tag.undated_on, *(plan.tested_before for plan in tag.plans)]
            usual_days = seen_on if tag.undated_on and len(tag.devices) == 1 else [tag.in_service_since]
            yield {
                "tag": tag.name,
                "description": tag.description,
                "area": tag.area.name,
                **{key: getattr(device.type, key) for key in ("kind", "manufacturer", "model")},
                "serial": device.serial,
                **tag.parameters,
                **plan_cells.cells_of_plans(tag),
                "in_service_since": None if tag.undated_on else tag.in_service_since,
                "device_since": None if device.installed_on in usual_days else device.installed_on,
                "own_fields": tag.own_fields or {},
                "retired": yes_or_no(tag.retired_at),
            }
