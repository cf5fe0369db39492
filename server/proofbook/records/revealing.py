"""What the plant's procedures reveal, and which of them suit a tag."""

from typing import Any, cast

from sqlalchemy import select

from proofbook.core.evaluate.shapes import Procedure
from proofbook.core.failures import combined_direction
from proofbook.plant.function_models import GroupMember, SafetyFunction, VotedGroup
from proofbook.plant.models import Tag
from proofbook.procedures.files import built_in_named
from proofbook.procedures.library import current_versions
from proofbook.procedures.models import ProcedureVersion
from proofbook.storage.database import db, remembered


def described(version: ProcedureVersion) -> Procedure:
    """Its definition. An older built-in version does not say what it reveals, so the newest one's word stands in."""
    if "reveals" in version.definition:
        return version.definition
    built_in = built_in_named(version.procedure_id)
    shipped: Any = built_in.definition if built_in else {}
    keys = ("end_to_end", "offered", "reveals") if version.is_built_in else ("end_to_end", "offered")
    return cast(Procedure, {**{key: shipped[key] for key in keys if key in shipped}, **version.definition})


def _described_procedures() -> dict[str, Procedure]:
    return {key: described(version) for key, version in current_versions().items()}


def described_procedures() -> dict[str, Procedure]:
    """The current ones, by id."""
    return remembered(_described_procedures)


def is_meant_for(procedure: Procedure, device_kind: str) -> bool:
    plans = (procedure.get("suggested"), procedure.get("offered"))
    kinds = [kind for plan in plans if plan for kind in plan["kinds"]]
    return device_kind in (*kinds, *procedure.get("only_for", ()))


def suiting_procedures(tag: Tag, device_kind: str) -> list[Procedure]:
    """Those of the tag's plans, and then the others that are meant for this kind of device."""
    procedures = described_procedures()
    planned = [plan.procedure_id for plan in tag.plans]
    meant = sorted(key for key, each in procedures.items() if is_meant_for(each, device_kind))
    return [procedures[key] for key in dict.fromkeys([*planned, *meant])]


def trip_direction_of(tag: Tag) -> str:
    """Over all the functions in service that the tag is a sensor of.

    A direction that the tag once had counts too, so that no edit turns the next dangerous error into a safe one.
    """
    query = (
        select(VotedGroup.trip_direction)
        .join(GroupMember)
        .join(SafetyFunction)
        .where(GroupMember.tag_id == tag.id, VotedGroup.part == "sensor", SafetyFunction.retired_at.is_(None))
    )
    own = tag.parameters.get("trip_direction")
    has_turned = (tag.earlier_parameters or {}).get("trip_direction", own) != own
    return combined_direction("both" if has_turned else own, db.session.scalars(query))
