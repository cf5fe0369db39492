"""What lies between a tablet and the server: a proxy on loopback that can be told to misbehave."""

import threading
from contextlib import closing, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

HANG_UP = object()
_SET_BY_THE_PROXY = {"connection", "content-length", "date", "server", "transfer-encoding"}


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    type: str = "text/html"
    headers: list = field(default_factory=list)


@dataclass
class Request:
    target: str
    method: str
    path: str
    headers: dict
    body: bytes

    def forward(self, only_bytes=None):
        """With `only_bytes`, the connection breaks after that much of the body."""
        with closing(HTTPConnection(self.target, timeout=60)) as connection:
            connection.request(self.method, self.path, self.body[:only_bytes] or None, self.headers)
            if only_bytes:
                return HANG_UP
            response = connection.getresponse()
            headers = [each for each in response.getheaders() if each[0].lower() not in _SET_BY_THE_PROXY]
            return Reply(response.read(), response.status, "", headers)


class _Handler(BaseHTTPRequestHandler):
    def handle(self):
        with suppress(OSError):
            super().handle()

    def relay(self):
        proxy = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {**self.headers, "Accept-Encoding": "identity"}
        request = Request(proxy.target, self.command, self.path, headers, body)
        proxy.requests.append(request)
        reply = proxy.fault(request) or request.forward()
        if reply is HANG_UP:
            return
        self.send_response(reply.status)
        for name, value in [
            *reply.headers,
            ("Content-Type", reply.type),
            ("Content-Length", len(reply.body)),
        ]:
            if value != "":
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.body)

    do_GET = do_POST = do_PUT = relay

    def log_message(self, *_line):
        pass


class Proxy(ThreadingHTTPServer):
    """`fault` sees each request first. It returns a Reply, HANG_UP, or None to let it through."""

    request_queue_size = 64

    def __init__(self, target_url, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)
        self.target, self.requests = urlsplit(target_url).netloc, []
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.mend()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def cut(self):
        self.fault = lambda _request: HANG_UP

    def mend(self):
        self.fault = lambda _request: None

    def count(self, path):
        return sum(request.path.partition("?")[0].endswith(path) for request in self.requests)

    def __exit__(self, *_problem):
        self.shutdown()
        self.server_close()
