"""The register and the work lists as spreadsheets, in and out. docs/spreadsheets.md is the reference."""

from proofbook.exchange.device_types import DeviceTypes, References
from proofbook.exchange.functions import Functions
from proofbook.exchange.importing import Exchange
from proofbook.exchange.instruments import Instruments
from proofbook.exchange.matrix import MatrixSheet
from proofbook.exchange.notifications import Notifications
from proofbook.exchange.past_failures import PastFailures
from proofbook.exchange.past_tests import PastTests

# In the order in which a new plant imports them.
KINDS: dict[str, type[Exchange]] = {
    "device-types": DeviceTypes,
    "instruments": Instruments,
    "test-dates": PastTests,
    "functions": Functions,
    "matrix": MatrixSheet,
    "reference-instruments": References,
    "failures": PastFailures,
    "notifications": Notifications,
}
