"""Reading the required tests, and the groups that make tags each other's partners."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import aliased, contains_eager, joinedload

from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import Tag
from proofbook.records.failure_models import Sighting
from proofbook.required_tests.models import RequiredTest
from proofbook.storage.database import Query, db, rows_of

_Own = aliased(GroupMember)
_Other = aliased(GroupMember)


def listed_required_tests() -> Select[RequiredTest]:
    query = select(RequiredTest).join(RequiredTest.tag)
    loaded = (contains_eager(RequiredTest.tag), joinedload(RequiredTest.sighting))
    return query.options(*loaded).order_by(Tag.name, RequiredTest.since, RequiredTest.cause)


def required_of(tag: Tag) -> Sequence[RequiredTest]:
    return db.session.scalars(listed_required_tests().where(RequiredTest.tag_id == tag.id)).all()


def _hidden_failures_beside(column: Any) -> Query:
    """Joins each member of a redundant group to the dangerous undetected sightings of its other members."""
    size = select(func.count()).where(GroupMember.group_id == VotedGroup.id).scalar_subquery()
    return (
        select(column)
        .select_from(_Own)
        .join(VotedGroup, VotedGroup.id == _Own.group_id)
        .join(SafetyFunction)
        .join(_Other, (_Other.group_id == _Own.group_id) & (_Other.position != _Own.position))
        .join(Sighting, Sighting.tag_id == _Other.tag_id)
        .where(
            Sighting.failure_class == "dangerous-undetected",
            Sighting.channel.is_(None) | (Sighting.channel == _Other.channel),
            VotedGroup.card_type_id.is_(None),
            VotedGroup.needed < size,
            SafetyFunction.retired_at.is_(None),
        )
    )


def partners_sightings(tag: Tag) -> Sequence[Sighting]:
    beside = _hidden_failures_beside(Sighting.id).where(_Own.tag_id == tag.id)
    return db.session.scalars(select(Sighting).where(Sighting.id.in_(beside.correlate(None)))).all()


def tags_in_doubt_over(tag_ids: Collection[str] | None) -> set[str]:
    """The partners of those of these tags, or of any, that have had a hidden failure, and those still marked so."""
    partners = _hidden_failures_beside(_Own.tag_id).distinct()
    marked = select(RequiredTest.tag_id).join(RequiredTest.sighting)
    of_them = () if tag_ids is None else (Sighting.tag_id.in_(tag_ids),)
    return {row.tag_id for query in (partners, marked) for row in rows_of(query.where(*of_them))}
