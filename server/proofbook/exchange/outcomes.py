"""What an import did or would do. All of it is plain values, which outlive the transaction."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from flask_babel import gettext as _

from proofbook.audit.wording import Change
from proofbook.documents.tables import Table

# Of each status. Wording the values of 20,000 rows would take longer than importing them.
MOST_LINES_WORDED = 300
# What differs between two messages of one cause: a quoted cell, and any word with a digit in it.
_PARTICULARS = re.compile(r"“[^”]*”|”[^”]*”|\S*\d\S*")


@dataclass(frozen=True)
class Line:
    """The rows of one key. `changes` are by the stored names, for the command. `values` are in words."""

    row: int
    status: Literal["new", "changed", "unchanged"]
    summary: str
    changes: Sequence[str]
    values: Sequence[Change] = ()


@dataclass(frozen=True)
class Gap:
    """A tag that goes in, but lacks figures that one of its tests needs. `figures` are their titles."""

    tag: str
    procedure_id: str
    figures: Sequence[str]


@dataclass(frozen=True)
class Problem:
    """`heading` is the column's as the file spells it, or blank for the whole row."""

    row: int
    heading: str
    message: str

    def __str__(self) -> str:
        return f"{self.heading}: {self.message}" if self.heading else self.message


@dataclass
class Outcome:
    """`lines` are the sound rows, and `problems` tell of the others."""

    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    # The refused rows as a sheet for `send_table`: the file's own headings and cells, and a column of reasons.
    returned: list[list[str]] = field(default_factory=list)
    # A problem concerns the whole file, so not even the sound rows can go in.
    is_blocked: bool = False

    @property
    def counts(self) -> Counter[str]:
        return Counter(line.status for line in self.lines)

    @property
    def refused_count(self) -> int:
        return len({problem.row for problem in self.problems})

    @property
    def causes(self) -> list[list[Problem]]:
        """The problems, grouped by column and cause. The commonest come first."""
        groups: dict[tuple[str, str], list[Problem]] = {}
        for problem in self.problems:
            groups.setdefault((problem.heading, _PARTICULARS.sub("", problem.message)), []).append(problem)
        return sorted(groups.values(), key=len, reverse=True)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(
            json.dumps([[line.row, line.status, line.changes] for line in self.lines]).encode()
        ).hexdigest()

    @property
    def totals(self) -> str:
        totals: str = _(
            "New: %(new)d. Changed: %(changed)d. Unchanged: %(unchanged)d.",
            **{key: self.counts[key] for key in ("new", "changed", "unchanged")},
        )
        return f"{totals} {_('Refused: %(n)d.', n=self.refused_count)}" if self.problems else totals


def problems_in(table: Table) -> list[Problem]:
    return [
        Problem(fault.row, table.headings.get(fault.key, fault.key) if fault.key else "", fault.cause)
        for fault in sorted(table.faults, key=lambda fault: fault.row)
    ]


def rows_to_mend(table: Table, problems: Sequence[Problem]) -> list[list[str]]:
    """With a row of headings, unless there are none to mend."""
    reasons: dict[int, list[str]] = {}
    for problem in problems:
        if problem.row in table.file_rows:
            reasons.setdefault(problem.row, []).append(str(problem))
    if not reasons:
        return []
    width = max(len(table.file_headings), *(len(table.file_rows[number]) for number in reasons))

    def filled(cells: Sequence[str], last: str) -> list[str]:
        return [*map(str, cells), *[""] * (width - len(cells)), last]

    rows = (filled(table.file_rows[number], " ".join(texts)) for number, texts in reasons.items())
    return [filled(table.file_headings, _("Why it was refused")), *rows]
