"""Pulls, the PFD of all functions, and the office's pages."""

import gzip
import json
import re
import time
from statistics import median
from urllib.parse import parse_qs, urljoin, urlsplit

from sqlalchemy import event

from bench.pushing import batches
from bench.serving import percentile, say
from proofbook.reliability.picture import read_picture
from proofbook.storage.database import db

REQUESTS = 20
SEARCHES = (
    "/records?q=xv-0012",
    "/records?as_found=fail",
    "/records?page=500",
    "/tags?q=line+7",
    "/functions?q=pt-001",
    "/audit?q=xv-0012",
    "/certificates?q=xv-0012",
)


def picture(_served):
    times = []
    for _n in range(5):
        start = time.perf_counter()
        count = len(read_picture().functions)
        times.append(time.perf_counter() - start)
    say(f"As-operated PFD of {count} functions, from the database", median(times), "s", 1)


def pulls(served):
    api, times = served.api(), []
    for _n in range(3):
        content = api.ask("/api/v1/pull")
        times.append(api.seconds)
    say("First pull", median(times), "s", 2)
    say("First pull, compressed", len(content) / 1e6, "MB", 1)
    path = f"/api/v1/pull?cursor={json.loads(gzip.decompress(content))['cursor']}"
    sizes_and_times = [(len(api.ask(path)), api.seconds) for _n in range(50)]
    say(
        "Pull with nothing new, 95th percentile",
        1000 * percentile([each[1] for each in sizes_and_times], 0.95),
        "ms",
        20,
    )
    say("Pull with nothing new", sizes_and_times[0][0] / 1000, "kB", 1)


def _paths(served, first_views):
    """One page of each kind that links lead to."""
    waiting, found, routes = ["/"], {}, served.app.url_map.bind("")
    while waiting:
        link = urlsplit(path := waiting.pop(0))
        kind = "?".join([routes.match(link.path)[0], *sorted(parse_qs(link.query))])
        if (
            kind not in found
            and not link.path.startswith(("/app", "/static"))
            and not re.search(r"\.\w+$|/file$", link.path)
        ):
            found[kind] = path
            links = re.findall(r'<a [^>]*href="([^"#]+)', served.office.ask(path).decode())
            first_views[kind] = served.office.seconds
            waiting += [urljoin(path, each.replace("&amp;", "&")) for each in links]
    return found | dict(zip(SEARCHES, SEARCHES, strict=True))


def _queries(served, path):
    counted, client = [], served.app.test_client()
    client.set_cookie(*served.office.headers["Cookie"].split("=", 1))

    def count(*_arguments):
        counted.append(1)

    with served.app.app_context():
        client.get(path)
    event.listen(db.engine, "before_cursor_execute", count)
    with served.app.app_context():
        assert client.get(path).status_code == 200
    event.remove(db.engine, "before_cursor_execute", count)
    return len(counted)


def pages(served):
    first_views = {}
    office, paths = served.office, _paths(served, first_views)
    slowest = {
        kind: percentile([office.ask(path) and office.seconds for _n in range(REQUESTS)], 0.95)
        for kind, path in paths.items()
    }
    say(
        f"Office pages: median of {len(paths)} pages' 95th percentiles", 1000 * median(slowest.values()), "ms"
    )
    for n, kind in enumerate(sorted(slowest, key=slowest.get, reverse=True)):
        if n < 3 or slowest[kind] > 0.2:
            say(f"  {kind}", 1000 * slowest[kind], "ms", 200)
    for kind in sorted(first_views, key=first_views.get, reverse=True)[:2]:
        say(f"First view after the server's start: {kind}", 1000 * first_views[kind], "ms")
    api, times = served.api(), []
    for body in batches(served, served.tablet, count=REQUESTS, size=1, kinds=("PT",)):
        api.ask("/api/v1/records", body)
        times.append(office.ask("/") and office.seconds)
    say(
        "The first page, with a record arriving before each request",
        1000 * percentile(times, 0.95),
        "ms",
        200,
    )
    queries = {kind: _queries(served, path) for kind, path in paths.items()}
    say(f"Most queries on a page ({max(queries, key=queries.get)})", max(queries.values()), "")
    say("Queries on all these pages together", sum(queries.values()), "")
