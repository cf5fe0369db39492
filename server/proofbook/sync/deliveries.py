"""Records as they travel: base64 of the signed bytes and of the signature."""

import base64
from collections.abc import Sequence
from typing import Any

from flask_babel import gettext as _

from proofbook.records.intake import Delivery


def decode(records: Sequence[dict[str, str]]) -> tuple[list[Delivery], list[dict[str, Any]]]:
    """The deliveries, and a refusal for each that holds no bytes to keep."""
    deliveries, refused = [], []
    for record in records:
        try:
            signed, signature = (
                base64.b64decode(record[key], validate=True) for key in ("signed", "signature")
            )
        except ValueError:
            refused.append(
                {"id": record["id"], "code": "not-base64", "message": _("It was damaged on its way.")}
            )
        else:
            deliveries.append(Delivery(id=record["id"], signed=signed, signature=signature))
    return deliveries, refused
