"""The device type that a row's kind, make and model stand for. Any of the three may be lacking."""

from collections.abc import Mapping
from typing import Any

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.errors import BadInput
from proofbook.exchange.register import types_by_name
from proofbook.plant.device_types import add_device_type
from proofbook.plant.models import DeviceType
from proofbook.plant.unknowns import (
    UNKNOWN,
    UNKNOWN_KIND,
    is_stand_in,
    is_unknown_model,
    known_of,
    stand_in_names,
)
from proofbook.web.labels import label


def _says_nothing_new(present: DeviceType, *, manufacturer: str, model: str) -> bool:
    """A row that knows less than the register, such as an old export, takes nothing away."""
    if manufacturer == UNKNOWN:
        return not is_stand_in(present) or model.lower() == present.model.lower()
    return manufacturer.lower() in ("", present.manufacturer.lower()) and (
        model.lower() in ("", present.model.lower()) or is_unknown_model(model)
    )


class TypeFinder:
    """Makes the types that are new, and tells of them in `notes`."""

    def __init__(self, actor: User | None, notes: list[str]) -> None:
        self._actor = actor
        self._notes = notes
        self._known = types_by_name()

    def _named(self, *, kind: str | None, manufacturer: str, model: str) -> DeviceType:
        name = f"{manufacturer} {model}"
        if known := self._known.get(name.lower()):
            return known
        if not kind:
            raise BadInput(
                _("%(name)s is a new device type, so its kind is needed.", name=name), field="kind"
            )
        made = add_device_type(self._actor, kind=kind, manufacturer=manufacturer, model=model)
        self._known[name.lower()] = made
        if not is_stand_in(made):
            self._notes.append(
                _(
                    "%(name)s is a new device type. Check its spelling, and give its failure rates under Device types.",
                    name=name,
                )
            )
        return made

    def _partly_named(self, *, kind: str | None, manufacturer: str, model: str) -> DeviceType:
        """A model alone is enough where only one make has it."""
        fitting = [each for each in self._known.values() if model and each.model.lower() == model.lower()]
        if len(fitting) == 1 and kind in (None, fitting[0].kind):
            return fitting[0]
        self._notes.append(
            _("Some tags have no make or model yet. Their functions get no SIL until these are given.")
        )
        kind = kind or UNKNOWN_KIND
        manufacturer, model = stand_in_names(kind=kind, manufacturer=manufacturer, model=model)
        return self._named(kind=kind, manufacturer=manufacturer, model=model)

    def _chosen(self, cells: Mapping[str, Any], present: DeviceType | None) -> DeviceType:
        kind = cells.get("kind")
        manufacturer = cells.get("manufacturer") or ""
        model = cells.get("model") or ""
        if present and _says_nothing_new(present, manufacturer=manufacturer, model=model):
            if kind in (None, present.kind) or not is_stand_in(present):
                return present
            # Only the kind is new.
            manufacturer = ""
            model = ""
        if present and is_stand_in(present):
            kind = kind or (None if present.kind == UNKNOWN_KIND else present.kind)
            known_make, known_model = known_of(present)
            manufacturer = manufacturer or known_make
            model = model or known_model
        elif present and not (manufacturer and model):
            raise BadInput(
                _("The register has %(name)s. Give both make and model to change it.", name=present.name),
                field="model" if manufacturer else "manufacturer",
            )
        find = self._named if manufacturer and model else self._partly_named
        return find(kind=kind, manufacturer=manufacturer, model=model)

    def type_for(self, cells: Mapping[str, Any], present: DeviceType | None) -> DeviceType:
        """`present` is the type of the tag's device, unless the tag is new."""
        chosen = self._chosen(cells, present)
        is_stand_in_row = cells.get("manufacturer") == UNKNOWN and cells.get("kind") == UNKNOWN_KIND
        if cells.get("kind") not in (None, chosen.kind) and not is_stand_in_row:
            raise BadInput(
                _(
                    "%(name)s is known as another kind: %(kind)s.",
                    name=chosen.name,
                    kind=label(chosen.kind, "device"),
                ),
                field="kind",
            )
        return chosen
