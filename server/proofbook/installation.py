"""Creating a plant in a data folder, and opening one."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from flask import Flask

from proofbook.app import create_app
from proofbook.audit import trail
from proofbook.errors import Conflict, Refusal
from proofbook.plant.device_types import install_starting_types
from proofbook.plant.settings import create_plant, find_plant
from proofbook.procedures.library import install_built_ins
from proofbook.storage import migrate
from proofbook.storage.database import db
from proofbook.storage.folder import DataFolder


def migrated_app(folder: DataFolder, **settings: Any) -> Flask:
    """The folder is made if need be. It may hold no plant yet."""
    folder.set_up()
    app = create_app(folder, **settings)
    with app.app_context():
        if not migrate.is_current(db.engine):
            migrate.upgrade(db.engine)
    return app


@trail.transaction()
def start_plant(
    *,
    name: str,
    time_zone: str,
    language: str,
    is_sample: bool = False,
    failure_records_since: date | None = None,
) -> None:
    if plant := find_plant():
        raise Conflict(
            f"This folder already holds the plant “{plant.name}”. Nothing was changed.", code="plant-exists"
        )
    create_plant(
        name=name,
        time_zone=time_zone,
        language=language,
        is_sample=is_sample,
        failure_records_since=failure_records_since,
    )
    install_starting_types()
    install_built_ins()


def open_plant(folder: DataFolder, **settings: Any) -> Flask:
    absent = Refusal(
        f"{folder.path} holds no plant. Make one with: proofbook init --data {folder.path}", code="no-plant"
    )
    if not folder.is_set_up:
        raise absent
    app = migrated_app(folder, **settings)
    with app.app_context():
        if find_plant() is None:
            raise absent
        install_built_ins()
    return app


@contextmanager
def working_on(path: Path) -> Iterator[None]:
    """For a command that opens a plant, does its job and ends."""
    with open_plant(DataFolder(path)).app_context():
        try:
            yield
        finally:
            db.session.close()
            db.engine.dispose()
