"""An act's changes, old and new, in the reader's language."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from flask_babel import gettext as _

from proofbook.audit.fields import FIELDS
from proofbook.audit.models import AuditEntry
from proofbook.audit.subjects import ACTIONS, SUBJECTS
from proofbook.audit.wording import Change, changes_of
from proofbook.plant.group_cells import GROUP, SHARED
from proofbook.storage.database import MOST_NAMED
from proofbook.web.formats import decimal, percent
from proofbook.web.labels import LABELS
from proofbook.web.report import Cell

Values = dict[str, Any]
_SHARES = {"beta": "β", "beta_d": "βD"}


def _setting_words(setting: str) -> str:
    key, _space, value = setting.partition(" ")
    titles = {column.key: column.label for column in (*GROUP, SHARED)}
    if key in _SHARES and re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
        return f"{_SHARES[key]} {percent(float(value))}"
    if re.fullmatch(r"[0-9]+oo[0-9]+", key):
        return f"{key}: {value.removeprefix('of ')}"
    if key in titles and value:
        shown = value if key == "card" else LABELS["setting"].get(value) or decimal(value)
        return f"{titles[key]}: {shown}"
    return str(LABELS["part"].get(setting, setting))


def group_words(described: str) -> str:
    """From the audit trail's description of a group, which begins with its name."""
    name, *settings = described.split("; ")
    return " · ".join([name, *map(_setting_words, settings)])


def _groups(values: Values) -> list[str]:
    return [each for key, each in values.items() if key.startswith("group ")]


def _group_lines(change: Values) -> Iterator[str]:
    """Those that only move in the order are left out."""
    old = _groups(change["before"])
    new = _groups(change["after"])
    for title, groups, others in ((_("Before"), old, new), (_("After"), new, old)):
        yield from (
            f"{title}: {group_words(each)}" for each in groups if groups.count(each) > others.count(each)
        )


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    """A risk graph's choices and table, value by value."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _leaves(each, f"{path}, {key}")
    elif isinstance(value, list) and value and isinstance(value[0], list):
        yield from ((f"{path}, {_('row')} {n}", row) for n, row in enumerate(value, 1))
    else:
        yield path, value


def _flat(values: Values) -> str:
    flat: Values = {}
    for key, value in values.items():
        if isinstance(value, dict) and key != "parameters":
            flat.update(_leaves(value, str(FIELDS.get(key, key))))
        elif not key.startswith("group "):
            flat[key] = value
    return json.dumps(flat)


def _row(change: Values, worded: Sequence[Change]) -> list[str | Cell]:
    is_new = change["action"] == "created"
    lines = [f"{each.title}: {each.after if is_new else f'{each.before} → {each.after}'}" for each in worded]
    what = f"{SUBJECTS[change['kind']]}: {ACTIONS[change['action']]}"
    return [Cell(change["name"], what), "\n".join([*lines, *_group_lines(change)])]


def change_rows(changes: Sequence[Values]) -> Iterator[list[str | Cell]]:
    for start in range(0, len(changes), MOST_NAMED):
        some = changes[start : start + MOST_NAMED]
        entries = [
            AuditEntry(
                number=n, subject_kind=each["kind"], before=_flat(each["before"]), after=_flat(each["after"])
            )
            for n, each in enumerate(some)
        ]
        worded = changes_of(entries)
        yield from (_row(each, worded[n]) for n, each in enumerate(some))
