import base64
from datetime import timedelta

from proofbook import clock
from proofbook.accounts import tablets
from proofbook.accounts.models import Tablet
from proofbook.demo.simulation import SimulatedTablet
from proofbook.storage.database import db


def enrol(mill, code, tablet=None, signer=None):
    tablet = tablet or mill.tablet
    proof = base64.b64encode((signer or tablet).sign(b"enrol")).decode()
    return mill.api("POST", "enrol", json={"code": code, "public_key": tablet.public_key, "proof": proof})


def test_code_serves_one_tablet_which_may_ask_twice(mill):
    page = mill.office("supervisor").post("/tablets/enrol", name="Yellow")
    code = page.soup.select_one(".code").get_text()
    assert enrol(mill, code.lower().replace("-", " ")).json()["name"] == "Yellow"
    assert enrol(mill, code).json()["id"] == mill.tablet.id
    assert enrol(mill, code, SimulatedTablet("Other")).json()["error"]["code"] == "bad-code"


def test_no_code_an_old_code_or_another_tablets_key_enrols_nothing(mill):
    with clock.fixed_at(clock.now() - timedelta(minutes=31)):
        old = tablets.issue_code(None, name="Late")
    assert [enrol(mill, code).status_code for code in ("", old)] == [403, 403]
    fresh = tablets.issue_code(None, name="Thief")
    assert enrol(mill, fresh, signer=SimulatedTablet("Other")).json()["error"]["code"] == "bad-key"


def test_revoked_tablet_needs_a_new_code(mill):
    code = tablets.issue_code(None, name="Yellow")
    mill.tablet.token = enrol(mill, code).json()["token"]
    tablets.revoke(mill.user("admin"), db.session.get(Tablet, mill.tablet.id), reason="Lost")
    assert mill.api("GET", "pull").json()["error"]["code"] == "not-enrolled"
    assert enrol(mill, code).status_code == 403
    mill.tablet.token = enrol(mill, tablets.issue_code(None, name="Found")).json()["token"]
    assert mill.api("GET", "pull").status_code == 200
