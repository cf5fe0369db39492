"""Device types and their failure rates."""

from collections.abc import Mapping, Sequence
from typing import Any

from flask_babel import gettext as _
from sqlalchemy import select

from proofbook import resources
from proofbook.accounts.models import User
from proofbook.audit import trail
from proofbook.documents.tables import read_table
from proofbook.errors import BadInput, Conflict
from proofbook.plant.adopted_rates import drop_rates_below_design
from proofbook.plant.columns import DEVICE_TYPE
from proofbook.plant.models import DeviceType, Pool
from proofbook.storage.database import db

STARTING_RATES = resources.PACKAGE / "plant" / "device_types.csv"
DEFAULT_LIFE_YEARS = 20
_AS_THEY_ARE = (
    "kind",
    "manufacturer",
    "model",
    "lambda_du",
    "lambda_dd",
    "sil_limit",
    "source",
    "year",
    "note",
    "life_years",
)


def all_types() -> Sequence[DeviceType]:
    return db.session.scalars(select(DeviceType).order_by(DeviceType.manufacturer, DeviceType.model)).all()


def cells_of_type(kind: DeviceType) -> dict[str, Any]:
    return {
        **{key: getattr(kind, key) for key in _AS_THEY_ARE},
        "sff_percent": None if kind.sff_percent is None else round(kind.sff_percent / 100, 12),
        "type": kind.element_type,
        "assumes_partial_strokes": "yes" if kind.assumes_partial_strokes else "no",
        "coverage_percent": kind.partial_coverage,
    }


def _values(cells: Mapping[str, Any]) -> dict[str, Any]:
    if cells.get("lambda_du") is not None and not cells.get("source"):
        raise BadInput(_("Say where the failure rates come from."), field="source")
    if cells.get("lambda_du") == 0:
        raise BadInput(
            _("No device is free of hidden faults. Leave it blank if it is not known."), field="lambda_du"
        )
    sff = cells.get("sff_percent")
    return {
        **{key: cells.get(key) for key in _AS_THEY_ARE},
        "lambda_dd": cells.get("lambda_dd") or 0.0,
        "source": cells.get("source") or "",
        "note": cells.get("note") or "",
        "life_years": cells.get("life_years") or DEFAULT_LIFE_YEARS,
        "sff_percent": None if sff is None else round(100 * sff, 10),
        "element_type": cells.get("type") or "B",
        "assumes_partial_strokes": cells.get("assumes_partial_strokes") == "yes",
        "partial_coverage": cells.get("coverage_percent"),
    }


@trail.transaction()
def add_device_type(actor: User | None, **cells: Any) -> DeviceType:
    """For a name that is known to be free."""
    values = _values(cells)
    pool = trail.add(actor, Pool(name=f"{values['manufacturer']} {values['model']}"))
    return trail.add(actor, DeviceType(pool=pool, **values))


@trail.transaction()
def update_device_type(actor: User | None, kind: DeviceType, cells: Mapping[str, Any]) -> None:
    """Columns that `cells` lacks stay as they are."""
    old_name, old_rate = kind.name, kind.lambda_du
    trail.change(actor, kind, _values({**cells_of_type(kind), **cells}))
    if (kind.lambda_du or 0) > (old_rate or 0):
        drop_rates_below_design(actor, DeviceType.id == kind.id)
    if kind.pool.name == old_name:
        trail.change(actor, kind.pool, {"name": kind.name})


@trail.transaction()
def save_device_type(actor: User | None, kind: DeviceType | None, cells: Mapping[str, Any]) -> None:
    name = f"{cells['manufacturer']} {cells['model']}"
    if any(other.name.lower() == name.lower() and other is not kind for other in all_types()):
        raise Conflict(_("The name %(name)s is taken.", name=name), code="name-taken", field="model")
    if kind:
        update_device_type(actor, kind, cells)
    else:
        add_device_type(actor, **cells)


@trail.transaction()
def install_starting_types() -> None:
    table = read_table(STARTING_RATES.read_bytes(), DEVICE_TYPE, name=STARTING_RATES.name)
    table.require_sound()
    for row in table.rows:
        add_device_type(None, **row.values)
