"""With PROOFBOOK_TEST_POSTGRESQL naming a cluster, each plant of a test gets a database in it."""

import hashlib
import os
from pathlib import Path

import psycopg

CLUSTER = os.environ.get("PROOFBOOK_TEST_POSTGRESQL")
_made = {}


def _run(statement):
    with psycopg.connect(f"{CLUSTER}/postgres", autocommit=True) as connection:
        connection.execute(statement)


def _name(folder):
    return "plant_" + hashlib.sha256(str(Path(folder).resolve()).encode()).hexdigest()[:16]


def environment_for(folder, *, like=None):
    """`like` is a folder whose database is copied."""
    if not CLUSTER:
        return {}
    name = _name(folder)
    if name not in _made:
        _run(f"DROP DATABASE IF EXISTS {name}")
        _run(f"CREATE DATABASE {name} TEMPLATE {_name(like) if like else 'template0'} STRATEGY file_copy")
        _made[name] = folder
    return {"PROOFBOOK_DATABASE_URL": f"{CLUSTER}/{name}"}


def drop_under(folder):
    for name in [name for name, each in _made.items() if Path(each).is_relative_to(folder)]:
        _run(f"DROP DATABASE {name} WITH (FORCE)")
        del _made[name]
