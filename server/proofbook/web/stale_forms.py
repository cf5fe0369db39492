"""Noticing that somebody saved the same thing while a form was open, so that saving it undoes nothing unseen."""

import hashlib
import json
from collections.abc import Iterable

from werkzeug.datastructures import MultiDict
from wtforms import BooleanField, Field, SelectField, SelectMultipleField, StringField

# What a browser posts for each field.
Posted = dict[str, list[str]]
FIELD = "as_opened"


def as_posted(fields: Iterable[Field]) -> Posted:
    posted = {}
    for field in fields:
        if isinstance(field, SelectMultipleField):
            posted[field.name] = list(field.data or ())
        elif isinstance(field, SelectField):
            posted[field.name] = [str(field.data or "")]
        elif isinstance(field, BooleanField):
            posted[field.name] = ["y"] if field.data else []
        elif isinstance(field, StringField):
            posted[field.name] = [field._value()]  # type: ignore[attr-defined]
    return posted


def _digest(texts: list[str]) -> str:
    return hashlib.sha256(json.dumps(sorted(" ".join(text.split()) for text in texts)).encode()).hexdigest()[
        :8
    ]


def stamp_of(stored: Posted) -> str:
    return " ".join(f"{name}:{_digest(texts)}" for name, texts in stored.items())


def merged(posted: "MultiDict[str, str]", stored: Posted) -> tuple["MultiDict[str, str]", dict[str, bool]]:
    """The post with the others' changes in the fields that its user left alone.

    Also names each field that others changed, and says whether this user did too.
    """
    opened = dict(each.partition(":")[::2] for each in posted.get(FIELD, "").split())
    result, changed = MultiDict(posted), {}
    for name, texts in stored.items():
        sent, now = _digest(posted.getlist(name)), _digest(texts)
        if now not in (opened.get(name, now), sent):
            changed[name] = sent != opened[name]
            if not changed[name]:
                result.setlist(name, texts)
    return result, changed
