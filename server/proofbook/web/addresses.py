"""The server's address as other devices know it."""

from flask import current_app, has_request_context, request


def plant_address(path: str) -> str:
    """The office may be open at localhost, which means nothing to a tablet or to a certificate's reader."""
    asked = request.host_url.rstrip("/") if has_request_context() else ""
    return f"{current_app.config['TABLET_URL'] or asked}{path}"
