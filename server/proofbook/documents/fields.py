"""marshmallow fields for values as people type them."""

import difflib
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from flask_babel import get_locale, lazy_gettext
from flask_babel import gettext as _
from marshmallow import Schema, ValidationError, fields, pre_load

from proofbook.core.decimals import normalise_typed
from proofbook.core.pfd import MOST_CHANNELS, Vote
from proofbook.documents.units import number_and_unit

_ABSENT = {"required": lazy_gettext("This is missing."), "null": lazy_gettext("This has no value.")}
_QUANTITY = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}(?![0-9]))")
_THOUSANDS_OR_DECIMALS = re.compile(r"[-−+]?[1-9][0-9]{0,2},[0-9]{3}")
_VOTE = re.compile(r"([0-9]{1,2}) ?(?:oo|/|v|of|out of) ?([0-9]{1,2})")
# What Excel makes of 2/3: a date, its count of days, or 2-Mar and 2.maalis in a text file.
_VOTE_AS_DATE = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}.*|[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{4}|[3-5][0-9]{4}|[0-9]{1,2}[-.][a-zä]{3,9}"
)


class UnclearDecimalMark(ValidationError):
    """As in 1.600. Somebody who knows the file can answer it."""


class UnclearDateOrder(ValidationError):
    """As in 03/04/2024. Somebody who knows the file can answer it."""


def refuse_unclear_comma(text: str) -> None:
    if has_unclear_comma(text):
        whole = text.replace(",", "")
        decimal = text.replace(",", ".")
        raise UnclearDecimalMark(_("Is this %(one)s or %(other)s? Write it so.", one=whole, other=decimal))


def has_unclear_comma(text: str) -> bool:
    return bool(_THOUSANDS_OR_DECIMALS.fullmatch(text))


def nearest_hint(word: str, known: Sequence[str]) -> str:
    if close := difflib.get_close_matches(word.lower(), known, n=1):
        return _("Did you mean %(word)s?", word=close[0])
    return _("Use one of: %(words)s.", words=", ".join(known))


class StrictSchema(Schema):
    """An unknown key may be a typing mistake in a safety figure."""

    @pre_load
    def refuse_unknown_keys(self, given: Any, **_context: Any) -> Any:
        given = self.spell_out(given)
        if not isinstance(given, dict):
            raise ValidationError(_("Keys with values are expected here."))
        known = [each.data_key or name for name, each in self.load_fields.items()]
        if unknown := [key for key in given if key not in known]:
            raise ValidationError(
                {key: [_("Unknown key.") + " " + nearest_hint(key, known)] for key in unknown}
            )
        return given

    def spell_out(self, given: Any) -> Any:
        """For a schema that also has a short form."""
        return given


class Nested(fields.Nested):
    default_error_messages = _ABSENT


class Items(fields.List[Any]):
    default_error_messages = {**_ABSENT, "invalid": lazy_gettext("A list is expected here.")}  # noqa: RUF012

    def __init__(self, item: Any, *, fewest: int = 1, most: int = 1000, **options: Any) -> None:
        def has_length(items: list[Any]) -> None:
            if not fewest <= len(items) <= most:
                raise ValidationError(_("The list takes %(low)d to %(high)d items.", low=fewest, high=most))

        super().__init__(item, validate=has_length, **options)
        self.fewest, self.most = fewest, most


class Scalar(fields.Field[Any]):
    default_error_messages = _ABSENT

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_context: Any) -> Any:
        if not isinstance(value, str):
            raise ValidationError(_("A single value is expected here."))
        if not value:
            raise self.make_error("null")
        return self.read(value)

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def means_blank(self, text: str) -> bool:
        """Whether a table's cell says in words that it has no value."""
        return False

    def write(self, value: Any) -> Any:
        """As a table's cell, which `read` takes back."""
        return value


class Words(Scalar):
    longest = 2000

    def read(self, text: str) -> str:
        if len(text) > self.longest:
            raise ValidationError(_("This is longer than %(n)d characters.", n=self.longest))
        return text


class Choice(Scalar):
    def __init__(self, choices: Sequence[str], **options: Any) -> None:
        super().__init__(**options)
        self.choices = choices

    def read(self, text: str) -> str:
        for choice in self.choices:
            if choice.lower() == text.lower():
                return choice
        raise ValidationError(
            _("“%(text)s” is not known.", text=text) + " " + nearest_hint(text, self.choices)
        )


class Switch(Choice):
    def __init__(self, **options: Any) -> None:
        super().__init__(("true", "false", "yes", "no"), **options)

    def read(self, text: str) -> Any:
        return super().read(text) in ("true", "yes")


class Reading(Scalar):
    """A decimal kept as text. As on the keypad, a comma is the decimal mark."""

    def read(self, text: str) -> str:
        stored = normalise_typed(text)
        if stored is None:
            raise ValidationError(_("“%(text)s” is not a decimal number such as -4.02.", text=text))
        return stored


class Quantity(Scalar):
    """A float, with an exponent if need be. It may be followed by one of `units`, which all mean the same."""

    def __init__(
        self, *, low: float = 0, high: float = 1e12, units: Sequence[str] = (), **options: Any
    ) -> None:
        super().__init__(**options)
        self.units = units
        self.low, self.high = low, high

    def read(self, text: str) -> float:
        if self.units:
            number, unit = number_and_unit(text)
            text = number if unit.lower() in self.units else text
        refuse_unclear_comma(text)
        plain = _SPACED_THOUSANDS.sub("", text).replace("−", "-").replace(",", ".")
        if not _QUANTITY.fullmatch(plain) or not math.isfinite(value := float(plain)):
            raise ValidationError(_("“%(text)s” is not a number.", text=text))
        if not self.low <= value <= self.high:
            limits = {"low": f"{self.low:g}", "high": f"{self.high:g}"}
            if str(get_locale()) == "fi":
                limits = {name: each.replace(".", ",") for name, each in limits.items()}
            raise ValidationError(_("%(text)s is not between %(low)s and %(high)s.", text=text, **limits))
        return value

    def write(self, value: float) -> Decimal | str:
        return Decimal(repr(value)).normalize()


class Count(Quantity):
    def read(self, text: str) -> int:
        value = super().read(text)
        if not value.is_integer():
            raise ValidationError(_("“%(text)s” is not a whole number.", text=text))
        return int(value)


class VoteField(Scalar):
    def read(self, text: str) -> Vote:
        if _VOTE_AS_DATE.fullmatch(text.lower()):
            raise ValidationError(
                _("A spreadsheet has turned this vote into the date %(text)s. Write it as 2oo3.", text=text)
            )
        match = _VOTE.fullmatch(text.lower())
        if not match or not 1 <= int(match[1]) <= int(match[2]) <= MOST_CHANNELS:
            raise ValidationError(
                _(
                    "“%(text)s” is not a vote such as 2oo3, with 1 ≤ M ≤ N ≤ %(n)d.",
                    text=text,
                    n=MOST_CHANNELS,
                )
            )
        return Vote(int(match[1]), int(match[2]))

    def write(self, value: Vote) -> str:
        return str(value)
