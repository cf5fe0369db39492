"""A plant's data folder: the database, the keys and the stored files."""

import hashlib
import os
import secrets
import tempfile
from dataclasses import dataclass
from pathlib import Path

from flask import current_app
from sqlalchemy import URL


def write_durably(path: Path, content: bytes) -> None:
    """All or nothing, on disk before it returns, and readable by the owner alone."""
    for folder in reversed([each for each in path.parents if not each.exists()]):
        folder.mkdir(mode=0o700, exist_ok=True)
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=".writing-")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)
    sync_folder(path.parent)


def sync_folder(path: Path) -> None:
    if os.name == "posix":
        directory = os.open(path, os.O_RDONLY)
        try:
            os.fsync(directory)
        finally:
            os.close(directory)


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @property
    def database(self) -> Path:
        return self.path / "proofbook.db"

    @property
    def database_url(self) -> URL:
        return URL.create("sqlite", database=str(self.database.resolve()))

    @property
    def keys(self) -> Path:
        return self.path / "keys"

    @property
    def authority(self) -> Path:
        """The certificate that tablets trust."""
        return self.keys / "authority.crt"

    @property
    def files(self) -> Path:
        return self.path / "files"

    @property
    def _session_key(self) -> Path:
        return self.keys / "session.key"

    @property
    def is_set_up(self) -> bool:
        return self._session_key.exists()

    def set_up(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not os.environ.get("PROOFBOOK_DATABASE_URL"):
            self.database.touch(mode=0o600)
        if not self.is_set_up:
            write_durably(self._session_key, secrets.token_hex(32).encode())

    def session_key(self) -> str:
        return self._session_key.read_text()

    def file(self, sha256: str) -> Path:
        return self.files / sha256[:2] / sha256

    def store(self, content: bytes) -> str:
        sha256 = hashlib.sha256(content).hexdigest()
        write_durably(self.file(sha256), content)
        return sha256


def current_folder() -> DataFolder:
    folder: DataFolder = current_app.config["DATA_FOLDER"]
    return folder
