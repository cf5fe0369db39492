"""Writing a backup. docs/backup.md describes the file."""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, text

from proofbook import clock
from proofbook.audit import trail
from proofbook.backup import tables
from proofbook.backup.models import Backup
from proofbook.errors import Conflict, Refusal
from proofbook.storage.database import db, snapshot
from proofbook.storage.folder import DataFolder, sync_folder

FORMAT = "proofbook-backup-1"
MANIFEST = "manifest.json"
CHUNK_BYTES = 1 << 20


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(CHUNK_BYTES):
            yield chunk


def _add(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            member.write(chunk)
            digest.update(chunk)
    return digest.hexdigest()


def _fill(
    archive: zipfile.ZipFile, connection: Connection, folder: DataFolder, taken_at: datetime
) -> dict[str, Any]:
    number, digest = connection.execute(text("SELECT number, hash FROM audit_head")).one()
    hashes = {}
    for table in tables.tables_of(connection):
        name = f"tables/{table.name}.jsonl"
        hashes[name] = _add(archive, name, tables.lines_of(connection, table))
    for path in sorted(folder.keys.rglob("[!.]*")):
        if path.is_file():
            name = path.relative_to(folder.path).as_posix()
            hashes[name] = _add(archive, name, _chunks(path))
    # Photos and PDFs are compressed already.
    archive.compression, faulty = zipfile.ZIP_STORED, []
    for (sha256,) in connection.execute(text("SELECT id FROM stored_files")):
        if (
            not folder.file(sha256).is_file()
            or _add(archive, f"files/{sha256}", _chunks(folder.file(sha256))) != sha256
        ):
            faulty.append(sha256)
    return {
        "format": FORMAT,
        "taken_at": taken_at.isoformat(),
        "revision": connection.scalar(text("SELECT version_num FROM alembic_version")),
        "audit_head": {"number": number, "hash": digest},
        "sha256": hashes,
        "faulty_files": faulty,
    }


def write_archive(engine: Engine, folder: DataFolder, path: Path, *, taken_at: datetime) -> dict[str, Any]:
    """Of one moment, however the server goes on writing. Returns the manifest."""
    if path.exists():
        raise Conflict(f"{path} already exists. A backup never overwrites a file.", code="file-exists")
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.writing-")
    try:
        with os.fdopen(handle, "wb") as file, snapshot(engine) as connection:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = _fill(archive, connection, folder, taken_at)
                archive.writestr(MANIFEST, json.dumps(manifest, indent=2))
            file.flush()
            os.fsync(file.fileno())
        Path(temporary).replace(path)
        sync_folder(path.parent)
    finally:
        Path(temporary).unlink(missing_ok=True)
    return manifest


def back_up(folder: DataFolder, path: Path) -> Backup:
    # Whatever was stamped before this moment has been committed.
    with trail.transaction():
        taken_at = clock.now()
    manifest = write_archive(db.engine, folder, path, taken_at=taken_at)
    if faulty := manifest["faulty_files"]:
        message = (
            f"{path} was written, but does not count: {len(faulty)} stored files are missing or damaged."
        )
        raise Refusal(f"{message} Run: proofbook verify", code="faulty-files")
    head = manifest["audit_head"]
    with trail.transaction():
        return trail.add(
            None,
            Backup(name=path.name, taken_at=taken_at, head_number=head["number"], head_hash=head["hash"]),
        )
