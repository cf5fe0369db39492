"""How far an import has come, for whoever runs it in this thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[int, int], None]
_listener: ContextVar[Listener | None] = ContextVar("import_progress", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """The listener is given the number of rows done, and of all rows."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report_progress(done: int, total: int) -> None:
    if listener := _listener.get():
        listener(done, total)
