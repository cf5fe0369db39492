"""What is never guessed. The office asks, and the command refuses with the option that answers."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from flask_babel import gettext as _

from proofbook.documents.remarks import listed
from proofbook.documents.tables import Column, TableError
from proofbook.exchange.mapping.choices import LEFT_OUT
from proofbook.exchange.mapping.fields import LAST_RESULT, value_or_none

INTERVAL_UNIT = "interval-unit"
DECIMAL_MARK = "decimal-mark"
DATE_ORDER = "date-order"
BLANK_RESULT = "blank-result"
STRUCK_ROWS = "struck-rows"
VERDICTS = "verdicts"
# Hardly any test is done less often than this, so a larger number is of months.
MOST_YEARS = 10
BARE_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?")
_MOST_VERDICT_WORDS = 8
_BAD_NEWS = re.compile(r"nok|not ok|ei ok|vika|viallinen|faulty|fail\w*|reject\w*|hyl\w*", re.IGNORECASE)
_FAULT_IN_A_REMARK = re.compile(
    r"\b(nok|not ok|ei ok|hyl\w+|failed|rejected|faulty|broken|stuck|leak(s|ed|ing)|d(id|oes)( not|n't)"
    r"|viallinen|vikaantu\w+|rikki|vuotaa|vuoti|jumi\w+|vaihdettava|ei (sulkeu|avau|toimi|lauen|laukea)\w*)\b",
    re.IGNORECASE,
)
_FAULT_HEADING = re.compile(
    r"\b(vika|vikoja|viat|puute|puutteet|poikkeama|faults?|defects?|failed|failures?)\b", re.IGNORECASE
)
_NO_FAULT = re.compile(r"|[-–—0]|n|no|none|e|ei|ok|false|epätosi", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Question:
    """One with no `options` is answered by changing the columns or the fixed values."""

    text: str
    # What answers it in the command.
    remedy: str
    name: str = ""
    # The wording of each answer.
    options: Mapping[str, str] = field(default_factory=dict)
    answer: str | None = None


class Unanswered(TableError):
    def __init__(self, name: str, questions: Sequence[Question], others: Sequence[str] = ()) -> None:
        asked = [
            f"{name}: {each.text} {_('Answer with %(option)s.', option=each.remedy)}" for each in questions
        ]
        super().__init__([*asked, *others])


def column_option(heading: str, key: str) -> str:
    return "--column " + shlex.quote(f"{heading}={key}")


def _asked(
    name: str, text: str, options: Mapping[str, str], answers: Mapping[str, str], usual: str | None = None
) -> Question:
    """A name may have a part after a colon. An answer to the name without it serves for all such."""
    option = name.partition(":")[0]
    given = answers.get(option) or answers.get(name)
    return Question(
        name=name,
        text=text,
        options=options,
        remedy=" or ".join(f"--{option} {answer}" for answer in options),
        answer=given if given in options else usual,
    )


def about_interval(heading: str, cells: Sequence[str], answers: Mapping[str, str]) -> Question | None:
    """For a column whose heading gives no unit."""
    bare = sorted({float(cell.replace(",", ".")) for cell in cells if BARE_NUMBER.fullmatch(cell)})
    if not bare:
        return None
    values = listed(f"{number:g}" for number in bare)
    text = _(
        "Are the intervals in “%(heading)s” months or years? It has: %(values)s.",
        heading=heading,
        values=values,
    )
    options = {"months": _("Months"), "years": _("Years")}
    return _asked(
        f"{INTERVAL_UNIT}:{heading}", text, options, answers, "months" if bare[-1] > MOST_YEARS else None
    )


def about_decimal_mark(example: str, answers: Mapping[str, str]) -> Question:
    whole = re.sub("[.,]", "", example)
    fraction = example.rstrip("0").rstrip(".,")
    point, comma = (fraction, whole) if "." in example else (whole, fraction)
    text = _(
        "Nothing in the file shows its decimal mark. Is %(text)s %(one)s or %(other)s?",
        text=example,
        one=whole,
        other=fraction,
    )
    options = {
        "point": _("%(number)s: the decimal mark is a point", number=point),
        "comma": _("%(number)s: the decimal mark is a comma", number=comma),
    }
    return _asked(DECIMAL_MARK, text, options, answers)


def about_date_order(example: str, answers: Mapping[str, str]) -> Question:
    text = _(
        "In “%(text)s” the day and the month could be either way round. Which comes first?", text=example
    )
    options = {"day-first": _("The day comes first"), "month-first": _("The month comes first")}
    return _asked(DATE_ORDER, text, options, answers)


def about_blank_results(heading: str, rows: Sequence[int], answers: Mapping[str, str]) -> Question:
    text = _(
        "“%(heading)s” is blank for the tests on these rows: %(rows)s. Did they pass?",
        heading=heading,
        rows=listed(rows),
    )
    options = {"no-credit": _("Not known: they move no due date"), "pass": _("They passed")}
    return _asked(BLANK_RESULT, text, options, answers)


def about_struck_rows(rows: Sequence[int], answers: Mapping[str, str]) -> Question:
    text = _("These rows are struck through: %(rows)s.", rows=listed(rows))
    options = {"skip": _("Leave them out"), "import": _("Import them")}
    return _asked(STRUCK_ROWS, text, options, answers, "skip")


def hides_bad_news(cells: Sequence[str], *, is_headed_so: bool) -> bool:
    """Whether a column holds verdicts, and not only passes."""
    verdicts = {cell: value_or_none(LAST_RESULT, cell) for cell in set(cells)}
    # Ticks and counts are verdicts only under such a heading.
    worded = {cell for cell, verdict in verdicts.items() if verdict and len(cell) > 1}
    if any(_BAD_NEWS.fullmatch(cell) or (cell in worded and verdicts[cell] == "fail") for cell in verdicts):
        return True
    filled = [cell for cell in cells if cell]
    is_mostly_verdicts = sum(cell in worded for cell in filled) * 2 >= len(filled) > 0
    holds_verdicts = is_mostly_verdicts or (is_headed_so and len(verdicts) <= _MOST_VERDICT_WORDS)
    return holds_verdicts and set(verdicts.values()) != {"pass"}


def tells_of_a_fault(heading: str, cell: str) -> bool:
    """A remark such as "did not close", or anything but a no under "Fault found"."""
    is_marked = _FAULT_HEADING.search(heading) and not _NO_FAULT.fullmatch(cell)
    return bool(is_marked or _FAULT_IN_A_REMARK.search(cell))


def about_verdicts(heading: str, result: Column, answers: Mapping[str, str]) -> Question:
    name = f"{VERDICTS}:{heading}"
    text = _(
        "“%(heading)s” seems to hold the tests' results, but is not read as such. A failed test would count as a pass.",
        heading=heading,
    )
    return Question(
        name=name,
        text=text,
        options={result.key: _("Read it as the result"), LEFT_OUT: _("It is not the result")},
        remedy=f"{column_option(heading, result.key)} or {column_option(heading, LEFT_OUT)}",
        answer=LEFT_OUT if answers.get(name) == LEFT_OUT else None,
    )


def about_rivals(headings: Sequence[str], column: Column) -> Question:
    one, other = headings[:2]
    text = _(
        "Both “%(one)s” and “%(other)s” stand for “%(field)s”. Choose one.",
        one=one,
        other=other,
        field=column.label,
    )
    return Question(text=text, remedy=f"{column_option(one, LEFT_OUT)} or {column_option(other, LEFT_OUT)}")
