"""Safety functions as a spreadsheet: a row for each voted group."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext
from sqlalchemy.orm import selectinload

from proofbook.documents.tables import Row
from proofbook.errors import BadInput
from proofbook.exchange.importing import Exchange, missing
from proofbook.exchange.register import (
    in_name_order,
    set_retired_from,
    tags_by_name,
    types_by_name,
    yes_or_no,
)
from proofbook.plant import columns
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.functions import GroupDesign, cells_of_function, put_function, set_groups
from proofbook.plant.group_cells import GROUP, cells_of_group, design_from
from proofbook.plant.models import DeviceType

_OWN = (*columns.FUNCTION[1:], columns.RETIRED)
_TOTALS = ("total", "totals", "sum", "yhteensä", "summa")


def _whole_functions() -> Iterator[SafetyFunction]:
    return in_name_order(
        SafetyFunction,
        selectinload(SafetyFunction.groups).selectinload(VotedGroup.members).joinedload(GroupMember.tag),
    )


class Functions(Exchange):
    title = lazy_gettext("Safety functions")
    lead = lazy_gettext(
        "A row for each voted group, from the sensors to the final elements. A function's rows replace its groups."
    )
    columns = (
        columns.FUNCTION[0],
        *(replace(each, is_required=False) for each in (*columns.FUNCTION[1:], *GROUP)),
        columns.RETIRED,
    )
    spans_rows = True

    tags = cached_property(lambda self: tags_by_name())
    types = cached_property(lambda self: types_by_name())

    @cached_property
    def known(self) -> dict[str, SafetyFunction]:
        return {function.name.lower(): function for function in _whole_functions()}

    def key_of(self, row: Row) -> str:
        return str(row.values["function"]).lower()

    def _card(self, name: str | None) -> DeviceType | None:
        if name is None:
            return None
        found: list[DeviceType] = [
            kind for key, kind in self.types.items() if name.lower() in (key, kind.model.lower())
        ]
        if len(found) != 1:
            raise BadInput(
                _("“%(text)s” names no single device type. Give its manufacturer and model.", text=name),
                field="card",
            )
        return found[0]

    def _design(self, row: Row) -> GroupDesign:
        for column in GROUP:
            if column.is_required and row.values.get(column.key) is None:
                raise missing(column.key)
        return design_from(
            row.values,
            find_tag=lambda name: self.tags.get(name.lower()),
            card=self._card(row.values.get("card")),
        )

    def take(self, rows: Sequence[Row]) -> str:
        known = self.known.get(self.key_of(rows[0]))
        cells: dict[str, Any] = {"function": known.name if known else rows[0].values["function"]}
        designs = []
        for self.row in rows:
            for key in (column.key for column in _OWN if column.key in self.row.values):
                value = self.row.values[key]
                if None not in (value, cells.get(key)) and value != cells[key]:
                    raise BadInput(_("An earlier row of this function says otherwise."), field=key)
                cells[key] = cells.get(key) if value is None else value
            if any(self.row.values.get(column.key) is not None for column in GROUP):
                designs.append(self._design(self.row))
        self.row = None
        if cells.get("required_sil", known and known.required_sil) is None:
            raise missing("required_sil")
        if not designs and not known and cells["function"].lower() in _TOTALS:
            raise BadInput(_("This looks like a row of totals. Remove it."), field="function")
        function = put_function(self.actor, known, cells)
        if designs:
            set_groups(self.actor, function, designs)
        set_retired_from(cells, self.actor, function)
        return f"{function.name}, SIL {function.required_sil}: " + " → ".join(
            f"{group.vote} {group.name}" for group in function.groups
        )

    def values(self) -> Iterator[dict[str, Any]]:
        for function in _whole_functions():
            own = {**cells_of_function(function), "retired": yes_or_no(function.retired_at)}
            yield from [own | cells_of_group(group) for group in function.groups] or [own]
