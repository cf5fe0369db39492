"""The cause-and-effect matrix as a spreadsheet: a row for each cause, and a column for each effect."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.core.sil import HIGHEST_SIL
from proofbook.documents.cells import Name
from proofbook.documents.fields import VoteField
from proofbook.documents.tables import Column, Row
from proofbook.documents.writing import Cell
from proofbook.errors import BadInput
from proofbook.exchange import matrix_groups
from proofbook.exchange.functions import Functions, summary_of, whole_functions
from proofbook.exchange.matrix_groups import AnyText
from proofbook.exchange.matrix_limits import direction_of, limit_in, notes_on
from proofbook.exchange.matrix_wiring import Voted, Wiring, pooled
from proofbook.exchange.matrix_words import WRITTEN, TagFinder, is_plain_mark, looks_marked, mark_in
from proofbook.exchange.register import set_retired_from, yes_or_no
from proofbook.matrix.effects import Effect, Mark
from proofbook.matrix.queries import CauseRow, read_matrix
from proofbook.plant import columns
from proofbook.plant.device_types import add_device_type
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import GroupDesign, cells_of_function, designs_of, put_function, set_groups
from proofbook.plant.group_cells import GROUP
from proofbook.plant.lookup import unknown_tag
from proofbook.plant.other_effects import other_effects_of, set_other_effects

_NO_CAUSE = "–"
_ALIASES = {
    "function": ("SIF no", "SIF ID", "interlock", "lukitus", "lukitusnumero", "suojan tunnus", "toiminto"),
    "description": ("cause description", "syyn kuvaus"),
}
_OWN = [
    replace(each, is_required=False, aliases=(*each.aliases, *_ALIASES.get(each.key, ())))
    for each in columns.FUNCTION
]
CAUSE = Column(
    "cause_tags",
    lazy_gettext("The cause's tags"),
    AnyText(),
    True,
    (
        *columns.TAG.aliases,
        "tag",
        "tags",
        "positio",
        "positiot",
        "cause tag",
        "causes",
        "initiator",
        "initiators",
        "sensor",
        "sensors",
        "anturi",
        "anturit",
        "mittaus",
        "lähde",
        "input",
        "inputs",
    ),
)
CAUSE_WORDS = Column("cause_words", lazy_gettext("The cause in words"), Name())
VOTE = Column("vote", lazy_gettext("Vote"), VoteField(), aliases=("voting", "äänestys", "MooN"))
LIMIT = Column(
    "trip_limit",
    lazy_gettext("Trip limit"),
    AnyText(),
    aliases=(
        "limit",
        "setpoint",
        "trip setpoint",
        "trip point",
        "trip value",
        "trip setting",
        "trip level",
        "raja",
        "raja-arvo",
        "laukaisuraja",
        "laukaisuarvo",
        "lukitusraja",
        "lukitusarvo",
        "suojausraja",
        "asetusarvo",
    ),
)
GROUPS = Column(matrix_groups.KEY, lazy_gettext("Groups, as Proofbook wrote them"), AnyText())
# An export has these among its groups.
_WIRING = (
    *(each for each in GROUP if each.key == "trip_direction"),
    Column("logic_solver", lazy_gettext("Logic solver"), Name()),
    Column("input_card", lazy_gettext("Input card"), Name()),
    Column("output_card", lazy_gettext("Output card"), Name()),
)
_LEADING = (*_OWN[:3], CAUSE, VOTE)
_TRAILING = (*_OWN[3:], columns.RETIRED, GROUPS)


def _heading(effect: Effect) -> str:
    names = "; ".join(sorted(tag.name for tag in effect.tags))
    return f"{effect.group.vote} {names}" if len(effect.group.members) > 1 else names


def _first(rows: Sequence[Row], key: str) -> Any:
    return next((row.values[key] for row in rows if row.values.get(key) is not None), None)


def _description(row: Row) -> str | None:
    return row.values.get("description") or row.values.get(CAUSE_WORDS.key)


class MatrixSheet(Functions):
    title = lazy_gettext("Cause-and-effect matrix")
    lead = lazy_gettext(
        "A row for each cause, and a column for each effect with its tags in the heading. "
        "X is needed for safety, and “also” only also acts."
    )
    columns = (*_LEADING, CAUSE_WORDS, LIMIT, *_WIRING, *_TRAILING)
    keeps_marks = True

    finder = cached_property(lambda self: TagFinder(self.tags.values()))
    before = cached_property(lambda self: read_matrix())
    solvers = cached_property(
        lambda self: [
            tag for tag in self.tags.values() if tag.device.type.kind == "logic-solver" and not tag.retired_at
        ]
    )
    # What each heading names.
    headings = cached_property(lambda self: dict[str, Any]())

    @property
    def kept_as(self) -> str:
        return _("An effect")

    def keeps(self, heading: str) -> bool:
        named = self.finder.named_in(heading)
        return bool(named.tags or named.unknown)

    def doubt_on_leaving_out(self, heading: str, cells: Sequence[str]) -> str | None:
        if not looks_marked(cells):
            return None
        return _(
            "“%(heading)s” has marks, but names no tag. Leave it out only if no function needs it for safety, "
            "or add the effect to the matrix afterwards.",
            heading=heading,
        )

    def _name_of(self, row: Row) -> str:
        words = (row.values["cause_tags"], _description(row))
        return row.values.get("function") or Name().read(" ".join(filter(None, words))[: Name.longest])

    def key_of(self, row: Row) -> str:
        return self._name_of(row).lower()

    def _voted(self, text: str, *, field: str) -> Voted:
        if text not in self.headings:
            self.headings[text] = self.finder.named_in(text)
        named = self.headings[text]
        if named.unknown or not named.tags:
            raise unknown_tag(", ".join(named.unknown) or text, field=field)
        return Voted(tuple(named.tags), named.vote)

    def _causes(self, rows: Sequence[Row]) -> list[Voted]:
        causes = []
        for self.row in rows:
            cells = self.row.values
            is_blank = cells["cause_tags"] == _NO_CAUSE and cells.get(GROUPS.key)
            named = Voted((), None) if is_blank else self._voted(cells["cause_tags"], field="cause_tags")
            limit = limit_in(cells.get(LIMIT.key))
            if limit:
                self.notes.extend(notes_on(limit, named.tags, row=self.row.number))
            direction = direction_of(limit, cells.get("trip_direction"))
            causes.append(Voted(named.tags, cells.get("vote") or named.vote, direction))
        return pooled(causes)

    def _marks(self, rows: Sequence[Row]) -> dict[Voted, Mark | None]:
        """The strongest mark that any of the rows has under each heading."""
        marks: dict[Voted, Mark | None] = {}
        for self.row in rows:
            has_ones_and_zeros = set(self.row.others.values()) <= {"0", "1"}
            for heading, text in self.row.others.items():
                mark = None if has_ones_and_zeros and text == "0" else mark_in(text)
                try:
                    voted = self._voted(heading, field=heading)
                except BadInput:
                    if mark:
                        raise
                    continue
                if mark and not is_plain_mark(text):
                    self.notes.append(
                        _("The mark “%(text)s” is taken as needed for safety, and is in the PFD.", text=text)
                    )
                marks[voted] = "needed" if "needed" in (mark, marks.get(voted)) else mark or marks.get(voted)
        return marks

    def _written_groups(self, text: str) -> list[GroupDesign]:
        written = matrix_groups.read_groups(text)
        for cells in written.cards:
            name = f"{cells['manufacturer']} {cells['model']}"
            if name.lower() not in self.types:
                self.types[name.lower()] = add_device_type(self.actor, **cells)
                self.notes.append(_("The card %(name)s is added to the device types.", name=name))
        designs = list(map(self._design, written.groups))
        for design in (each for each in designs if each.is_shared):
            self._note_sharing(design)
        return designs

    def _solver(self, rows: Sequence[Row], *, is_new: bool) -> Voted | None:
        if named := _first(rows, "logic_solver"):
            return self._voted(named, field="logic_solver")
        if not is_new:
            return None
        names = ", ".join(tag.name for tag in self.solvers)
        if len(self.solvers) > 1:
            raise BadInput(
                _("Say which logic solver it runs in: %(names)s.", names=names), field="logic_solver"
            )
        self.notes.append(
            _("No logic solver is named, so the plant's only one is taken: %(name)s.", name=names)
            if self.solvers
            else _(
                "The register has no logic solver, so the PFD lacks its share. Add its tag, and name it here."
            )
        )
        return Voted(tuple(self.solvers), None) if self.solvers else None

    def _unknown_sil(self, cells: Mapping[str, Any]) -> int:
        """A file with no such column is asked for one. A blank among others must not pass for no requirement."""
        if "required_sil" not in cells:
            raise BadInput(_("No SIL is given. Give one, or 0 where none is required."), field="required_sil")
        self.notes.append(
            _(
                "%(name)s has no SIL, so it requires the highest until you set its own.",
                name=cells["function"],
            )
        )
        return HIGHEST_SIL

    def _put(
        self, rows: Sequence[Row], known: SafetyFunction | None
    ) -> tuple[SafetyFunction, dict[str, Any]]:
        # A mill describes each cause, and one function may have several.
        description = "; ".join(dict.fromkeys(filter(None, (_description(row) for row in rows))))
        described = {"description": description[: Name.longest].strip()} if description else {}
        same = [replace(row, values=row.values | described) for row in rows]
        cells = self._own_cells(same, known, name=self._name_of(rows[0]))
        self.row = None
        if cells.get("required_sil") is None:
            cells["required_sil"] = known.required_sil if known else self._unknown_sil(cells)
        return put_function(self.actor, known, cells), cells

    def take(self, rows: Sequence[Row]) -> str:
        known = self.known.get(self.key_of(rows[0]))
        causes = self._causes(rows)
        marks = self._marks(rows)
        self.row = None
        wiring = Wiring(
            plant=self.before,
            input_card=self._card(_first(rows, "input_card")),
            output_card=self._card(_first(rows, "output_card")),
            note=self.notes.append,
        )
        written = _first(rows, GROUPS.key)
        designs = self._written_groups(written) if written else designs_of(known) if known else []
        solver = self._solver(rows, is_new=not (written or designs))
        designs = wiring.with_causes(designs, causes)
        designs = wiring.with_solver(designs, solver) if solver else designs
        designs = wiring.with_named_cards(wiring.with_effects(designs, marks))

        function, cells = self._put(rows, known)
        set_groups(self.actor, function, designs)
        headed = [set(voted.tags) for voted in marks]
        kept = [tags for tags in other_effects_of(function) if set(tags) not in headed]
        set_other_effects(
            self.actor, function, [*kept, *(each.tags for each in marks if marks[each] == "also")]
        )
        set_retired_from(cells, self.actor, function)
        if "needed" not in marks.values():
            self.notes.append(_("%(name)s has no mark that is needed for safety.", name=function.name))
        return summary_of(function)

    def _values_of(self, row: CauseRow) -> dict[str, Any]:
        tags = dict.fromkeys(tag.name for group in row.sensors for tag in group.tags)
        return {
            **cells_of_function(row.function),
            "cause_tags": "; ".join(tags) or _NO_CAUSE,
            "vote": row.sensors[0].vote if len(row.sensors) == 1 else None,
            "retired": yes_or_no(row.function.retired_at),
            GROUPS.key: matrix_groups.written_groups(row.function),
        }

    def values(self) -> Iterator[dict[str, Any]]:
        return map(self._values_of, read_matrix(list(whole_functions())).rows)

    def export(self) -> Iterator[list[Cell]]:
        """Groups that differ only in their figures share a heading. Each row's own cell tells them apart."""
        matrix = read_matrix(list(whole_functions()))
        headings = {effect.key: _heading(effect) for effect in matrix.effects}
        distinct = list(dict.fromkeys(headings.values()))
        yield [*(each.key for each in _LEADING), *distinct, *(each.key for each in _TRAILING)]
        for row in matrix.rows:
            values = self._values_of(row)
            marks = {headings[key]: WRITTEN[mark] for key, mark in reversed(row.marks.items())}
            leading, trailing = (
                [None if values[each.key] is None else each.field.write(values[each.key]) for each in part]
                for part in (_LEADING, _TRAILING)
            )
            yield [*leading, *map(marks.get, distinct), *trailing]
