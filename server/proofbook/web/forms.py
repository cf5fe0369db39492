"""Forms that come back filled in when something is refused."""

from collections.abc import Callable
from typing import Any

from flask import flash, redirect
from flask.typing import ResponseReturnValue
from flask_babel import gettext, lazy_gettext
from flask_wtf import FlaskForm
from wtforms import PasswordField, SelectChoice, SelectMultipleField, StringField, TextAreaField
from wtforms.validators import DataRequired, Length
from wtforms.widgets import CheckboxInput

from proofbook.errors import Refusal
from proofbook.web.labels import choices


class Form(FlaskForm):  # type: ignore[misc]
    class Meta:
        # CSRFProtect checks every post before it gets here.
        csrf = False

    @property
    def values(self) -> dict[str, Any]:
        return {field.short_name: field.data for field in self}

    def carried_out(self, action: Callable[[], object]) -> bool:
        """Runs `action` if this form was posted and is valid. A refusal becomes the form's error."""
        if not self.validate_on_submit():
            return False
        try:
            action()
        except Refusal as refusal:
            # The field's own list may be shared, or a tuple.
            if refusal.field in self:
                self[refusal.field].errors = [refusal.message]
            else:
                self.form_errors.append(refusal.message)
            return False
        return True


class Line(StringField):
    data: str


class Paragraph(TextAreaField):
    data: str


class Secret(PasswordField):
    """Taken exactly as typed, and never sent back to the browser."""

    data: str

    def process_data(self, value: object) -> None:
        self.data = ""


def tidy(text: str | None) -> str:
    return (text or "").replace("\0", "").replace("\r\n", "\n").strip()


def _text_options(longest: int, is_required: bool) -> dict[str, Any]:
    return {
        "filters": [tidy],
        "validators": [*([DataRequired()] if is_required else []), Length(max=longest)],
    }


def line(label: Any, *, required: bool = True, longest: int = 200, **settings: Any) -> Line:
    return Line(label, **_text_options(longest, required), **settings)


def paragraph(label: Any, *, required: bool = True, longest: int = 4000, **settings: Any) -> Paragraph:
    return Paragraph(label, **_text_options(longest, required), **settings)


def options(kind: str, *, blank: Any = None) -> list[SelectChoice]:
    """The codes of a kind in web/labels.py, after a blank one if it is given a label."""
    return [SelectChoice(code, title) for code, title in ([("", blank)] if blank else []) + choices(kind)]


class CheckboxesField(SelectMultipleField):
    option_widget = CheckboxInput()


class ReasonForm(Form):
    reason = paragraph(lazy_gettext("Reason"))


def saved(onwards: str) -> ResponseReturnValue:
    flash(gettext("Saved."))
    return redirect(onwards)
