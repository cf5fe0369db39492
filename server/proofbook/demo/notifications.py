"""What the sample plant has brought in from its maintenance system."""

from datetime import timedelta

from proofbook.accounts.models import User
from proofbook.exchange.importing import import_table
from proofbook.exchange.instruments import Instruments
from proofbook.exchange.notifications import Notifications
from proofbook.exchange.past_failures import PastFailures
from proofbook.plant.settings import today

_LOCATIONS = """tag,own: Functional location
PT-1301A,RB-FW-PT1301A
PT-1301B,RB-FW-PT1301B
PT-1301C,RB-FW-PT1301C
"""
_NOTIFICATIONS = """Notification,Notif.date,Functional Loc.,Description
10004711,{earlier},RB-FW-PT1301B,Reading differs from the other two. Sample text.
10004736,{later},RB-FW-PT1301,Impulse line drips at the root valve. Sample text.
"""
_FAILURES = """tag,found_on,mode,found_by,description,repaired_on,repair
PT-1301C,{day},SPO,observation,Tripped in a thunderstorm. Sample text.,{day},Earthed the cable's screen.
"""


def add_notifications(users: dict[str, User]) -> None:
    """One is matched by the mill's own field, and one waits for a person to match it."""
    engineer = users["engineer"]
    import_table(Instruments(engineer), _LOCATIONS.encode(), name="locations.csv")
    text = _NOTIFICATIONS.format(earlier=today() - timedelta(days=9), later=today() - timedelta(days=4))
    import_table(Notifications(engineer), text.encode(), name="notifications.csv")


def add_past_failure(users: dict[str, User]) -> None:
    text = _FAILURES.format(day=today() - timedelta(days=1500))
    import_table(PastFailures(users["engineer"]), text.encode(), name="failures.csv")
