"""A file on its way through the office's pages. Each form carries it on, so the server keeps nothing in between."""

import base64
import binascii
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec
from flask_babel import gettext as _

from proofbook.documents.grids import Grid
from proofbook.errors import BadInput
from proofbook.exchange.importing import Exchange
from proofbook.exchange.jobs import KEPT_S
from proofbook.exchange.mapping.choices import Choices
from proofbook.exchange.mapping.columns import grid_of
from proofbook.exchange.mapping.reading import MappedFile, read_mapped
from proofbook.exchange.mapping.saved import choices_of, recognised, saved_mappings
from proofbook.storage.folder import current_folder, write_durably


@dataclass(frozen=True, kw_only=True)
class Upload:
    name: str
    content: bytes
    choices: Choices = field(default_factory=Choices)
    # The name of the saved mapping that the choices began from.
    saved_as: str = ""

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.content).decode()

    def read(self, exchange: Exchange, grid: Grid | None = None) -> MappedFile:
        return read_mapped(exchange, self.content, name=self.name, choices=self.choices, grid=grid)


def decoded(text: str) -> bytes:
    try:
        return base64.b64decode(text)
    except (binascii.Error, ValueError) as error:
        raise BadInput(_("It was damaged on its way.")) from error


def first_reading(exchange: Exchange, kind: str, upload: Upload) -> tuple[Upload, MappedFile]:
    """By the saved mapping that fits the file, if one does."""
    grid = grid_of(exchange, upload.content, name=upload.name, choices=upload.choices)
    mapping = recognised(kind, grid)
    place = Choices(sheet=grid.sheet.title, heading_row=grid.heading_row)
    # A mapping may be for another sheet or row than the one that would be guessed.
    for choices in map(choices_of, () if mapping else saved_mappings(kind)):
        if choices.heading_row or choices.sheet in set(grid.titles) - {grid.sheet.title}:
            with suppress(BadInput):
                if mapping := recognised(
                    kind, grid_of(exchange, upload.content, name=upload.name, choices=choices)
                ):
                    place = choices
                    break
    if mapping is None:
        return upload, upload.read(exchange, grid)
    choices = choices_of(mapping)
    choices = replace(choices, sheet=place.sheet, heading_row=choices.heading_row and place.heading_row)
    upload = replace(upload, choices=choices, saved_as=mapping.name)
    return upload, upload.read(exchange)


def _path(job_id: str) -> Path:
    return current_folder().path / "imports" / f"{job_id}.upload"


def set_aside(upload: Upload, job_id: str) -> None:
    """While its preview is made in the background."""
    for old in _path(job_id).parent.glob("*.upload"):
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - KEPT_S:
                old.unlink()
    write_durably(_path(job_id), msgspec.json.encode(upload))


def taken_up(job_id: str) -> Upload | None:
    path = _path(job_id)
    return msgspec.json.decode(path.read_bytes(), type=Upload) if path.is_file() else None
