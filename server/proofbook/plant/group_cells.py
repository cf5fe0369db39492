"""A voted group as the cells of a form or of a spreadsheet's row."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.core import parameters
from proofbook.core.pfd import MOST_CHANNELS
from proofbook.documents.cells import Name, Names, Percent
from proofbook.documents.fields import Quantity, VoteField
from proofbook.documents.tables import Column
from proofbook.errors import BadInput
from proofbook.plant.columns import MONTHS
from proofbook.plant.function_models import VotedGroup
from proofbook.plant.functions import GroupDesign, require_sound_direction
from proofbook.plant.lookup import require_channel, unknown_tag
from proofbook.plant.models import DeviceType, Tag
from proofbook.web.coded import Coded, YesOrNo

_ANSWERS = {"yes": True, "no": False}

CARD = Column(
    "card",
    lazy_gettext("I/O card"),
    Name(),
    help=lazy_gettext("Makes the group the cards that these tags are wired to. The tags' tests prove them."),
)
GROUP = [
    Column("group", lazy_gettext("Group"), Name()),
    Column("part", lazy_gettext("Part"), Coded("part"), True),
    Column("vote", lazy_gettext("Vote"), VoteField(), True, help=lazy_gettext("Such as 1oo1 or 2oo3.")),
    Column(
        "members",
        lazy_gettext("Tags"),
        Names(),
        True,
        ("jäsenet",),
        lazy_gettext(
            "With semicolons between them. HS-1001 takes all of that tag's channels, and HS-1001#2 the second."
        ),
    ),
    Column(
        "trip_direction",
        lazy_gettext("Trip direction"),
        Coded("setting", parameters.CHOICES["trip_direction"]),
        help=lazy_gettext("For sensors: the way in which this function trips. If blank, each tag's own."),
    ),
    CARD,
    Column(
        "beta_percent",
        "β, %",
        Percent(smallest=0.5),
        aliases=("beta",),
        help=lazy_gettext("If blank: 10 for final elements, else 2."),
    ),
    Column(
        "beta_d_percent",
        "βD, %",
        Percent(smallest=0.5),
        aliases=("beta_d",),
        help=lazy_gettext("If blank: 5 for final elements, else 1."),
    ),
    Column(
        "mttr_h",
        "MTTR, h",
        Quantity(high=8760, units=("h", "hours", "tuntia")),
        help=lazy_gettext("8 if blank."),
    ),
    Column(
        "detected_fault_trips",
        lazy_gettext("A detected fault trips the plant"),
        YesOrNo(),
        help=lazy_gettext(
            "Answer no if it only raises an alarm. If blank: no in low demand, yes in high demand."
        ),
    ),
    Column(
        "declared_figure",
        lazy_gettext("Declared PFD or PFH"),
        Quantity(low=1e-15, high=1),
        help=lazy_gettext("The maker's figure for the whole group, in place of the equations."),
    ),
    Column("declared_interval_months", lazy_gettext("Declared for an interval of, months"), MONTHS),
]
SHARED = Column("shared", lazy_gettext("Shared"), YesOrNo())


def name_for(tags: Sequence[Tag], card: DeviceType | None = None) -> str:
    """For a group that is given none."""
    names = ", ".join(dict.fromkeys(tag.name for tag in tags))
    return (f"{card.model}: {names}" if card else names)[: Name.longest].strip()


def _members(names: list[str], find_tag: Callable[[str], Tag | None]) -> list[tuple[Tag, int]]:
    members = []
    # A name may hold a comma, so commas separate only where that finds no tag.
    for name in (
        part.strip()
        for each in names
        for part in ([each] if find_tag(each.partition("#")[0]) or find_tag(each) else each.split(","))
    ):
        one = None if find_tag(name) else re.fullmatch(r"(.+?) ?#([0-9]{1,3})", name)
        tag = find_tag(one[1] if one else name)
        if tag is None:
            raise unknown_tag(name, field="members")
        require_channel(tag, int(one[2]) if one else None, field="members")
        members += [(tag, int(one[2]))] if one else [(tag, n + 1) for n in range(tag.channel_count)]
    if len(set(members)) < len(members) or len(members) > MOST_CHANNELS:
        raise BadInput(
            _("A group has up to %(n)d channels, each of them once.", n=MOST_CHANNELS), field="members"
        )
    return members


def design_from(
    cells: Mapping[str, Any], *, find_tag: Callable[[str], Tag | None], card: DeviceType | None
) -> GroupDesign:
    members, vote = _members(cells["members"], find_tag), cells["vote"]
    if vote.channels != len(members):
        raise BadInput(
            _(
                "The vote is %(vote)s, and the number of these tags' channels is %(n)d.",
                vote=vote,
                n=len(members),
            ),
            field="vote",
        )
    if card and cells["part"] != "logic":
        raise BadInput(_("I/O cards belong to the logic."), field="part")
    require_sound_direction(cells["part"], cells.get("trip_direction"))
    if (cells.get("declared_figure") is None) != (cells.get("declared_interval_months") is None):
        raise BadInput(_("A declared figure and its interval go together."), field="declared_interval_months")
    return GroupDesign(
        name=cells.get("group") or name_for([tag for tag, _channel in members], card),
        part=cells["part"],
        needed=vote.needed,
        members=members,
        card_type=card,
        beta=cells.get("beta_percent"),
        beta_d=cells.get("beta_d_percent"),
        mttr_h=cells.get("mttr_h"),
        declared_figure=cells.get("declared_figure"),
        declared_interval_months=cells.get("declared_interval_months"),
        detected_fault_trips=_ANSWERS.get(cells.get("detected_fault_trips") or ""),
        trip_direction=cells.get("trip_direction"),
        is_shared=cells.get("shared") == "yes",
    )


def cells_of_group(group: VotedGroup) -> dict[str, Any]:
    return {
        "group": group.name,
        "part": group.part,
        "vote": group.vote,
        "members": [
            each.tag.name + (f"#{each.channel}" if each.tag.channel_count > 1 else "")
            for each in group.members
        ],
        "card": group.card_type and group.card_type.name,
        "trip_direction": group.trip_direction,
        "detected_fault_trips": {True: "yes", False: "no", None: None}[group.detected_fault_trips],
        "shared": "yes" if group.is_shared else None,
        "beta_percent": group.beta,
        "beta_d_percent": group.beta_d,
        **{key: getattr(group, key) for key in ("mttr_h", "declared_figure", "declared_interval_months")},
    }
