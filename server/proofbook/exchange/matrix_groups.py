"""All that a matrix's marks leave unsaid of a function's groups, as JSON in one cell of its row."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.fields import Scalar
from proofbook.documents.tables import Column
from proofbook.documents.writing import cell_text
from proofbook.errors import BadInput
from proofbook.plant.columns import DEVICE_TYPE
from proofbook.plant.device_types import cells_of_type
from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.group_cells import GROUP, SHARED, cells_of_group

KEY = "proofbook_groups"
_GROUP = (*GROUP, SHARED)


class AnyText(Scalar):
    def read(self, text: str) -> str:
        return text


class Written(msgspec.Struct, forbid_unknown_fields=True):
    """Each is a row of the functions' or the device types' sheet. Another plant may lack the cards' types."""

    groups: list[dict[str, Any]]
    cards: list[dict[str, Any]]


def _as_texts(cells: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, str]:
    given = (column for column in columns if cells.get(column.key) not in (None, ""))
    return {column.key: cell_text(column.field.write(cells[column.key])) for column in given}


def written_groups(function: SafetyFunction) -> str:
    cards = dict.fromkeys(group.card_type for group in function.groups if group.card_type)
    written = {
        "groups": [_as_texts(cells_of_group(group), _GROUP) for group in function.groups],
        "cards": [_as_texts(cells_of_type(card), DEVICE_TYPE) for card in cards],
    }
    return json.dumps(written, ensure_ascii=False, separators=(",", ":"))


def _as_values(texts: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, Any]:
    fields = {column.key: column.field for column in columns}
    if texts.keys() - fields.keys() or any(each.is_required and each.key not in texts for each in columns):
        raise ValidationError(KEY)
    return {key: fields[key].read(str(text)) for key, text in texts.items()}


def read_groups(text: str) -> Written:
    try:
        written = msgspec.json.decode(text, type=Written)
        return Written(
            groups=[_as_values(each, _GROUP) for each in written.groups],
            cards=[_as_values(each, DEVICE_TYPE) for each in written.cards],
        )
    except (msgspec.DecodeError, ValidationError) as error:
        raise BadInput(_("This is not as Proofbook wrote it. Export the matrix again."), field=KEY) from error
