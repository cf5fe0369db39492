"""The gate: carries out an act, compares the plant before and after, and keeps the result or holds the act."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.changes import queries
from proofbook.changes.acts import Act, Call, Result, packed
from proofbook.changes.comparison import Comparison
from proofbook.changes.effects import Effect, effect_of, is_as_shown
from proofbook.changes.models import ChangeRequest
from proofbook.changes.snapshot import take_snapshot
from proofbook.errors import BadInput
from proofbook.records import files
from proofbook.reliability import proposals
from proofbook.reliability.models import OPEN
from proofbook.storage.database import db, forget


class ReasonNeeded(BadInput):
    def __init__(self) -> None:
        message = _("This change takes a second person's approval, and so a reason.")
        super().__init__(message, code="reason-needed", field="reason")


@dataclass(frozen=True)
class Trial(Generic[Result]):
    """`effect` is None unless the act takes a second person."""

    result: Result
    effect: Effect | None


@dataclass(frozen=True)
class Passage(Generic[Result]):
    """With a `request`, the act was rolled back, and no row in `result` may be used."""

    result: Result
    request: ChangeRequest | None


class _Held(Exception):
    def __init__(self, trial: Trial[Any]) -> None:
        self.trial = trial


def try_out(call: Call[Result]) -> Trial[Result]:
    """Inside a transaction. Leaves the act carried out. Refuses one that no approval could allow."""
    if not queries.has_history() or call.is_free:
        return Trial(call.carry_out(), None)
    before = take_snapshot()
    with trail.watching() as entries:
        result = call.carry_out()
        trail.catch_up()
    if not entries:
        return Trial(result, None)
    comparison = Comparison(before, take_snapshot(), entries)
    if not comparison.takes_two:
        return Trial(result, None)
    comparison.require_within_limits()
    return Trial(result, effect_of(comparison))


def _undone_if_held(call: Call[Result]) -> Trial[Result]:
    try:
        with trail.savepoint():
            trial = try_out(call)
            if trial.effect:
                raise _Held(trial)
    except _Held as held:
        db.session.expire_all()
        forget()
        return held.trial
    return trial


def _hold(call: Call[Any], effect: Effect, *, subject: str) -> ChangeRequest:
    """Sending the same again makes no second request."""
    if call.actor and not call.reason:
        raise ReasonNeeded
    file = call.content and files.keep(call.actor, call.content, media_type="application/octet-stream")
    same = {
        "act": call.act.name,
        "name": subject,
        "reason": call.reason,
        "file_id": file.id if file else None,
    }
    proposer_id = call.actor and call.actor.id
    alike = select(ChangeRequest).filter_by(**same, proposer_id=proposer_id)
    for known in db.session.scalars(alike.where(ChangeRequest.state.in_(OPEN))):
        if known.arguments == call.arguments and is_as_shown(known.study or {}, effect):
            return known
    request = ChangeRequest(
        **same,
        **(proposals.proposed_by(call.actor) if call.actor else {"state": "raised"}),
        arguments=call.arguments,
        study=effect,
        created_at=clock.now(),
    )
    return trail.add(call.actor, request, reason=call.reason)


def submit(
    act: Act[Result],
    actor: User | None,
    arguments: Mapping[str, Any],
    *,
    subject: str,
    reason: str = "",
    content: bytes | None = None,
) -> Passage[Result]:
    """`subject` names the request. One with no actor waits for somebody to propose it, and then for another."""
    call = Call(act=act, actor=actor, arguments=packed(arguments), reason=reason, content=content)
    with trail.transaction():
        trial = _undone_if_held(call)
        return Passage(trial.result, _hold(call, trial.effect, subject=subject) if trial.effect else None)


def rehearse(
    act: Act[Result], actor: User | None, arguments: Mapping[str, Any], *, content: bytes | None = None
) -> Trial[Result]:
    """What `submit` would do. Changes nothing."""
    call = Call(act=act, actor=actor, arguments=packed(arguments), content=content)
    with trail.rehearsal():
        return try_out(call)
