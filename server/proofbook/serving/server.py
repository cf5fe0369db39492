"""Runs the application under granian."""

import errno
import gc
import multiprocessing
import os
import socket
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from flask import Flask
from granian import Granian
from granian.constants import HTTPModes, Interfaces, SSLProtocols
from granian.log import LogLevels

from proofbook.errors import Refusal
from proofbook.resources import collect_garbage_seldom
from proofbook.serving.memory import keep_memory_low

# Enough for every tablet to wait its turn in one, and leave some to the office.
THREADS = 64
# A new worker reads the certificate again.
WORKER_LIFE_S = 7 * 24 * 3600
_LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "::": "::1"}


@dataclass(frozen=True)
class Tls:
    certificate: Path
    key: Path


def free_address(host: str, port: int) -> str:
    """The host's numeric address. Granian would quietly share a port with another server, so look first."""
    try:
        family, _kind, _protocol, _name, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server((str(address[0]), port), family=family).close()
    except OSError as error:
        cause = (
            "it is in use; choose another with --port" if error.errno == errno.EADDRINUSE else error.strerror
        )
        raise Refusal(f"Cannot listen on {host}, port {port}: {cause}.", code="cannot-listen") from error
    return str(address[0])


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(load_app: Callable[[], Flask]) -> Flask:
    keep_memory_low()
    # Otherwise a killed server would leave its worker answering on the port.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_garbage_seldom()
    app = load_app()
    # The program itself is never garbage, and looking through it would hold up a page.
    gc.freeze()
    return app


def _announce_when_listening(address: str, port: int, announce: Callable[[], None]) -> None:
    while True:
        try:
            socket.create_connection((_LOOPBACK_OF.get(address, address), port), timeout=1).close()
        except OSError:
            time.sleep(0.05)
        else:
            return announce()


def run(
    load_app: Callable[[], Flask], *, address: str, port: int, tls: Tls | None, announce: Callable[[], None]
) -> None:
    """`load_app` runs in the worker process, so it must be picklable."""
    server = Granian(
        "proofbook",
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        blocking_threads=THREADS,
        websockets=False,
        log_level=LogLevels.error,
        ssl_cert=tls.certificate if tls else None,
        ssl_key=tls.key if tls else None,
        ssl_protocol_min=SSLProtocols.tls12,
        respawn_failed_workers=True,
        workers_lifetime=WORKER_LIFE_S,
        workers_kill_timeout=3,
    )
    threading.Thread(target=_announce_when_listening, args=(address, port, announce), daemon=True).start()
    server.serve(target_loader=partial(_start_worker, load_app), wrap_loader=False)
