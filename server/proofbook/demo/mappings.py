"""How the sample plant reads its list from SAP."""

from proofbook.accounts.models import User
from proofbook.exchange.mapping.choices import KEPT, LEFT_OUT, Choices
from proofbook.exchange.mapping.saved import save_mapping


def add_mapping(users: dict[str, User]) -> None:
    columns = {
        "Functional Loc.": "tag",
        "Description": "description",
        "Equipment": KEPT,
        "Description #2": LEFT_OUT,
        "Manufacturer": "manufacturer",
        "Model number": "model",
        "ManufSerialNo.": "serial",
        "Start-up date": "in_service_since",
        "Plant section": "area",
    }
    save_mapping(
        users["engineer"], name="SAP equipment list", kind="instruments", choices=Choices(columns=columns)
    )
