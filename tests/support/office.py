"""A user of the office, over real HTTP."""

from functools import cached_property
from urllib.parse import parse_qs, urljoin, urlsplit

import requests
from bs4 import BeautifulSoup
from flask import has_app_context

from proofbook.storage.database import db


class Page:
    def __init__(self, response):
        self.response, self.status, self.url = response, response.status_code, response.url

    @cached_property
    def soup(self):
        is_html = "html" in self.response.headers.get("Content-Type", "")
        return BeautifulSoup(self.response.text if is_html else "", "html.parser")

    @cached_property
    def text(self):
        return " ".join((self.soup.main or self.soup).get_text(" ").split())

    def rows(self, within="main"):
        return [" ".join(row.get_text(" ").split()) for row in self.soup.select(f"{within} tbody tr")]

    def value(self, name):
        field = self.soup.select_one(f"[name='{name}']")
        return field.get_text().strip() if field.name == "textarea" else field.get("value", "")

    def link(self, text):
        return next(link["href"] for link in self.soup.select("main a") if text in link.get_text())


class Office:
    def __init__(self, url, language="en"):
        self.url, self.session = url, requests.Session()
        self.session.trust_env = False
        self.session.headers["Accept-Language"] = language

    def request(self, method, path, **options):
        response = self.session.request(method, self.url + path, timeout=60, **options)
        if has_app_context():
            # The test's own rows are stale now.
            db.session.rollback()
        return Page(response)

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, files=None, allow_redirects=True, **fields):
        token = self.get("/sign-in").value("csrf_token")
        data = {"csrf_token": token, **fields}
        return self.request("POST", path, data=data, files=files, allow_redirects=allow_redirects)

    def sign_in(self, username, password):
        page = self.post("/sign-in", allow_redirects=False, username=username, password=password)
        assert "/sign-in" not in page.response.headers.get("Location", page.url), page.text
        self.password = password
        return self

    def crawl(self, app):
        """The first page of each endpoint that links lead to, and one more if its query names other keys."""
        waiting, seen, routes = ["/"], set(), app.url_map.bind("")
        while waiting:
            link = urlsplit(waiting.pop(0))
            endpoint, values = routes.match(link.path)
            kind = (endpoint, values.get("kind"), *sorted(parse_qs(link.query)))
            if kind not in seen and not link.path.startswith("/app"):
                seen.add(kind)
                path = link._replace(fragment="").geturl()
                yield path, (page := self.get(path))
                waiting += [urljoin(path, each["href"]) for each in page.soup.select("a[href]")]

    def pages_by_endpoint(self, app):
        found = [path for path, page in self.crawl(app) if page.soup.main]
        return {app.url_map.bind("").match(urlsplit(path).path)[0]: path for path in reversed(found)}
