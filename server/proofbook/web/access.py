"""Every route declares who may use it. The guard refuses a route that declares nothing."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar, get_args

from flask import current_app

Role = Literal["technician", "supervisor", "engineer", "inspector", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
READERS: tuple[Role, ...] = ("supervisor", "engineer", "inspector", "admin")

EDITORS: tuple[Role, ...] = ("engineer", "admin")
PLANNERS: tuple[Role, ...] = ("engineer", "supervisor")
Rule = frozenset[Role] | Literal["public", "tablet"]
View = TypeVar("View", bound=Callable[..., Any])

# Routes that libraries add. They hold nothing of the plant's.
_LIBRARY_ROUTES = ("static", "api-docs.openapi_json")


def _declare(view: View, rule: Rule) -> View:
    view.__dict__["access_rule"] = rule
    return view


def allow(*roles: Role) -> Callable[[View], View]:
    return lambda view: _declare(view, frozenset(roles))


def public(view: View) -> View:
    return _declare(view, "public")


def tablets_only(view: View) -> View:
    return _declare(view, "tablet")


def rule_of(endpoint: str) -> Rule | None:
    if endpoint in _LIBRARY_ROUTES:
        return "public"
    return getattr(current_app.view_functions[endpoint], "access_rule", None)
