"""Safety functions as a spreadsheet: a row for each voted group."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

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
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import (
    GroupDesign,
    cells_of_function,
    completed,
    designs_of,
    put_function,
    set_groups,
    shared_designs,
    sharers_of,
)
from proofbook.plant.group_cells import GROUP, SHARED, cells_of_group, design_from
from proofbook.plant.lookup import TagNames
from proofbook.plant.models import DeviceType
from proofbook.plant.sharing import with_groups

_OWN = (*columns.FUNCTION[1:], columns.RETIRED)
_PURPOSE = [each for each in columns.FUNCTION if each.key in ("hazard", "safe_state")]
_FIGURES = [each for each in columns.FUNCTION[1:] if each not in _PURPOSE]
_TOTALS = ("total", "totals", "sum", "yhteensä", "summa")


def whole_functions() -> Iterator[SafetyFunction]:
    return in_name_order(SafetyFunction, *with_groups())


def summary_of(function: SafetyFunction) -> str:
    groups = " → ".join(f"{group.vote} {group.name}" for group in function.groups)
    return f"{function.name}, SIL {function.required_sil}: {groups}"


class Functions(Exchange):
    title = lazy_gettext("Safety functions")
    lead = lazy_gettext(
        "A row for each voted group, from the sensors to the final elements. A function's rows replace its groups."
    )
    columns = (
        columns.FUNCTION[0],
        *(replace(each, is_required=False) for each in (*_FIGURES, *GROUP)),
        columns.RETIRED,
        *_PURPOSE,
        SHARED,
    )
    spans_rows = True

    tags = cached_property(lambda self: tags_by_name())
    tag_names = cached_property(lambda self: TagNames(self.tags))
    types = cached_property(lambda self: types_by_name())
    # The shared groups that the file has given so far, by name.
    shared = cached_property(lambda self: dict[str, GroupDesign]())

    @cached_property
    def known(self) -> dict[str, SafetyFunction]:
        return {function.name.lower(): function for function in whole_functions()}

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

    def _design(self, cells: Mapping[str, Any]) -> GroupDesign:
        for column in GROUP:
            if column.is_required and cells.get(column.key) is None:
                raise missing(column.key)
        return design_from(
            cells,
            find_tag=lambda name: self.tags.get(self.tag_names.key_of(name)),
            card=self._card(cells.get("card")),
        )

    def _note_sharing(self, design: GroupDesign) -> None:
        """A file says one thing of a shared group, and the functions that it leaves out follow."""
        design = completed(design)
        if design.name not in self.shared:
            self.shared[design.name] = design
            if shared_designs([design.name]).get(design.name, design) != design:
                names = ", ".join(each.name for each in sharers_of(design.name))
                self.notes.append(
                    _(
                        "The shared group %(name)s changes in all of these: %(names)s.",
                        name=design.name,
                        names=names,
                    )
                )
        elif self.shared[design.name] != design:
            raise BadInput(
                _(
                    "An earlier row gives the shared group %(name)s otherwise. "
                    "Make its rows the same, or stop sharing it in this one.",
                    name=design.name,
                )
            )

    def _design_in(self, known: SafetyFunction | None, row: Row) -> GroupDesign:
        """A row that does not say whether it is shared changes its own function only."""
        design = self._design(row.values)
        shared = [each for each in (designs_of(known) if known else ()) if each.is_shared]
        if known and row.values.get(SHARED.key) is None and any(each.name == design.name for each in shared):
            if completed(replace(design, is_shared=True)) in shared:
                return replace(design, is_shared=True)
            self.notes.append(
                _(
                    "%(function)s no longer shares %(name)s: its row differs.",
                    function=known.name,
                    name=design.name,
                )
            )
        if design.is_shared:
            self._note_sharing(design)
        return design

    def _own_cells(self, rows: Sequence[Row], known: SafetyFunction | None, *, name: str) -> dict[str, Any]:
        """What the rows say of the function itself."""
        cells: dict[str, Any] = {"function": known.name if known else name}
        for self.row in rows:
            for key in (column.key for column in _OWN if column.key in self.row.values):
                value = self.row.values[key]
                if None not in (value, cells.get(key)) and value != cells[key]:
                    raise BadInput(_("An earlier row of this function says otherwise."), field=key)
                cells[key] = cells.get(key) if value is None else value
        return cells

    def take(self, rows: Sequence[Row]) -> str:
        known = self.known.get(self.key_of(rows[0]))
        cells = self._own_cells(rows, known, name=rows[0].values["function"])
        designs = []
        for self.row in rows:
            if any(self.row.values.get(column.key) is not None for column in GROUP):
                designs.append(self._design_in(known, self.row))
        self.row = None
        if cells.get("required_sil", known and known.required_sil) is None:
            raise missing("required_sil")
        if not designs and not known and cells["function"].lower() in _TOTALS:
            raise BadInput(_("This looks like a row of totals. Remove it."), field="function")
        function = put_function(self.actor, known, cells)
        if designs:
            set_groups(self.actor, function, designs)
        set_retired_from(cells, self.actor, function)
        return summary_of(function)

    def values(self) -> Iterator[dict[str, Any]]:
        for function in whole_functions():
            own = {**cells_of_function(function), "retired": yes_or_no(function.retired_at)}
            yield from [own | cells_of_group(group) for group in function.groups] or [own]
