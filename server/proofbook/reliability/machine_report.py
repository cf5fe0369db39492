"""A machinery function with its tags' tests and failures, for its page and its PDF."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flask import url_for
from flask_babel import gettext as _
from sqlalchemy import select

from proofbook.core import performance_level as pl
from proofbook.documents.block_diagram import Box, Stage, block_diagram
from proofbook.machinery.models import Block, MachineFunction, Subsystem
from proofbook.machinery.rating import figures_of, operations_of, rating_of, replace_by
from proofbook.plant.models import Tag
from proofbook.plant.schedule import last_passed
from proofbook.plant.settings import today
from proofbook.procedures.library import procedure_title
from proofbook.records.failure_models import Failure
from proofbook.records.models import Record
from proofbook.reliability.picture import Picture
from proofbook.required_tests.queries import required_of
from proofbook.storage.database import db
from proofbook.web.formats import NOTHING, day, decimal, percent, scientific, whole
from proofbook.web.labels import label
from proofbook.web.report import Cell, Part, badge

MOST_RECORDS = 20


@dataclass(frozen=True, kw_only=True)
class MachineState:
    """The level is the design's. `standing` also weighs faults, worn parts and overdue tests."""

    function: MachineFunction
    rating: pl.Rating
    down_tag_ids: set[str]
    worn: Sequence[Block]
    standing: str


def tags_of(function: MachineFunction) -> list[Tag]:
    rows: list[Subsystem | Block] = [*function.subsystems, *function.blocks]
    return list(dict.fromkeys(row.tag for row in rows if row.tag))


def machine_state(picture: Picture, function: MachineFunction) -> MachineState:
    rating, now = rating_of(function), today()
    tags = [facts for tag in tags_of(function) if (facts := picture.calculator.tags.get(tag.id))]
    down = {tag.id for tag in tags if tag.downs or tag.is_retired}
    worn = [block for block in function.blocks if (replace_by(block) or now) < now]
    applies = {
        "faulty": down,
        "below-target": not rating.meets(function.required_pl),
        "worn": worn,
        "unproven": any(tag.required or not tag.has_proof_test for tag in tags),
        "overdue": any(plan.due_on < now for tag in tags for plan in tag.plans),
    }
    standing = next((name for name, holds in applies.items() if holds), "on-target")
    return MachineState(function=function, rating=rating, down_tag_ids=down, worn=worn, standing=standing)


def level_name(level: str | None) -> str:
    return f"PL {level}" if level else _("No PL")


def _years(years: float) -> str:
    """Rounded down, so that it never shows a better class."""
    return decimal(f"{round(years, 9) * 10 // 1 / 10:.1f}")


def _stage(state: MachineState, subsystem: Subsystem, result: pl.SubsystemResult) -> Stage:
    def box(row: Subsystem | Block) -> Box:
        is_bad = row.tag_id in state.down_tag_ids or row in state.worn
        return Box(
            f"✗ {row.name}" if is_bad else row.name,
            row.tag.name if row.tag else "",
            "bad" if is_bad else "busy",
        )

    channels = [[box(each) for each in subsystem.blocks if each.channel == name] for name in ("1", "2")]
    title = _("Category %(n)s", n=subsystem.category) if subsystem.category else _("declared by the maker")
    return Stage(
        title,
        [each for each in channels if each] or [[box(subsystem)]],
        f"{scientific(result.pfh)}, {level_name(result.level)}",
    )


def _notices(state: MachineState) -> Iterator[tuple[str, str]]:
    for tag in (each for each in tags_of(state.function) if each.id in state.down_tag_ids):
        yield "bad", _("%(tag)s is down. The level does not hold until it is proven again.", tag=tag.name)
    for tag in (each for each in tags_of(state.function) if not each.retired_at):
        for required in required_of(tag):
            yield (
                "doubt",
                f"{tag.name}: {label(required.cause, 'required')}. {_('It is due for a test at once.')}",
            )
        if not tag.shorter_plan:
            yield "doubt", _("%(tag)s has no proof test.", tag=tag.name)
    for block in state.worn:
        yield (
            "bad",
            _(
                "%(name)s is past its replacement date. The level does not hold until it is replaced.",
                name=block.name,
            ),
        )
    for result in state.rating.subsystems:
        yield from (("bad", f"{result.subsystem.name}: {label(rule, 'rule')}") for rule in result.unmet)
        if result.rests_on_dc_above_90:
            caution = _(
                "%(name)s reaches %(level)s only by a diagnostic coverage above 90 percent. "
                "Confirm the coverage, and the level against the standard.",
                name=result.subsystem.name,
                level=level_name(result.level),
            )
            yield "doubt", caution


def result_part(state: MachineState) -> Part:
    function, rating = state.function, state.rating
    stages = [_stage(state, *pair) for pair in zip(function.subsystems, rating.subsystems, strict=True)]
    risk = (
        label(code, "machine-risk") for code in (function.severity, function.frequency, function.avoidance)
    )
    return Part(
        title=_("Result"),
        notices=list(_notices(state)),
        facts=[
            (_("Required"), f"{level_name(function.required_pl)}\n" + "\n".join(risk)),
            (_("Reason"), function.reasons),
            (_("Achieved"), f"{level_name(rating.level)}, PFH {scientific(rating.pfh)} /h"),
            (_("State"), label(state.standing, "machine-standing")),
        ],
        drawing=block_diagram(_("Block diagram"), stages) if stages else None,
        note=_(
            "In the manner of ISO 13849-1. PFH in categories 2 to 4 comes from Proofbook's own Markov model, "
            "and not from the standard's table."
        ),
    )


def _block_row(block: Block, *, is_editable: bool) -> list[str | Cell]:
    figures = figures_of(block)
    wear = (
        f"B10d {whole(block.b10d)}; " + _("%(n)s operations a year", n=whole(operations_of(block)))
        if block.b10d
        else ""
    )
    href = (
        url_for("machinery.edit_block", subsystem_id=block.subsystem_id, block_id=block.id)
        if is_editable
        else ""
    )
    return [
        label(block.channel, "channel"),
        Cell(block.name, block.tag.name if block.tag else "", href),
        Cell(_years(figures.mttfd_years), wear),
        percent(block.dc),
        Cell(day(replace_by(block)), _("T10d %(years)s years", years=_years(figures.t10d_years or 0)))
        if figures.wears_out
        else NOTHING,
    ]


def subsystem_part(subsystem: Subsystem, result: pl.SubsystemResult, *, is_editable: bool = False) -> Part:
    facts = [
        ("PFH /h", f"{scientific(result.pfh)}, {level_name(result.level)}"),
        (_("Category"), subsystem.category or _("declared by the maker")),
    ]
    if result.mttfd_years is not None and result.dc is not None:
        channels = _("channels %(years)s before the cap", years="; ".join(map(_years, result.channel_years)))
        facts += [
            (
                _("MTTFd, years"),
                f"{_years(result.mttfd_years)} ({label(pl.mttfd_class(result.mttfd_years), 'grade')}); {channels}",
            ),
            (
                "DCavg",
                f"{percent(round(result.dc * 1000, 6) // 1 / 1000)} ({label(pl.dc_class(result.dc), 'grade')})",
            ),
        ]
    if subsystem.category in ("2", "3", "4"):
        measures = "; ".join(label(each, "ccf") for each in subsystem.ccf)
        facts.append(
            (_("Common cause"), _("%(n)d points of 100.", n=result.subsystem.ccf_score) + f" {measures}")
        )
    return Part(
        title=subsystem.name,
        facts=facts,
        headings=[_("Channel"), _("Block"), _("MTTFd, years"), "DC", _("Replace by")],
        rows=[
            _block_row(block, is_editable=is_editable)
            for block in sorted(subsystem.blocks, key=lambda each: each.channel)
        ],
    )


def evidence_parts(function: MachineFunction) -> list[Part]:
    tags = tags_of(function)
    ids, names = [tag.id for tag in tags], {tag.id: tag.name for tag in tags}
    failures = db.session.scalars(
        select(Failure).where(Failure.tag_id.in_(ids)).order_by(Failure.found_at.desc())
    )
    tests = select(Record).where(Record.tag_id.in_(ids), Record.procedure_id.is_not(None))
    parts = [
        Part(
            title=_("Test plans"),
            headings=[_("Tag"), _("Test"), _("Last passed"), _("Due")],
            rows=[
                [
                    Cell(tag.name, tag.description, url_for("tags.show", tag_id=tag.id)),
                    procedure_title(plan.procedure_id),
                    day(last_passed(plan)),
                    badge("overdue", "standing", day(plan.due_on))
                    if plan.due_on < today()
                    else day(plan.due_on),
                ]
                for tag in tags
                for plan in tag.plans
            ],
        ),
        Part(
            title=_("Failures"),
            headings=[_("Tag"), _("Found"), _("Failure mode"), _("Class"), _("State")],
            rows=[
                [
                    Cell(names[each.tag_id], href=url_for("failures.show", failure_id=each.id)),
                    day(each.found_at),
                    label(each.mode, "mode"),
                    badge(each.failure_class, "class"),
                    _("Open") if each.is_open else _("Closed"),
                ]
                for each in failures
            ],
        ),
        Part(
            title=_("Latest records"),
            headings=[_("Tag"), _("Tested"), _("As found"), _("As left"), _("State")],
            rows=[
                [
                    Cell(
                        names[each.tag_id],
                        procedure_title(each.procedure_id or ""),
                        url_for("records.show", record_id=each.id),
                    ),
                    day(each.tested_at),
                    *(badge(verdict or "incomplete", "verdict") for verdict in (each.as_found, each.as_left)),
                    badge(each.state, "state"),
                ]
                for each in db.session.scalars(tests.order_by(Record.tested_at.desc()).limit(MOST_RECORDS))
            ],
        ),
    ]
    return [part for part in parts if part.rows]


def machine_parts(state: MachineState) -> list[Part]:
    pairs = zip(state.function.subsystems, state.rating.subsystems, strict=True)
    return [result_part(state), *(subsystem_part(*pair) for pair in pairs), *evidence_parts(state.function)]
