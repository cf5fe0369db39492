"""Intervals as people write them, in English and Finnish."""

import re
from fractions import Fraction

_MONTHS_IN = {
    "months month mths mth mos mo mon m kk kuukautta kuukausi kuukauden": Fraction(1),
    "years year yrs yr y a v vuotta vuosi vuoden": Fraction(12),
    "weeks week wks wk w vk vko viikkoa viikko viikon": Fraction(7 * 12, 365),
    "days day d pv vrk päivää päivän": Fraction(12, 365),
    "hours hour hrs hr h tuntia tunnin": Fraction(1, 730),
}
_UNITS = {word: months for words, months in _MONTHS_IN.items() for word in words.split()}
# "Biannual" and "bimonthly" each have two meanings, and are left out.
_SAYINGS = {
    1: "monthly, every month, once a month, kuukausittain, kerran kuussa, kerran kuukaudessa",
    3: "quarterly, neljännesvuosittain",
    6: "half yearly, semiannual, semiannually, semi annual, semi annually, twice a year, puolivuosittain, "
    "puoli vuotta, kahdesti vuodessa",
    12: "yearly, annual, annually, every year, once a year, vuosittain, vuosi, joka vuosi, kerran vuodessa",
    24: "biennial, biennially, every other year, joka toinen vuosi",
    36: "triennial, joka kolmas vuosi",
}
_SAID = {saying: months for months, sayings in _SAYINGS.items() for saying in sayings.split(", ")}
_PERIOD = re.compile(
    r"(?:every )?([0-9]{1,3}(?: [0-9]{3})|[0-9]{1,6}(?:[.,][0-9]{1,2})?) ?([^\W\d_]+)\.?(?: välein)?"
)
_TIMES_A_YEAR = re.compile(
    r"([1-9][0-9]?) ?(?:krt\.?|kertaa|kerta|x|×|times?) ?(?:(?:/ ?|per |a )(?:v|a|y|yr|year|vuosi)\.?|vuodessa)"
)
# 52 weeks and 90 days are meant as 12 and 3 months.
_NEAR_ENOUGH = Fraction(2, 100)


def months_in(text: str) -> Fraction | None:
    """None unless it is a number with a unit of time, or a word such as "yearly".

    >>> int(months_in("1,5 v"))
    18
    """
    words = " ".join(text.lower().split())
    if said := _SAID.get(words.replace("-", " ")):
        return Fraction(said)
    if times := _TIMES_A_YEAR.fullmatch(words):
        return Fraction(12, int(times[1]))
    found = _PERIOD.fullmatch(words)
    if not found or found[2] not in _UNITS:
        return None
    unit = _UNITS[found[2]]
    months = Fraction(found[1].replace(" ", "").replace(",", ".")) * unit
    is_nearly_whole = unit < 1 and abs(months - round(months)) <= _NEAR_ENOUGH * round(months)
    return Fraction(round(months)) if is_nearly_whole else months
