"""What a person has decided about a file. What they have not decided is guessed, or asked."""

from dataclasses import dataclass, field, replace

import msgspec
from flask_babel import gettext as _

from proofbook.errors import BadInput

# What a column can be besides a field.
LEFT_OUT = "ignore"
KEPT = "own"
# Among the words: the kind of each make and model that is new.
NEW_TYPE = "new-type"


@dataclass(frozen=True, kw_only=True)
class Choices:
    sheet: str = ""
    heading_row: int | None = None
    # Each field's key, by the heading of its column.
    columns: dict[str, str] = field(default_factory=dict)
    # A text for every row, by the key of a field that the file lacks.
    fixed: dict[str, str] = field(default_factory=dict)
    # By a field's key: what each of the mill's words stands for.
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    # By the questions' names.
    answers: dict[str, str] = field(default_factory=dict)

    def overlaid(self, later: "Choices") -> "Choices":
        """A field that `later` gives to a column or a value is taken from whatever had it."""
        taken = {*later.columns.values(), *later.fixed} - {LEFT_OUT, KEPT}
        columns = {heading: LEFT_OUT if key in taken else key for heading, key in self.columns.items()}
        return replace(
            self,
            sheet=later.sheet or self.sheet,
            heading_row=later.heading_row or self.heading_row,
            columns=columns | later.columns,
            fixed={key: text for key, text in self.fixed.items() if key not in taken} | later.fixed,
            words={
                key: self.words.get(key, {}) | later.words.get(key, {}) for key in self.words | later.words
            },
            answers=self.answers | later.answers,
        )

    def as_text(self) -> str:
        """For a form and for a change request, where a heading must not pass for anything else."""
        return msgspec.json.encode(self, order="sorted").decode()


def choices_from(text: str) -> Choices:
    try:
        return msgspec.json.decode(text or "{}", type=Choices)
    except msgspec.DecodeError as error:
        raise BadInput(_("It was damaged on its way.")) from error
