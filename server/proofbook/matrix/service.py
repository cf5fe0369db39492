"""Changing the matrix's cells, which changes the functions' groups."""

from collections.abc import Mapping, Sequence

from flask_babel import gettext as _
from flask_babel import lazy_gettext

from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.changes.acts import Act
from proofbook.core.pfd import MOST_CHANNELS, Vote
from proofbook.errors import BadInput
from proofbook.matrix.effects import Effect, Mark, new_effect, with_wired, without_group
from proofbook.matrix.queries import Matrix, read_matrix
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.functions import GroupDesign, designs_of, other_mode, set_groups
from proofbook.plant.lookup import tag_named
from proofbook.plant.other_effects import other_effects_of, set_other_effects
from proofbook.plant.sharing import as_shared, changed_meanwhile, likeness


def require_fitting(effect: Effect) -> None:
    if len(effect.group.members) > MOST_CHANNELS:
        cause = _("A group has up to %(n)d channels, each of them once.", n=MOST_CHANNELS)
        raise BadInput(f"{effect.group.name}: {cause}", field="members")


def wired_groups(effect: Effect) -> list[GroupDesign]:
    """What a function gains by needing it. A new effect is shared from the start."""
    require_fitting(effect)
    groups = [effect.group, *effect.cards]
    return list(map(as_shared, groups)) if effect.is_new else groups


def proposed_effect(matrix: Matrix, names: Sequence[str], vote: Vote | None) -> Effect:
    """A column to come. It is stored with its first mark."""
    tags = list(dict.fromkeys(tag_named(name, field="members") for name in names))
    channels = sum(tag.channel_count for tag in tags)
    if vote and vote.channels != channels:
        raise BadInput(
            _(
                "The vote is %(vote)s, and the number of these tags' channels is %(n)d.",
                vote=vote,
                n=channels,
            ),
            field="vote",
        )
    effect = new_effect(tags, matrix.output_card, tolerance=vote.fault_tolerance if vote else 0)
    require_fitting(effect)
    if any(each.tags == effect.tags and each.group.vote == effect.group.vote for each in matrix.effects):
        raise BadInput(_("The matrix has this effect already."), field="members")
    return effect


def _mark(actor: User | None, function: SafetyFunction, marks: Sequence[tuple[Effect, Mark | None]]) -> None:
    designs = designs_of(function)
    others = other_effects_of(function)
    keyed = [(likeness(each, function.mode), each) for each in designs]
    for effect, mark in marks:
        key = likeness(effect.group, function.mode)
        own = [design for its_key, design in keyed if its_key == key]
        if mark != "needed":
            for group in own:
                designs = without_group(designs, group)
        elif not own:
            if not effect.is_new and key != effect.key:
                raise other_mode(effect.group)
            designs = with_wired(designs, wired_groups(effect))
        others = [tags for tags in others if set(tags) != effect.tags]
    others += [effect.group.tags for effect, mark in marks if mark == "also"]
    set_groups(actor, function, designs)
    set_other_effects(actor, function, others)


@trail.transaction()
def set_marks(actor: User | None, *, marks: Mapping[str, Mapping[str, Mark | None]]) -> None:
    """`marks` are the cells to change, by function's id and then by effect's key."""
    matrix = read_matrix()
    functions = {row.function.id: row.function for row in matrix.rows}
    if not functions.keys() >= marks.keys():
        raise changed_meanwhile()
    effects = {key: matrix.effect_with(key) for key in {key for cells in marks.values() for key in cells}}
    for function_id, cells in marks.items():
        _mark(actor, functions[function_id], [(effects[key], mark) for key, mark in cells.items()])


SET_MARKS = Act("set-marks", lazy_gettext("Cause-and-effect matrix"), set_marks)
