"""A tablet that format 1 left with unsent records and a half-typed reading."""

import json

import pytest

from tests.browser.field_app import FieldApp
from tests.support import format_1

FILL_STORAGE = """async (text) => {
    const { name, version, stores } = JSON.parse(text, (_key, value) =>
        value?.$bytes ? Uint8Array.from(atob(value.$bytes), (each) => each.charCodeAt(0)) : value);
    const [, identity] = stores.settings.rows.find(([key]) => key === "identity");
    identity.privateKey = await crypto.subtle.importKey(
        "jwk", identity.privateKey.$key, { name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]);
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
        for (const [storeName, { keyPath, rows }] of Object.entries(stores)) {
            const store = opening.result.createObjectStore(storeName, { keyPath });
            for (const [key, value] of rows) store.put(value, keyPath ? undefined : key);
        }
    };
    await new Promise((onsuccess, onerror) => Object.assign(opening, { onsuccess, onerror }));
    opening.result.close();
}"""


@pytest.fixture
def data(proofbook, tmp_path):
    return format_1.restored(proofbook, tmp_path / "plant")


def test_old_storage_sends_its_outbox_and_reopens_its_draft(mill, windows, arrived):
    window = windows()
    window.open(f"{mill.url}/healthz")
    window.page.evaluate(FILL_STORAGE, (format_1.FOLDER / "tablet.json").read_text(encoding="utf-8"))
    app = FieldApp(window, mill.url, mill.pins).open().unlock()
    app.find("AT-1601A")
    app.sees("Calibration gas")
    assert app.readings() == ["0.5", "4.81", "0.4"]
    app.report_failure("M-1702", "Signed with the old key.")
    app.sync()
    app.sees("Nothing unsent")
    _delivered_before, *waiting, new = arrived()
    assert {each.id: each.submission.signed for each in waiting} == format_1.unsent()
    assert new.payload.content.report.text == "Signed with the old key."
    (photo,) = json.loads((format_1.FOLDER / "outbox.json").read_bytes())["photos"]
    assert mill.folder.file(photo["sha256"]).is_file()
