"""Fields for a table's cells and the office's forms. Each reads a text, and writes its value back as a cell."""

import re
from datetime import date, timedelta
from decimal import Decimal

from flask_babel import gettext as _
from marshmallow import ValidationError

from proofbook.documents.fields import Count, Quantity, Reading, Scalar, Words

_EXCEL_DAY_ZERO = date(1899, 12, 30)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = r"(?:[T ]+(?:klo )?[0-9]{1,2}[:.][0-9]{2}.*)?"
_YEAR_FIRST = re.compile(rf"([0-9]{{4}})[-/.]?([0-9]{{2}}|(?<=[-/.])[0-9])[-/.]?([0-9]{{1,2}}){_TIME}")
_DOTTED = re.compile(rf"([0-9]{{1,2}})\. ?([0-9]{{1,2}})\. ?([0-9]{{4}})\.?{_TIME}")
SLASHED = re.compile(rf"([0-9]{{1,2}})[-/]([0-9]{{1,2}})[-/]([0-9]{{4}}){_TIME}")
_NAMED = re.compile(r"(?:([0-9]{1,2})[- ])?([a-z]{3})[a-z]*\.?[- ](?:([0-9]{1,2}),? )?([0-9]{4})")
YEARS = range(1950, 2200)


class Name(Words):
    longest = 200

    def read(self, text: str) -> str:
        return super().read(" ".join(text.split()))


class Serial(Name):
    def read(self, text: str) -> str:
        if re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]+", text):
            raise ValidationError(
                _("A spreadsheet has rounded this to %(text)s. Format the column as text.", text=text)
            )
        return super().read(text)


class Names(Scalar):
    most = 100

    def read(self, text: str) -> list[str]:
        names = [self.read_one(part.strip()) for part in re.split(r"[;\n]", text) if part.strip()]
        if not 1 <= len(names) <= self.most:
            raise ValidationError(_("The list takes %(low)d to %(high)d items.", low=1, high=self.most))
        return names

    def read_one(self, text: str) -> str:
        return Name().read(text)

    def write(self, value: list[str]) -> str:
        return "; ".join(value)


class Figure(Reading):
    """A decimal kept as text, without trailing zeros: a spreadsheet would drop them."""

    def __init__(self, *, is_signed: bool = True) -> None:
        super().__init__()
        self.is_signed = is_signed

    def read(self, text: str) -> str:
        plain = re.sub(r"(?<=[0-9])\s(?=[0-9]{3}(?![0-9]))", "", text)
        if re.fullmatch(r"[-−+]?[0-9]+([.,][0-9]+)?[eE][-−+]?[0-9]{1,2}", plain):
            plain = f"{Decimal(plain.replace(',', '.').replace('−', '-')).normalize():f}"
        value = Decimal(super().read(plain))
        if value < 0 and not self.is_signed:
            raise ValidationError(_("This cannot be negative."))
        return f"{value.normalize() + 0:f}"

    def write(self, value: str) -> Decimal:
        return Decimal(value)


class Figures(Names):
    most = 50

    def read_one(self, text: str) -> str:
        return Figure().read(text)


class Rate(Quantity):
    """Per hour, or in FIT if it says so."""

    def read(self, text: str) -> float:
        if text.upper().endswith("FIT"):
            return float(f"{Quantity(high=self.high * 1e9).read(text[:-3].strip()) / 1e9:.12g}")
        if Quantity().read(text) > self.high:
            raise ValidationError(
                _("No device fails %(text)s times an hour. Write 3.4e-8 or 34 FIT.", text=text)
            )
        return super().read(text)


class Percent(Quantity):
    """Written in percent, and read as a fraction. One below `smallest` was probably meant as a fraction."""

    def __init__(self, *, smallest: float = 0) -> None:
        super().__init__(high=100)
        self.smallest = smallest

    def read(self, text: str) -> float:
        percent = super().read(text.removesuffix("%").strip())
        if 0 < percent < self.smallest and not text.endswith("%"):
            raise ValidationError(_("This is in percent: write 10 for a tenth, or add the percent sign."))
        return round(percent / 100, 12)

    def write(self, value: float) -> Decimal | str:
        percent = Decimal(repr(value)).scaleb(2).normalize() + 0
        return f"{percent:f} %" if 0 < percent < self.smallest else percent


class Months(Count):
    def read(self, text: str) -> int:
        return super().read(re.sub(r"\s*(kk|months?)$", "", text.lower()))


def _year_month_day(text: str) -> tuple[int, int, int]:
    if found := _DOTTED.fullmatch(text):
        return int(found[3]), int(found[2]), int(found[1])
    if found := SLASHED.fullmatch(text):
        first, second = int(found[1]), int(found[2])
        if first != second and max(first, second) <= 12:
            message = _(
                "In “%(text)s” the day and the month could be either way round. Write 2024-05-21 or 21.5.2024.",
                text=text,
            )
            raise ValidationError(message)
        return int(found[3]), min(first, second), max(first, second)
    # Excel's count of days, from 1954 to 2064.
    if found := re.fullmatch(r"([2-5][0-9]{4})([.,][0-9]+)?", text):
        return (_EXCEL_DAY_ZERO + timedelta(days=int(found[1]))).timetuple()[:3]
    if found := _YEAR_FIRST.fullmatch(text):
        return int(found[1]), int(found[2]), int(found[3])
    if (found := _NAMED.fullmatch(text.lower())) and found[2] in _MONTHS and (found[1] or found[3]):
        return int(found[4]), _MONTHS.index(found[2]) + 1, int(found[1] or found[3])
    raise ValidationError(
        _(
            "“%(text)s” is not a date such as 2024-05-21 or 21.5.2024, with the year in four digits.",
            text=text,
        )
    )


class Day(Scalar):
    def read(self, text: str) -> date:
        year, month, day = _year_month_day(text)
        try:
            if year in YEARS:
                return date(year, month, day)
        except ValueError:
            pass
        raise ValidationError(_("There is no such day as %(text)s.", text=text))


class Level(Count):
    """A SIL, with or without its name before it."""

    def read(self, text: str) -> int:
        return super().read(re.sub(r"^(SIL|TET)[\s-]*", "", text, flags=re.IGNORECASE))
