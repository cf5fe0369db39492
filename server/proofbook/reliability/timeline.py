"""A function's PFD over time: from its real test dates, and onwards if nothing is tested."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any

from sqlalchemy import select

from proofbook.core.failures import DANGEROUS
from proofbook.core.field_rate import hours_between
from proofbook.core.function_state import CAUSES, MISSING_TARGET
from proofbook.core.momentary import Exposure, momentary_pfd
from proofbook.core.pfd import effective_interval_h
from proofbook.plant.settings import local_day, start_of
from proofbook.records.failure_models import Failure
from proofbook.records.models import IS_PROOF, Record
from proofbook.reliability.calculator import Calculator, FunctionState, MemberState, coverage_of
from proofbook.reliability.facts import PlanFacts, TagFacts
from proofbook.reliability.members import full_coverage_of
from proofbook.storage.database import rows_of

DAYS_AHEAD = 30 * 365


class Timeline:
    def __init__(self, calculator: Calculator, state: FunctionState) -> None:
        self.calculator, self.state, self.now = calculator, state, calculator.now
        tag_ids = state.function.tag_ids
        passes = select(Record.id, Record.tag_id, Record.procedure_id, Record.is_partial, Record.tested_at)
        passes = passes.where(Record.tag_id.in_(tag_ids), IS_PROOF)
        self._passes = rows_of(passes.order_by(Record.tested_at))
        failures = select(Failure.tag_id, Failure.channel, Failure.found_at, Failure.cleared_at)
        self.failures = rows_of(
            failures.where(Failure.tag_id.in_(tag_ids), Failure.failure_class.in_(DANGEROUS))
        )
        # By tag: when its full test passed, and when either test did.
        self.tests = {key: self._tests_of(calculator.tags[key]) for key in tag_ids}

    def passes_of(self, plan: PlanFacts) -> list[Any]:
        return [
            each
            for each in self._passes
            if (each.tag_id, each.procedure_id) == (plan.tag_id, plan.procedure_id)
            and not (each.is_partial and plan.kind == "full")
        ]

    def _tests_of(self, tag: TagFacts) -> tuple[list[datetime], list[datetime]]:
        def times(plan: PlanFacts | None) -> set[datetime]:
            if plan is None:
                return set()
            before = [start_of(plan.tested_before)] if plan.tested_before else []
            return {plan.counted_from, *before, *(each.tested_at for each in self.passes_of(plan))}

        full = times(tag.full) or {tag.installed_at}
        return sorted(full), sorted(full | times(tag.partial))

    @cached_property
    def known_from(self) -> datetime:
        """Before this, some tag's last test is not known."""
        tags = [self.calculator.tags[key] for key in self.tests]
        imported = (
            start_of(plan.tested_before) for tag in tags for plan in tag.plans[:1] if plan.tested_before
        )
        first = (min(tag.installed_at, self.tests[tag.id][1][0]) for tag in tags)
        return min(self.now, max([*imported, *first], default=self.now))

    def _untested_h(self, member: MemberState, at: datetime, *, is_card: bool) -> float:
        def since_last(times: list[datetime]) -> float:
            n = bisect_right(times, at)
            return hours_between(times[n - 1] if n else min(member.tag.installed_at, times[0]), at)

        full, either = self.tests[member.tag.id]
        coverage = coverage_of(member.tag, member.device_type, is_card=is_card)
        return effective_interval_h(
            test_interval_h=since_last(either),
            coverage=coverage,
            full_test_interval_h=since_last(full),
            full_test_coverage=full_coverage_of(member.tag, is_card=is_card),
            life_h=hours_between(member.tag.installed_at, at),
        )

    def _is_down(self, member: MemberState, at: datetime) -> bool:
        if at >= self.now:
            return member.is_down
        return any(
            tag_id == member.tag.id
            and channel in (None, member.channel)
            and found_at <= at < (proven_at or self.now)
            for tag_id, channel, found_at, proven_at in self.failures
        )

    def momentary(self, at: datetime) -> float:
        """With today's as-operated rates throughout."""
        if self.state.operated.has_failed and at >= self.now:
            return 1.0
        total = 0.0
        for group, members, result in zip(
            self.state.function.groups, self.state.members, self.state.operated.groups, strict=True
        ):
            is_card = group.card_type_id is not None
            working = [each for each in members if is_card or not self._is_down(each, at)]
            ages = [self._untested_h(each, at, is_card=is_card) for each in working]
            exposures = [
                Exposure(
                    hidden=each.operated.channel.lambda_du * age,
                    detected=each.operated.channel.lambda_dd
                    * (0.0 if group.detected_fault_trips else group.mttr_h),
                )
                for each, age in zip(working, ages, strict=True)
            ]
            figure = momentary_pfd(group.needed, exposures, beta=group.beta, beta_d=group.beta_d)
            if (declared := result.group.declared) and ages:
                # A declared figure is a mean, and so is reached halfway through its interval.
                beyond = declared.figure_at(max(ages), failures_to_defeat=result.group.failures_to_defeat)
                scaled = 2 * beyond * min(1.0, max(ages) / declared.valid_for_h)
                holds = len(working) == len(members) and not declared.is_degraded
                figure = scaled if holds else max(scaled, figure)
            total += figure + (result.group.added_figure if at >= self.now else 0.0)
        return min(1.0, total)

    def as_operated(self, at: datetime) -> float:
        return replace(self.calculator, now=at).verify(self.state.function, "operated").figure

    def _first_day(self, holds_after_days: Callable[[int], bool]) -> date | None:
        days = bisect_left(range(DAYS_AHEAD), True, key=holds_after_days)
        return local_day(self.now) + timedelta(days=days - 1) if days < DAYS_AHEAD else None

    @cached_property
    def target_lost_on(self) -> date | None:
        """The first day on which it is not on target, for whatever cause; None if not within 30 years."""

        def misses_target(days: int) -> bool:
            then = replace(self.calculator, now=self.now + timedelta(days=days))
            causes = then.state_of(self.state.function).causes
            # A model that lacks a part still shows when the rest of it would lose the target.
            return any(CAUSES[each.kind] in MISSING_TARGET for each in causes if each.kind != "no-part")

        return self._first_day(misses_target)

    @cached_property
    def momentary_over_on(self) -> date | None:
        def is_over(days: int) -> bool:
            return self.momentary(self.now + timedelta(days=days)) >= self.state.limit

        return self._first_day(is_over) if self.state.function.mode == "low-demand" else None
