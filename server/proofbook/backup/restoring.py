"""Reading a backup into an empty folder and an empty database."""

import hashlib
import io
import json
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import Engine, inspect, text

from proofbook.backup import tables
from proofbook.backup.archive import CHUNK_BYTES, FORMAT, MANIFEST
from proofbook.errors import BadInput, Conflict
from proofbook.storage import migrate
from proofbook.storage.database import engine_for
from proofbook.storage.folder import DataFolder, write_durably

LARGEST_MANIFEST_BYTES = 10_000_000
LARGEST_MEMBER_BYTES = 1_000_000_000
LONGEST_LINE_BYTES = 100_000_000
_KEY = re.compile(r"keys/(seals/)?\w[\w.-]*", re.ASCII)
_FILE = re.compile(r"files/([0-9a-f]{64})")


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """The archive and its manifest. Damage met inside becomes a plain message."""
    try:
        with zipfile.ZipFile(path) as archive:
            with archive.open(MANIFEST) as file:
                manifest = json.loads(file.read(LARGEST_MANIFEST_BYTES))
            if manifest["format"] != FORMAT:
                raise BadInput(
                    f"{path} comes from a newer Proofbook. Upgrade the program.", code="newer-data"
                )
            yield archive, manifest
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        ValueError,
        TypeError,
        RecursionError,
        NotImplementedError,
    ) as error:
        raise BadInput(f"{path} is not a whole Proofbook backup: {error}", code="bad-backup") from error


def _check(archive: zipfile.ZipFile, manifest: dict[str, Any], folder: Path) -> None:
    """Before anything is written."""
    needed = sum(each.file_size for each in archive.infolist())
    if needed > (free := shutil.disk_usage(folder).free):
        raise BadInput(
            f"The backup unpacks to {needed // 10**6} MB, and {folder} has {free // 10**6} MB free.",
            code="no-room",
        )
    stored = {
        name: found[1]
        for name in archive.namelist()
        if (found := _FILE.fullmatch(name)) and found[1] not in manifest["faulty_files"]
    }
    for name, sha256 in (manifest["sha256"] | stored).items():
        digest = hashlib.sha256()
        with archive.open(name) as member:
            while chunk := member.read(CHUNK_BYTES):
                digest.update(chunk)
        if digest.hexdigest() != sha256:
            raise ValueError(f"{name} has been changed.")


def _unpack(archive: zipfile.ZipFile, manifest: dict[str, Any], folder: DataFolder) -> None:
    for member in archive.infolist():
        name, stored = member.filename, _FILE.fullmatch(member.filename)
        if stored or (_KEY.fullmatch(name) and name in manifest["sha256"]):
            if member.file_size > LARGEST_MEMBER_BYTES:
                raise ValueError(f"{name} is larger than any stored file.")
            write_durably(folder.file(stored[1]) if stored else folder.path / name, archive.read(member))


def _load(archive: zipfile.ZipFile, manifest: dict[str, Any], engine: Engine, folder: DataFolder) -> None:
    """The tables are made as they were then. Opening the plant brings them up to date."""
    with migrate.changing_schema(engine) as connection:
        migrate.upgrade_to(connection, manifest["revision"])
        connection.execute(text("DELETE FROM audit_head"))
        for table in tables.tables_of(connection):
            with archive.open(f"tables/{table.name}.jsonl") as opened_member:
                member: Any = opened_member
                tables.load(
                    connection,
                    table,
                    iter(partial(io.BufferedReader(member).readline, LONGEST_LINE_BYTES), b""),
                )
        for (sha256,) in connection.execute(text("SELECT id FROM stored_files")):
            if sha256 not in manifest["faulty_files"] and not folder.file(sha256).is_file():
                raise ValueError(f"The stored file {sha256} is missing.")


def restore(path: Path, folder: DataFolder) -> dict[str, Any]:
    """All or nothing. Returns the manifest."""
    if folder.path.exists() and any(folder.path.iterdir()):
        raise Conflict(
            f"{folder.path} is not empty. A restore never overwrites a plant: name a new folder.",
            code="plant-exists",
        )
    with opened(path) as (archive, manifest):
        migrate.require_known(manifest["revision"])
        folder.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        engine = engine_for(folder)
        try:
            if engine.dialect.name == "sqlite":
                folder.database.touch(mode=0o600)
            if inspect(engine).get_table_names():
                raise Conflict(
                    "The database is not empty. A restore never overwrites a plant: name a new one.",
                    code="plant-exists",
                )
            _check(archive, manifest, folder.path)
            _unpack(archive, manifest, folder)
            _load(archive, manifest, engine, folder)
        except BaseException:
            engine.dispose()
            for made in folder.path.iterdir():
                shutil.rmtree(made) if made.is_dir() else made.unlink()
            raise
        engine.dispose()
    return manifest
