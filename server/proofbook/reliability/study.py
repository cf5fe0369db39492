"""The four inputs to a test interval, by the Finnish Recovery Boiler Committee's method. The shortest wins."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache, partial
from typing import Any

from proofbook.core import sil
from proofbook.core.improvement import as_figure
from proofbook.core.intervals import add_months, longest_months, rounded_to_rhythm
from proofbook.core.pfd import Part
from proofbook.plant.models import PlanKind
from proofbook.plant.settings import local_day, today
from proofbook.reliability import limits
from proofbook.reliability.calculator import Basis, Calculator, FunctionState
from proofbook.reliability.facts import PlanFacts, TagFacts
from proofbook.reliability.picture import Picture

# JSON, so that it can be frozen.
Study = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Scope:
    pool_id: str
    procedure_id: str
    kind: PlanKind
    tag_id: str | None = None

    def plan_of(self, tag: TagFacts) -> PlanFacts | None:
        plan = tag.full if self.kind == "full" else tag.partial
        is_in = tag.pool_id == self.pool_id and self.tag_id in (None, tag.id) and not tag.is_retired
        return plan if is_in and plan and plan.procedure_id == self.procedure_id else None

    def plans(self, picture: Picture) -> list[PlanFacts]:
        tags = sorted(picture.calculator.tags.values(), key=lambda tag: tag.name)
        return [plan for tag in tags if (plan := self.plan_of(tag))]


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """What the engineer brings. With no `months`, the proposal is taken."""

    maker_months: int | None = None
    experience_months: int | None = None
    sources: str = ""
    adopts_rate: bool = False
    months: int | None = None


def effect_on(
    state: FunctionState, *, design: tuple[float, float], operated: tuple[float, float]
) -> dict[str, Any]:
    """Each pair is the figure before and after."""
    function = state.function
    own = {key: getattr(function, key) for key in ("id", "name", "description", "required_sil")}
    has_figures = not state.lacking_rates
    return {
        **own,
        "design": [as_figure(each) if has_figures else None for each in design],
        "operated": [as_figure(each) if has_figures else None for each in operated],
        "keeps_target": has_figures and operated[1] < state.limit,
    }


class _Search:
    def __init__(self, calculator: Calculator, tags: Sequence[TagFacts], kind: PlanKind) -> None:
        self.tag_ids = {tag.id for tag in tags}
        self.at = lru_cache(maxsize=3)(
            lambda months: calculator.with_tags(tag.with_interval(kind, months) for tag in tags)
        )
        # Beyond the full test, or the device's life, an interval means nothing.
        self.longest = min(
            tag.full.interval_months
            if kind == "partial" and tag.full
            else 12 * calculator.types[tag.type_id].life_years
            for tag in tags
        )

    def _holds(self, state: FunctionState, basis: Basis, parts: Sequence[Part], months: int) -> bool:
        result = self.at(months).verify(state.function, basis)
        return result.figure < state.limit and all(
            sil.budget_use(result.figure_of(part), part=part, limit=state.limit) == "within" for part in parts
        )

    def limits(self, states: Sequence[FunctionState], basis: Basis) -> dict[str, Any]:
        """The longest interval that keeps every SIL, and every budget too, each with the function that sets it."""
        found, months, name = {}, self.longest, ""
        for limit in ("sil", "budget"):
            for state in (each for each in states if each.function.required_sil):
                touched = {
                    group.part
                    for group in state.function.groups
                    if any(each in self.tag_ids for each, _n in group.members)
                }
                holds = partial(self._holds, state, basis, sorted(touched) if limit == "budget" else [])
                if months and (own := longest_months(holds, up_to=months)) < months:
                    months, name = own, state.function.name
            found[limit] = {"months": months, "function": name}
        return found


def _taken_past_limit(
    served: Sequence[FunctionState], before: Sequence[Calculator], after: Calculator
) -> list[str]:
    """Of several `before`, the worst counts: adopting a higher rate only tells what was true already."""
    tag_ids = limits.tags_of(served)
    old_peaks = [limits.Peaks(each, tag_ids) for each in before]
    new_peaks = limits.Peaks(after, tag_ids)
    names = []
    for state in (each for each in served if each.function.required_sil):
        new = new_peaks.of(state.function)
        if all(limits.is_taken_past_limit(state, each.of(state.function), new) for each in old_peaks):
            names.append(state.function.name)
    return names


def study_of(
    picture: Picture, scope: Scope, inputs: Inputs, *, rhythm_months: int, test_minutes: int
) -> Study:
    """For a scope that has plans."""
    before, plans, evidence = picture.calculator, scope.plans(picture), picture.pools[scope.pool_id].evidence
    adopted = evidence.adoptable if inputs.adopts_rate else None
    tags = [before.tags[plan.tag_id] for plan in plans]
    rated = before.with_adopted(scope.pool_id, adopted) if adopted else before
    search = _Search(rated, tags, scope.kind)
    served = picture.served_by(*search.tag_ids)
    limits.require_figures(served)
    design, field = picture.once(
        (scope, adopted), lambda: (search.limits(served, "design"), search.limits(served, "field"))
    )
    four = {
        "calculation": design["budget"]["months"],
        "maker": inputs.maker_months,
        "experience": inputs.experience_months,
        "field": field["budget"]["months"],
    }
    given = {name: months for name, months in four.items() if months is not None}
    binds = min(given, key=lambda name: given[name])
    proposal = rounded_to_rhythm(given[binds], rhythm_months=rhythm_months)
    shortest_now = min(plan.interval_months for plan in plans)
    months = inputs.months or proposal or shortest_now
    exceeded = {
        "doubling": 2 * shortest_now,
        "budget": min(four["calculation"], four["field"]),
        "maker": inputs.maker_months,
        "experience": inputs.experience_months,
    }
    after = search.at(months)
    most_months = min(design["sil"]["months"], field["sil"]["months"])
    longest_now = max(plan.interval_months for plan in plans)
    past_limit = _taken_past_limit(served, [before, rated], after) if months > shortest_now else []
    # A step in the right direction is never refused for falling short.
    is_a_step = months < longest_now or (adopted is not None and months == longest_now)
    fits = scope.kind == "full" or months <= search.longest
    return {
        "inputs": asdict(inputs),
        "plans": [
            {"id": plan.id, "tag": tag.name, "months": plan.interval_months}
            for plan, tag in zip(plans, tags, strict=True)
        ],
        "made_overdue": [
            tag.name
            for plan, tag in zip(plans, tags, strict=True)
            if add_months(local_day(plan.counted_from), months) < today()
        ],
        "evidence": asdict(evidence),
        "adopted_lambda_du": adopted,
        "calculation": design,
        "field": field,
        "rhythm_months": rhythm_months,
        "binds": binds,
        "proposal_months": proposal,
        "most_months": most_months,
        "past_limit": past_limit,
        "is_allowed": not past_limit and (months <= most_months or (is_a_step and fits)),
        "months": months,
        "exceeds": [name for name, limit in exceeded.items() if limit is not None and months > limit],
        "hours_a_year": [
            sum(test_minutes / 5 / each for each in side)
            for side in ([plan.interval_months for plan in plans], [months] * len(plans))
        ],
        "effects": [
            effect_on(
                state,
                design=(state.design.figure, after.verify(state.function, "design").figure),
                operated=(
                    before.verify(state.function, "field").figure,
                    after.verify(state.function, "field").figure,
                ),
            )
            for state in (picture.served_by_pool(scope.pool_id) if adopted else served)
        ],
    }
