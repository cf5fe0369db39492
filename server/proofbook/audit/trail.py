"""Making a change: one transaction, with its audit entry inside."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from typing import Any, Protocol, TypeVar

from blinker import Signal
from sqlalchemy import inspect, update
from sqlalchemy.orm import MANYTOONE

from proofbook import clock
from proofbook.audit.models import AuditEntry, AuditHead
from proofbook.storage.database import Model, db

Row = TypeVar("Row", bound=Model)


# Sent with a transaction's entries just before it commits, for whatever follows from them.
committing = Signal()


class Actor(Protocol):
    """A user or a tablet. None stands for the program itself."""

    @property
    def id(self) -> str: ...

    @property
    def name(self) -> str: ...


@contextmanager
def transaction() -> Iterator[None]:
    """Writers take turns, and rows read inside are fresh. An inner transaction joins the outer one."""
    session = db.session
    if "audit_head" in session.info:
        yield
        return
    session.rollback()
    try:
        session.execute(update(AuditHead).values(number=AuditHead.number))
        session.info["audit_head"] = head()
        with watching() as entries:
            yield
            committing.send(entries)
        session.commit()
    except BaseException:
        session.rollback()
        raise
    finally:
        session.info.pop("audit_head", None)


class _Rehearsed(Exception):
    pass


@contextmanager
def rehearsal() -> Iterator[None]:
    """A transaction that is rolled back at its end, to see what it would do."""
    assert "audit_head" not in db.session.info, "An inner transaction cannot be rolled back by itself."
    with suppress(_Rehearsed), transaction():
        yield
        raise _Rehearsed


def head() -> AuditHead:
    return db.session.get_one(AuditHead, 1)


def as_logged(value: Any) -> str:
    """For a value that JSON has no form for."""
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(sep=" ")
    return getattr(value, "name", None) or str(value)


_encode = json.JSONEncoder(default=as_logged, ensure_ascii=False, sort_keys=True).encode


@cache
def _marked(model: type[Model], mark: str) -> frozenset[str]:
    return frozenset(column.name for column in model.__table__.columns if column.info.get(mark))


def _as_json(row: Model, values: dict[str, Any] | None) -> str:
    if not values:
        return ""
    secret = _marked(type(row), "secret")
    return _encode({key: "…" if key in secret and value else value for key, value in values.items()})


def log(
    actor: Actor | None,
    action: str,
    row: Any,
    *,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> None:
    """An entry about a row with a `tag_id` also tells tablets to fetch that tag again."""
    end: AuditHead = db.session.info["audit_head"]
    entry = AuditEntry(
        number=end.number + 1,
        at=clock.now(),
        actor_id=actor.id if actor else None,
        actor_name=actor.name if actor else "",
        action=action,
        subject_kind=row.__tablename__,
        subject_id=str(row.id),
        subject_name=row.name,
        tag_id=getattr(row, "tag_id", None),
        before=_as_json(row, before),
        after=_as_json(row, after),
        reason=reason,
    )
    entry.hash = entry.hash_after(end.hash)
    end.number, end.hash = entry.number, entry.hash
    db.session.add(entry)
    for entries in db.session.info.get("watching", ()):
        entries.append(entry)


@contextmanager
def watching() -> Iterator[list[AuditEntry]]:
    """Collects the entries that are made inside."""
    entries: list[AuditEntry] = []
    db.session.info.setdefault("watching", []).append(entries)
    try:
        yield entries
    finally:
        db.session.info["watching"].pop()


@cache
def links_of(model: type[Model]) -> dict[str, str]:
    """Each relationship to one other row, with the column that holds that row's id."""
    links = (each for each in inspect(model).relationships if each.direction is MANYTOONE)
    return {link.key: column.name for link in links for column in link.local_columns}


def _complete(row: Model) -> None:
    """Fills in what a flush would, so that a thousand new rows can be written together."""
    for key, name in links_of(type(row)).items():
        if target := vars(row).get(key):
            setattr(row, name, target.id)
    for column in row.__table__.columns:
        default: Any = column.default
        if default is not None and vars(row).get(column.name) is None:
            setattr(row, column.name, default.arg(None) if default.is_callable else default.arg)


def add(actor: Actor | None, row: Row, *, reason: str = "") -> Row:
    _complete(row)
    db.session.add(row)
    values = {column.name: vars(row).get(column.name) for column in row.__table__.columns}
    left_out = {"id", *_marked(type(row), "unaudited")}
    kept = {key: value for key, value in values.items() if key not in left_out and value not in (None, "")}
    log(actor, "created", row, after=kept, reason=reason)
    return row


def change(
    actor: Actor | None, row: Model, values: dict[str, Any], *, action: str = "changed", reason: str = ""
) -> bool:
    """Sets the columns that differ, and says whether any did."""
    after = {key: value for key, value in values.items() if getattr(row, key) != value}
    before = {key: getattr(row, key) for key in after}
    for key, value in after.items():
        setattr(row, key, value)
        if name := links_of(type(row)).get(key):
            setattr(row, name, value and value.id)
    if after:
        log(actor, action, row, before=before, after=after, reason=reason)
    return bool(after)
