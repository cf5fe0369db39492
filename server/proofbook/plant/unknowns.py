"""Stand-ins for an area, a make or a model that the mill's list did not give.

They are ordinary rows, so that all that needs one has one. A stand-in type has no failure rate, so it earns no SIL.
"""

from flask_babel import force_locale
from flask_babel import gettext as _

from proofbook.plant.models import DeviceType
from proofbook.plant.settings import current_plant
from proofbook.web.labels import label

UNKNOWN = "?"
UNKNOWN_KIND = "other"


def unknown_area_name() -> str:
    with force_locale(current_plant().language):
        return str(_("Area not given"))


def stand_in_names(*, kind: str, manufacturer: str | None, model: str | None) -> tuple[str, str]:
    """A manufacturer and a model that keep what is known, such as "Rosemount" and "? (Pressure transmitter)"."""
    with force_locale(current_plant().language):
        of_kind = f"({label(kind, 'device')})"
    if manufacturer:
        return manufacturer, f"{UNKNOWN} {of_kind}"
    return UNKNOWN, f"{model} {of_kind}" if model else of_kind


def is_unknown_model(model: str) -> bool:
    return model == UNKNOWN or model.startswith(f"{UNKNOWN} (")


def is_stand_in(device_type: DeviceType) -> bool:
    return device_type.manufacturer == UNKNOWN or is_unknown_model(device_type.model)


def known_of(stand_in: DeviceType) -> tuple[str, str]:
    """Its manufacturer and its model, each blank if it is not known."""
    if stand_in.manufacturer != UNKNOWN:
        return stand_in.manufacturer, ""
    return "", stand_in.model.rpartition("(")[0].strip()
