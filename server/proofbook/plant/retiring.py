"""Nothing is deleted from the register: records name it for ever."""

from typing import Any

from proofbook import clock
from proofbook.accounts.models import User
from proofbook.audit import trail


@trail.transaction()
def set_retired(actor: User | None, row: Any, is_retired: bool, *, reason: str = "") -> None:
    retired_at = (row.retired_at or clock.now()) if is_retired else None
    trail.change(
        actor, row, {"retired_at": retired_at}, action="retired" if is_retired else "restored", reason=reason
    )
