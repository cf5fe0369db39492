"""Forms made of a table's columns, so that typing a value and importing it follow the same rules."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import marshmallow
from wtforms import SelectChoice, SelectField, StringField
from wtforms.validators import InputRequired, Optional
from wtforms.widgets import DateInput

from proofbook.documents.cells import Day, Figures
from proofbook.documents.fields import Quantity, Reading, Scalar
from proofbook.documents.tables import Column
from proofbook.documents.writing import cell_text
from proofbook.web.coded import Coded
from proofbook.web.formats import decimal
from proofbook.web.forms import Form, tidy
from proofbook.web.labels import LABELS


class Typed(StringField):
    data: Any

    def __init__(self, *arguments: Any, scalar: Scalar, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.scalar = scalar

    def process_formdata(self, valuelist: list[Any]) -> None:
        text = tidy(valuelist[0]) if valuelist else ""
        try:
            self.data = self.scalar.read(text) if text else None
        except marshmallow.ValidationError as error:
            raise ValueError(" ".join(map(str, error.messages))) from error
        if not text and self.flags.required:
            raise ValueError(self.gettext("This field is required."))

    def _value(self) -> str:
        if self.raw_data:
            return str(self.raw_data[0])
        text = "" if self.data is None else cell_text(self.scalar.write(self.data))
        return decimal(text) if isinstance(self.scalar, Reading | Quantity | Figures) else text


class Dated(Typed):
    widget = DateInput()

    def _value(self) -> str:
        return str(self.raw_data[0] if self.raw_data else self.data or "")


def chooser(label: Any, options: Iterable[tuple[str, Any]], *, required: bool = True, **settings: Any) -> Any:
    """Starts blank, so that nothing is chosen by accident. A blank choice reads as None."""
    choices = [SelectChoice(value, title) for value, title in (("", "–"), *options)]
    validators = [InputRequired() if required else Optional()]
    return SelectField(label, validators, choices=choices, filters=[lambda value: value or None], **settings)


def field_of(column: Column) -> Any:
    scalar = column.field
    if isinstance(scalar, Coded):
        options = ((code, LABELS[scalar.kind][code]) for code in scalar.choices)
        return chooser(column.label, options, required=column.is_required, description=column.help)
    kind = Dated if isinstance(scalar, Day) else Typed
    validators = [InputRequired()] if column.is_required else []
    return kind(column.label, validators, scalar=scalar, description=column.help)


def form_of(parts: Sequence[Column | tuple[str, Any]], values: Mapping[str, Any] | None = None) -> Form:
    """Each part is a column, or a name with a field. A column's value is None when it is left blank."""
    named = [(part.key, field_of(part)) if isinstance(part, Column) else part for part in parts]
    for position, (_name, unbound) in enumerate(named):
        unbound.creation_counter = position
    form: Form = type("ColumnForm", (Form,), dict(named))(data=values)
    return form
