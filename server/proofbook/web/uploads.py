"""Forms that take a file."""

from collections.abc import Callable
from typing import Any

from flask import current_app, request
from flask_babel import lazy_gettext
from flask_wtf.file import FileField, FileRequired

from proofbook.web.access import View


def file_field(label: Any, *, accept: str, description: Any = "") -> Any:
    required = FileRequired(lazy_gettext("Choose a file."))
    return FileField(label, [required], description=description, render_kw={"accept": accept})


def takes_up_to(size_bytes: int) -> Callable[[View], View]:
    """For a route whose requests may be larger than the rest."""

    def declare(view: View) -> View:
        view.__dict__["largest_request"] = size_bytes
        return view

    return declare


def apply_size_limit() -> None:
    """Runs after the guard, and before anything reads the request's body."""
    if size_bytes := getattr(current_app.view_functions.get(request.endpoint or ""), "largest_request", None):
        request.max_content_length = request.max_form_memory_size = size_bytes
