"""Several server processes on one database."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from http.cookiejar import CookieJar

from sqlalchemy import select

from proofbook import clock
from proofbook.audit import trail
from proofbook.certificates.models import Certificate
from proofbook.plant.register import update_tag
from proofbook.plant.schedule import tags_in_service
from proofbook.records.models import Submission
from proofbook.storage.database import db
from tests.support.mill import STICKS, as_json
from tests.support.office import Office
from tests.support.process import ServerProcess


class BehindProxy(Office):
    """The cookie is for HTTPS, which a proxy would speak."""

    def __init__(self, url):
        super().__init__(url)
        self.session.cookies.set_cookie = self._keep

    def _keep(self, cookie):
        cookie.secure = False
        CookieJar.set_cookie(self.session.cookies, cookie)

    def request(self, method, path, **options):
        page = super().request(method, path, **options | {"allow_redirects": False})
        return self.get(page.response.headers["Location"]) if page.status == 302 else page


def test_racing_syncs_and_approvals_stay_right(mill, proofbook):
    names = [tag.name for tag in tags_in_service() if tag.name.startswith("M-17")] + [
        "XV-1530",
        "XV-1820",
        "HS-1001",
    ]
    contents = [*map(mill.content, names), mill.content("XV-1520", STICKS)]
    body = {
        "tablet_time": clock.now().isoformat(),
        "records": [as_json(mill.tablet.delivery_of(each)) for each in contents],
    }
    token, before, page = (
        {"Authorization": f"Bearer {mill.tablet.token}"},
        mill.count(Submission),
        f"/functions/{mill.function('SIF-07').function.id}",
    )
    with ExitStack() as stack, ThreadPoolExecutor(8) as pool:
        urls = [
            f"http://127.0.0.1:{stack.enter_context(ServerProcess(mill.folder.path, 'serve', '--behind-proxy')).port}"
            for _n in range(2)
        ]
        offices = [
            BehindProxy(url).sign_in(name, mill.passwords[name])
            for url, name in zip(urls, ("supervisor", "supervisor2"), strict=True)
        ]
        assert ["Not protected" in office.get(page).text for office in offices] == [False, False]
        replies = list(
            pool.map(
                lambda url: (
                    Office(url).request("POST", "/api/v1/records", json=body, headers=token).response.json()
                ),
                urls * 3,
            )
        )
        assert replies == [replies[0]] * 6
        assert ["Not protected" in office.get(page).text for office in offices] == [True, True]

        def approve_all(office):
            return [
                office.post(
                    f"/records/{each['id']}", decision="approved", decisions_seen=0, password=office.password
                ).status
                for each in contents
            ]

        statuses = list(pool.map(approve_all, offices))
    assert [sorted(pair) for pair in zip(*statuses, strict=True)] == [[200, 422]] * len(contents)
    assert mill.count(Submission) - before == len(contents)
    assert db.session.scalars(select(Certificate.serial).order_by(Certificate.serial)).all() == list(
        range(1, 11 + len(contents))
    )
    assert proofbook("verify", "--data", mill.folder.path).exit_code == 0


def test_pull_misses_no_change_that_began_first_and_commits_late(mill):
    has_begun, may_commit, cursor, seen = (
        threading.Event(),
        threading.Event(),
        mill.api("GET", "pull").json()["cursor"],
        [],
    )

    def change(name, pause):
        with mill.app.app_context(), trail.transaction():
            tag = mill.tag(name)
            update_tag(None, tag, {"description": "Changed"}, area=tag.area)
            db.session.flush()
            has_begun.set()
            pause()

    def pull():
        reply = mill.api("GET", f"pull?cursor={cursor}").json()
        seen.extend(tag["name"] for tag in reply["tags"])
        return reply["cursor"]

    with ThreadPoolExecutor() as pool:
        slow = pool.submit(change, "M-1701", lambda: may_commit.wait(30))
        has_begun.wait(30)
        quick = pool.submit(change, "M-1702", lambda: None)
        wait([quick], timeout=0.5)
        cursor = pull()
        may_commit.set()
        slow.result(), quick.result()
    pull()
    assert sorted(seen) == ["M-1701", "M-1702"]
