"""What the first released version stored. Never make these files again: every later version must open them."""

import base64
import json
import zipfile
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "format_1"


def restored(proofbook, folder):
    result = proofbook("restore", FOLDER / "plant.zip", "--data", folder)
    assert result.exit_code == 0, result.stderr
    return folder


def backed_up(table):
    with zipfile.ZipFile(FOLDER / "plant.zip") as archive:
        names, *rows = map(json.loads, archive.read(f"tables/{table}.jsonl").splitlines())
    return [dict(zip(names, row, strict=True)) for row in rows]


def unsent():
    """The signed bytes of the outbox's records by id, without its draft."""
    records = json.loads((FOLDER / "outbox.json").read_bytes())["records"]
    signed = {each["id"]: base64.b64decode(each["signed"]) for each in records}
    return {key: each for key, each in signed.items() if json.loads(each)["kind"] != "draft"}
