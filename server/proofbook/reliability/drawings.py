"""The pictures of a function and of a pool."""

import math
from datetime import datetime, timedelta

from flask_babel import gettext as _

from proofbook.core import sil
from proofbook.core.field_rate import Evidence
from proofbook.core.function_state import CAUSES
from proofbook.core.pfd import Vote
from proofbook.documents.block_diagram import Box, Stage, block_diagram
from proofbook.documents.drawing import Axis, Drawing, year_ticks
from proofbook.plant.settings import start_of
from proofbook.reliability.calculator import FunctionState
from proofbook.reliability.timeline import Timeline
from proofbook.web.formats import scientific
from proofbook.web.labels import label, tone_of

TOP, BOTTOM, LEFT, RIGHT = 20, 240, 50, 665
YEAR = timedelta(days=365)
SAMPLES = 100
# Channels that are all needed are drawn in series. More than this go on in a further stage.
MOST_IN_A_ROW = 6


def _in_series(title: str, boxes: list[Box], figure: str) -> list[Stage]:
    rows = [boxes[start : start + MOST_IN_A_ROW] for start in range(0, len(boxes), MOST_IN_A_ROW)]
    return [Stage(f"… {title}" if n else title, [row], "" if n else figure) for n, row in enumerate(rows)]


def function_diagram(state: FunctionState) -> Drawing:
    stages = []
    for group, members, now in zip(state.function.groups, state.members, state.operated.groups, strict=True):
        vote, left = Vote(group.needed, len(members)), now.group.vote
        boxes = [
            Box(each.device_type.model, each.tag.name)
            if group.card_type_id
            else Box(f"✗ {each.tag.name}", each.channel_name, "bad")
            if each.is_down
            else Box(f"△ {each.tag.name}", each.channel_name, "doubt")
            if each.is_overdue or any(CAUSES[cause.kind] == "unproven" for cause in each.causes)
            else Box(each.tag.name, each.channel_name, "busy")
            for each in members
        ]
        # A trial may ask for more channels than there are.
        boxes = [
            Box("+", "", "busy") if member in group.members[:n] else box
            for n, (member, box) in enumerate(zip(group.members, boxes, strict=True))
        ]
        title = str(vote) if left == vote else f"{vote} → {left if left.fault_tolerance >= 0 else '✗'}"
        if vote.fault_tolerance:
            stages.append(Stage(title, [[box] for box in boxes], scientific(now.figure)))
        else:
            stages += _in_series(title, boxes, scientific(now.figure))
    drawing = block_diagram(_("Block diagram"), stages)
    drawing.caption = _(
        "Under each group is its as-operated figure. ✗ is a channel that is down, "
        "and △ one that is unproven or due for a test."
    )
    return drawing


def _bands(drawing: Drawing, up: Axis, state: FunctionState) -> None:
    drawing.box((LEFT, TOP), (RIGHT, up(state.limit)), "bad")
    drawing.box((LEFT, up(state.limit)), (RIGHT, BOTTOM), "good")
    for exponent in range(round(math.log10(up.low)), round(math.log10(up.high)) + 1):
        level = 10.0**exponent
        drawing.line([(LEFT, up(level)), (RIGHT, up(level))], "plain", weight=0.5)
        drawing.text((LEFT - 6, up(level)), f"1e{exponent}" if exponent else "1", anchor="end")
        if level > up.low * 1.01 and (band := sil.band(level / 3, state.function.mode)):
            is_required = band == state.function.required_sil
            drawing.text(
                (RIGHT + 6, up(level / 3.16)),
                _("SIL %(n)d", n=band),
                "ink" if is_required else "plain",
                anchor="start",
                is_bold=is_required,
            )


def timeline_drawing(timeline: Timeline) -> Drawing:
    state, now, lost_on = timeline.state, timeline.now, timeline.target_lost_on
    lost_at = start_of(lost_on) if lost_on else None
    start = max(timeline.known_from, now - 10 * YEAR)
    end = min(max((lost_at or now) + YEAR / 2, now + 3 * YEAR), now + 12 * YEAR)
    is_low_demand = state.function.mode == "low-demand"
    drawing = Drawing(_("PFD over time") if is_low_demand else _("PFH over time"), BOTTOM + 25)
    across = Axis(start.timestamp(), end.timestamp(), LEFT, RIGHT)
    up = Axis(state.limit / 1000, min(1.0, state.limit * 10), BOTTOM, TOP, is_logarithmic=True)
    _bands(drawing, up, state)
    year_ticks(drawing, across, top=TOP, bottom=BOTTOM)
    drawing.line([(across(now.timestamp()), TOP - 4), (across(now.timestamp()), BOTTOM)], is_dashed=True)
    drawing.text((across(now.timestamp()), TOP - 12), _("Today"), "ink")
    if is_low_demand:
        # One step for the tests of a week, or a monthly test would take thousands.
        week = timedelta(days=7)
        weeks = {
            (at - start) // week
            for _full, either in timeline.tests.values()
            for at in either
            if start < at < now
        }
        times: set[datetime] = {start + (end - start) * n / SAMPLES for n in range(SAMPLES + 1)}
        times |= {min(now, start + week * (n + side)) for n in weeks for side in (0, 1)}
        drawing.line(
            [(across(at.timestamp()), up(timeline.momentary(at))) for at in sorted(times)], "busy", weight=1.2
        )
        drawing.caption = _("The thin line is the momentary PFD, which drops at each approved pass.") + " "
    ahead = (now + (end - now) * n / 16 for n in range(17))
    drawing.line([(across(at.timestamp()), up(timeline.as_operated(at))) for at in ahead], weight=2.5)
    for failure in timeline.failures:
        if failure.found_at >= start:
            drawing.text((across(failure.found_at.timestamp()), TOP + 9), "✗", "bad", is_bold=True)
    if lost_at and lost_at <= end:
        drawing.dot((across(lost_at.timestamp()), up(state.limit)), "bad")
    drawing.caption += _(
        "The thick line is the as-operated figure if nothing is tested. ✗ marks a dangerous failure, and the "
        "red dot the loss of the target. A figure beyond the picture is at its edge."
    )
    return drawing


def rate_drawing(evidence: Evidence) -> Drawing | None:
    updated, upper_70, upper_90 = evidence.updated, evidence.upper_bound(0.7), evidence.upper_bound(0.9)
    alone_70, alone_90 = evidence.field_only_bound(0.7), evidence.field_only_bound(0.9)
    if not (updated and upper_70 and upper_90 and alone_70 and alone_90):
        return None
    design, seen = evidence.design_lambda_du, evidence.failures / evidence.hours
    rates = [rate for rate in (design, updated, upper_90, seen, alone_90, evidence.as_operated) if rate]
    low, high = math.floor(math.log10(min(rates)) - 0.1), math.ceil(math.log10(max(rates)) + 0.1)
    across, bottom = Axis(10.0**low, 10.0**high, 160, 690, is_logarithmic=True), 150
    drawing = Drawing(_("The rate and its bounds"), bottom + 25)
    drawing.caption = _(
        "A dot is the estimate. Its bar is thick up to the 70 percent bound, and thin up to the 90 percent bound."
    )
    for exponent in range(low, high + 1):
        drawing.line([(across(10.0**exponent), TOP), (across(10.0**exponent), bottom)], "rule")
        drawing.text((across(10.0**exponent), bottom + 12), f"1e{exponent}")
    drawing.line([(across(design), TOP), (across(design), bottom)], is_dashed=True)
    drawing.text((across(design), TOP - 10), _("Design rate"), "ink")
    rows = (
        (_("Updated rate"), "busy", updated, upper_70, upper_90),
        (_("Field data alone"), "plain", seen, alone_70, alone_90),
        (
            _("As-operated rate"),
            "bad" if evidence.as_operated > design else "good",
            evidence.as_operated,
            0,
            0,
        ),
    )
    for n, (name, tone, estimate, *bounds) in enumerate(rows):
        y = TOP + 25 + 40 * n
        drawing.text((145, y), name, "ink", anchor="end")
        for bound, weight in zip(bounds, (4, 1.5), strict=True):
            if bound:
                drawing.line([(across(estimate), y), (across(bound), y)], tone, weight=weight)
        if estimate:
            drawing.dot((across(estimate), y), tone)
    return drawing


def budget_drawing(state: FunctionState) -> Drawing:
    drawing, across = Drawing(_("Budget"), 100), Axis(0, state.limit, 130, 700)
    drawing.caption = _(
        "The whole width is the target's limit. Each piece of a bar is a group as operated, and the mark is "
        "the part's share."
    )
    for n, (part, share) in enumerate(sil.BUDGET_SHARES.items()):
        y, used = 18 + 32 * n, 0.0
        tone = tone_of(sil.budget_use(state.operated.figure_of(part), part=part, limit=state.limit))[0]
        drawing.text((120, y), label(part, "part"), "ink", anchor="end")
        drawing.box((across(0), y - 9), (across(state.limit), y + 9))
        for figure in (each.figure for each in state.operated.groups if each.group.part == part):
            start, end = across(used), across(used := used + figure)
            drawing.line([(start, y), (max(start + 0.5, end - 1), y)], tone, weight=14)
        drawing.line([(across(share * state.limit), y + side) for side in (-13, 13)], weight=2)
    return drawing
