"""Device types and reference instruments as spreadsheets."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

from flask_babel import lazy_gettext as _

from proofbook.documents.tables import Row
from proofbook.exchange.importing import Exchange
from proofbook.exchange.register import set_retired_from, types_by_name, yes_or_no
from proofbook.plant import columns, device_types, references
from proofbook.web.formats import day, scientific


class DeviceTypes(Exchange):
    title = _("Device types")
    lead = _("Makes and models with their failure rates. Proofbook starts with some common ones.")
    columns = (*columns.DEVICE_TYPE, columns.RETIRED)

    known = cached_property(lambda self: types_by_name())

    def key_of(self, row: Row) -> str:
        return f"{row.values['manufacturer']} {row.values['model']}".lower()

    def take(self, rows: Sequence[Row]) -> str:
        cells = rows[0].values
        if kind := self.known.get(self.key_of(rows[0])):
            device_types.update_device_type(
                self.actor, kind, {**cells, "manufacturer": kind.manufacturer, "model": kind.model}
            )
        else:
            kind = device_types.add_device_type(self.actor, **cells)
        set_retired_from(cells, self.actor, kind)
        return f"{kind.name}: λDU {scientific(kind.lambda_du)}"

    def values(self) -> Iterator[dict[str, Any]]:
        for kind in device_types.all_types():
            yield {**device_types.cells_of_type(kind), "retired": yes_or_no(kind.retired_at)}


class References(Exchange):
    title = _("Reference instruments")
    lead = _("Calibrators, meters and gas bottles, with their certificates.")
    columns = (*columns.REFERENCE, columns.RETIRED)

    def key_of(self, row: Row) -> Hashable:
        return row.values["name"].lower(), row.values["serial"].lower()

    def take(self, rows: Sequence[Row]) -> str:
        cells = rows[0].values
        saved = references.save_reference(self.actor, references.reference_like(cells), cells)
        set_retired_from(cells, self.actor, saved)
        return f"{saved.name} {saved.serial}: {day(saved.valid_until)}"

    def values(self) -> Iterator[dict[str, Any]]:
        for each in references.all_references():
            yield {
                **{column.key: getattr(each, column.key) for column in columns.REFERENCE},
                "retired": yes_or_no(each.retired_at),
            }
