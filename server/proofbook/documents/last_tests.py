"""The day of a last test, which lists often give loosely. The earliest day that fits keeps the next test in time."""

import re
from datetime import date

from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.cells import Day

_NEVER = ("ei testattu", "ei koestettu", "ei koskaan", "testaamatta", "never", "never tested", "not tested")
_WEEK = re.compile(r"(?:vko?|viikko|week|wk|w)\.? ?([0-9]{1,2}) ?[/ ] ?([0-9]{4})", re.IGNORECASE)
_SPAN = re.compile(
    r"(?P<day>[0-9]{1,2})(?:\.(?:(?P<month>[0-9]{1,2})\.(?P<year>[0-9]{4})?)?)? ?[-–] ?"
    r"(?P<end>[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4})"
)
# Any longer word may be a verdict.
_SIGNED = re.compile(r"(?P<day>.*[0-9])(?: ?[/,] ?| )(?P<initials>[A-ZÅÄÖ]{2}[a-zåäö]?)")
_NOT_INITIALS = ("ei", "no", "ng", "ko", "na", "nt", "nok", "eok", "not", "hyl", "bad", "err")


def _without_initials(text: str) -> str:
    found = _SIGNED.fullmatch(text)
    return found["day"] if found and found["initials"].lower() not in _NOT_INITIALS else text


def _no_such_day(text: str) -> ValidationError:
    return ValidationError(_("There is no such day as %(text)s.", text=text))


class LastTestDay(Day):
    def means_blank(self, text: str) -> bool:
        return text.lower() in _NEVER

    def read(self, text: str) -> date:
        text = _without_initials(text)
        if re.fullmatch(r"(19|20)[0-9]{2}", text):
            return super().read(f"1.1.{text}")
        if found := _WEEK.fullmatch(text):
            try:
                monday = date.fromisocalendar(int(found[2]), int(found[1]), 1)
            except ValueError as error:
                raise _no_such_day(text) from error
            return super().read(monday.isoformat())
        if found := _SPAN.fullmatch(text):
            end = super().read(found["end"])
            start = super().read(f"{found['day']}.{found['month'] or end.month}.{found['year'] or end.year}")
            if start > end:
                raise _no_such_day(text)
            return start
        return super().read(text)
