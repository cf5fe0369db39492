"""Refusals that a user should read: each has a stable code and a message that names place and cause."""


class Refusal(Exception):
    status = 400

    def __init__(self, message: str, *, code: str = "bad-input", field: str | None = None) -> None:
        """`field` is the form's field or the table's column that is at fault."""
        super().__init__(message)
        self.field = field
        self.message = message
        self.code = code


class BadInput(Refusal):
    status = 422


class NotAllowed(Refusal):
    status = 403


class Busy(Refusal):
    """Nothing is wrong with the request, and it can be sent again as it is."""

    status = 503


class Conflict(Refusal):
    """The request was sound, but things have changed since it was made."""

    status = 409
