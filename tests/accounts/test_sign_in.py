import json
from datetime import timedelta

import pytest

from proofbook import clock
from proofbook.accounts.sign_in import sign_in
from proofbook.errors import NotAllowed


def test_pin_never_opens_the_office(mill):
    pin = json.loads((mill.folder.keys / "demo-sign-ins.json").read_bytes())[2]["pin"]
    assert "is wrong" in mill.office().post("/sign-in", username="supervisor", password=pin).text


@pytest.mark.parametrize("username", ["admin", "nobody"])
def test_wrong_passwords_are_slowed_down_for_known_and_unknown_names_alike(mill, username):
    now = clock.now()
    with clock.fixed_at(now):
        for _ in range(5):
            with pytest.raises(NotAllowed, match="is wrong"):
                sign_in(username, "guess")
        with pytest.raises(NotAllowed, match="Try again in 15 seconds"):
            sign_in(username.upper(), mill.passwords["admin"])
    with clock.fixed_at(now + timedelta(seconds=16)):
        assert sign_in("admin", mill.passwords["admin"]).name == "Admin"


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/tags?q=a", "/tags?q=a"), ("//localhost/", "/"), ("/\\localhost", "/")]
)
def test_sign_in_leads_on_only_to_our_own_pages(mill, wanted, reached):
    fields = {"username": " Admin ", "password": mill.passwords["admin"], "next": wanted}
    assert (
        mill.office().post("/sign-in", allow_redirects=False, **fields).response.headers["Location"]
        == reached
    )


def test_new_password_ends_other_sessions(mill):
    here, elsewhere, new = mill.office("engineer"), mill.office("engineer"), "a longer password"
    assert "Saved" in here.post("/account", password=new, again=new, current_password=here.password).text
    assert ("sign-in" in here.get("/").url, "sign-in" in elsewhere.get("/").url) == (False, True)
    mill.office().sign_in("engineer", new)


def test_admin_adds_and_disables_a_user(mill):
    admin, fields = (
        mill.office("admin"),
        {"name": "Night <b>shift</b>", "username": "Night", "roles": ["inspector"]},
    )
    refused = admin.post("/users/new", password="short", **fields)
    assert ("at least 10 characters" in refused.text, refused.value("name")) == (True, fields["name"])
    assert (
        "Night <b>shift</b> night Inspector"
        in admin.post("/users/new", password="long enough now", **fields).text
    )
    assert "is taken" in admin.post("/users/new", pin="1234", **fields).text

    night = mill.office().sign_in("night", "long enough now")
    admin.post(f"/users/{mill.user('night').id}", **fields)
    assert "sign-in" in night.get("/").url


def test_last_admin_cannot_be_removed(mill):
    page = mill.office("admin").post(
        f"/users/{mill.user('admin').id}", name="Admin", roles=["engineer"], is_active="y"
    )
    assert ("without an admin" in page.text, mill.user("admin").roles) == (True, ["admin"])
