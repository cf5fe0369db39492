"""Certificates, the protocol, exports and the backup."""

import json
import subprocess
import sys
import time
from statistics import median

from sqlalchemy import select

from bench.pushing import batches
from bench.serving import say
from proofbook.accounts.users import find_user
from proofbook.outages.models import Outage
from proofbook.records import review
from proofbook.storage.database import db


def measure(served):
    api, office, half = served.api(), served.office, served.tags // 20
    bodies = [
        body
        for kind in ("PT", "XV")
        for body in batches(served, served.tablet, count=half, size=100, kinds=(kind,), days_ago=1)
    ]
    for body in bodies:
        api.ask("/api/v1/records", body)
    ids = [record["id"] for body in bodies for record in json.loads(body)["records"]]
    review.approve_clean(find_user("office"), ids)
    times = [office.ask(f"/records/{each}/certificate.pdf") and office.seconds for each in ids[:21]]
    say("A loop test's certificate, made, sealed and stored", 1000 * median(times[1:]), "ms", 150)
    start = time.perf_counter()
    office.post_form(f"/handover/protocol/{db.session.scalar(select(Outage.id))}")
    path = office.reply.getheader("Location")
    while b"<progress" in office.ask(path):
        time.sleep(0.5)
    say(f"A protocol of {len(ids)} records", time.perf_counter() - start, "s", 20)
    assert office.ask(f"{path}/file").startswith(b"%PDF")


# A process inherits its parent's peak, so a small parent starts each command and reports on it.
_MEASURING = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"  # noqa: E501


def files(served):
    for path in ("/exchange/instruments/export.xlsx", "/exchange/functions/export.csv", "/audit/export.csv"):
        say(path, served.office.ask(path) and served.office.seconds, "s")
    backup = served.path.parent / "backup.zip"
    for command in (
        ["backup", backup, "--data", served.path],
        ["restore", backup, "--data", served.path / "restored"],
    ):
        start = time.perf_counter()
        said = subprocess.run(
            [sys.executable, "-c", _MEASURING, sys.executable, "-m", "proofbook", *command],
            check=True,
            capture_output=True,
        )
        say(f"proofbook {command[0]}", time.perf_counter() - start, "s")
        say("  peak memory", int(said.stdout) / 1000, "MB", 300)
    say("The backup's size", backup.stat().st_size / 1e6, "MB")
    backup.unlink()
