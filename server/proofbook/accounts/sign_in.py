"""Checking a password, ever more slowly after wrong ones."""

import math
from datetime import timedelta

from flask_babel import gettext as _
from sqlalchemy import delete

from proofbook import clock
from proofbook.accounts.models import FailedAttempts, User
from proofbook.accounts.secrets import is_password
from proofbook.accounts.users import find_user
from proofbook.audit import trail
from proofbook.errors import NotAllowed
from proofbook.storage.database import db

FREE_ATTEMPTS = 5
FIRST_WAIT_S = 15
LONGEST_WAIT_S = 900
FORGOTTEN_AFTER = timedelta(days=1)


@trail.transaction()
def _count_attempt(username: str) -> None:
    """Counted before the password is checked, so that guesses sent together gain nothing."""
    now = clock.now()
    db.session.execute(delete(FailedAttempts).where(FailedAttempts.last_at < now - FORGOTTEN_AFTER))
    failed = db.session.get(FailedAttempts, username) or FailedAttempts(
        username=username, count=0, last_at=now
    )
    if failed.count >= FREE_ATTEMPTS:
        wait_s = min(FIRST_WAIT_S * 2 ** (failed.count - FREE_ATTEMPTS), LONGEST_WAIT_S)
        if (left_s := wait_s - (now - failed.last_at).total_seconds()) > 0:
            message = _("Too many wrong passwords. Try again in %(n)d seconds.", n=math.ceil(left_s))
            raise NotAllowed(message, code="throttled")
    failed.count, failed.last_at = failed.count + 1, now
    db.session.add(failed)


def _user_with(username: str, password: str) -> User | None:
    username = username.strip().lower()
    _count_attempt(username)
    user = find_user(username)
    if not is_password(password, user.password_hash if user and user.is_active else None):
        return None
    with trail.transaction():
        db.session.execute(delete(FailedAttempts).where(FailedAttempts.username == username))
    return user


def sign_in(username: str, password: str) -> User:
    user = _user_with(username, password)
    if user is None:
        raise NotAllowed(_("The username or the password is wrong."), code="wrong-password")
    with trail.transaction():
        trail.log(user, "signed-in", user)
    return user


def confirm_password(user: User, password: str) -> None:
    """Signing something takes the password again: the browser may have been left open."""
    if _user_with(user.username, password) is None:
        raise NotAllowed(_("The password is wrong."), code="wrong-password")
