"""An act is a registered name and its arguments, so that it can be stored and carried out later."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Generic, TypeVar

from flask_babel import gettext as _

from proofbook.accounts.models import User
from proofbook.core.pfd import Vote
from proofbook.errors import Conflict
from proofbook.storage.database import Model, db
from proofbook.web.access import EDITORS, Role

Result = TypeVar("Result")


@dataclass(frozen=True)
class Act(Generic[Result]):
    """`service` is called with the actor, and the arguments by name. Requests store `name`: never change one."""

    name: str
    title: Any
    service: Callable[..., Result]
    roles: tuple[Role, ...] = field(default=EDITORS, kw_only=True)
    # Whether the service is given `reason` too.
    takes_reason: bool = field(default=False, kw_only=True)
    # Given the arguments, says whether this use needs no second person whatever it does to the figures.
    is_free: Callable[..., bool] | None = field(default=None, kw_only=True)


_ACTS: dict[str, Act[Any]] = {}


def register(*acts: Act[Any]) -> None:
    """For listeners.py. Registering again changes nothing."""
    for act in acts:
        if _ACTS.setdefault(act.name, act) is not act:
            raise ValueError(f"Two acts have the name {act.name}.")


def all_acts() -> list[Act[Any]]:
    return list(_ACTS.values())


def act_named(name: str) -> Act[Any]:
    if name not in _ACTS:
        raise LookupError(f"The act {name} is not registered in listeners.py.")
    return _ACTS[name]


def packed(value: Any) -> Any:
    """As JSON. A day, a time, a vote or a row becomes an object with one key, which begins with $."""
    match value:
        case None | bool() | int() | float() | str():
            return value
        case datetime():
            return {"$time": value.isoformat()}
        case date():
            return {"$day": value.isoformat()}
        case Vote():
            return {"$vote": list(value)}
        case Model():
            row: Any = value
            return {"$row": [row.__tablename__, row.id]}
        case Mapping():
            return {key: packed(each) for key, each in value.items()}
        case list() | tuple():
            return [packed(each) for each in value]
    raise TypeError(f"An act's argument cannot be a {type(value).__name__}.")


def _row(table: str, row_id: str) -> Model:
    model = next(each.class_ for each in Model.registry.mappers if each.class_.__tablename__ == table)
    row: Model | None = db.session.get(model, row_id)
    if row is None:
        raise Conflict(_("What this would change has been removed."), code="changed")
    return row


def unpacked(value: Any) -> Any:
    match value:
        case {"$time": text}:
            return datetime.fromisoformat(text)
        case {"$day": text}:
            return date.fromisoformat(text)
        case {"$vote": [needed, channels]}:
            return Vote(needed, channels)
        case {"$row": [table, row_id]}:
            return _row(table, row_id)
        case dict():
            return {key: unpacked(each) for key, each in value.items()}
        case list():
            return [unpacked(each) for each in value]
    return value


@dataclass(frozen=True, kw_only=True)
class Call(Generic[Result]):
    """One use of an act. `arguments` are packed. With a file, the service is given its `content` too."""

    act: Act[Result]
    actor: User | None
    arguments: dict[str, Any]
    reason: str = ""
    content: bytes | None = None

    @property
    def is_free(self) -> bool:
        return self.act.is_free is not None and self.act.is_free(**unpacked(self.arguments))

    def carry_out(self) -> Result:
        # Whatever can be held must be found again on approval.
        act_named(self.act.name)
        if self.actor:
            self.actor.require(*self.act.roles)
        arguments = unpacked(self.arguments)
        if self.act.takes_reason:
            arguments["reason"] = self.reason
        if self.content is not None:
            arguments["content"] = self.content
        return self.act.service(self.actor, **arguments)
