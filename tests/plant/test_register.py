"""The register's forms, over HTTP."""

from datetime import timedelta

from proofbook.plant.lookup import named
from proofbook.plant.models import Area
from proofbook.plant.references import all_references, save_reference
from proofbook.plant.settings import today
from tests.support.changes import approve_held, fields_of
from tests.support.mill import STICKS
from tests.support.pdf import certificate_words


def path_of(page):
    return "/" + page.url.split("/", 3)[3]


def test_engineer_builds_a_function_from_a_new_type_and_tag(mill):
    office = mill.office("engineer")
    office.post(
        "/device-types/new",
        kind="process-switch",
        manufacturer="Oma",
        model="S1",
        lambda_du="100 FIT",
        source="Maker",
    )
    type_id = office.get("/tags/new").soup.find("option", string=lambda text: "Oma S1" in text)["value"]
    office.post(
        "/tags/new",
        tag="PS-1",
        area="New area",
        in_service_since=str(today()),
        type_id=type_id,
        trip_value="−1,5",
    )
    assert (mill.tag("PS-1").parameters, mill.tag("PS-1").plans[0].procedure_id) == (
        {"trip_value": "-1.5"},
        "process-switch",
    )
    groups = path_of(office.post("/functions/new", function="SIF-99", required_sil="1"))
    assert mill.function("SIF-99").standing == "unfinished"
    office.post(f"{groups}/new", part="final-element", vote="1oo1", members="xv-1520")
    office.post(f"{groups}/new", part="sensor", vote="1oo1", members="PS-1")
    sensor, valve = mill.function("SIF-99").design.groups
    assert [round(each.figure, 5) for each in (sensor, valve)] == [round(1e-7 * (17520 / 2 + 8), 5), 4.12e-3]


def test_refused_form_names_the_field_and_keeps_what_was_typed(mill):
    tag = mill.tag("PT-1101A")
    fields = {
        "tag": "pt-1101b",
        "area": "Steam drum",
        "in_service_since": "2016-01-01",
        "type_id": tag.device.type_id,
    }
    page = mill.office("engineer").post(f"/tags/{tag.id}/edit", description="Typed with care", **fields)
    assert "The name pt-1101b is taken" in page.text
    assert page.value("description") == "Typed with care"
    assert tag.name == "PT-1101A"


def test_replaced_device_keeps_its_history_and_the_tag_keeps_its_own(mill):
    record, tag = mill.approve(mill.test("XV-1520", STICKS)), mill.tag("XV-1520")
    before, old = mill.pool("XV-1520"), tag.device
    page = mill.office("engineer").post(
        f"/tags/{tag.id}/replace",
        type_id=old.type_id,
        serial="0099",
        device_since=str(today()),
        reason="Stuck",
    )
    assert [row.split()[6] for row in page.rows("#devices")] == ["0099", old.serial]
    assert (record.device_id, mill.pool("XV-1520")) == (old.id, before)
    assert mill.function("SIF-07").standing == "not-protected"
    assert all(word in page.text for word in ("SIF-07", "Fails to function", "Approved", "2 years"))


def test_retired_tag_takes_its_channel_away_until_it_is_put_back(mill):
    office, path = mill.office("engineer"), f"/retire/tag/{mill.tag('XV-1520').id}"
    assert "will lose a channel: SIF-01" in office.get(path).text
    office.post(path, reason="Removed")
    assert mill.function("SIF-07").standing == "not-protected"
    approve_held(mill, office.post(f"{path}?back=1", reason="Mistake"))
    assert mill.function("SIF-07").standing == "on-target"
    assert "still has tags" in office.post(f"/retire/area/{named(Area, 'Furnace').id}", reason="Gone").text


def test_expired_instrument_is_flagged_and_its_tests_are_listed(mill):
    cells = {
        "name": "Clamp meter",
        "serial": "007",
        "certificate": "C-1",
        "valid_until": today() - timedelta(days=2),
    }
    expired, valid = save_reference(None, None, cells), all_references()[0]
    records = []
    for name, used in (("M-1701", expired), ("M-1702", valid)):
        run = mill.run(name).as_found().restore()
        run.log(
            "instrument",
            instrument=used.id,
            used=True,
            valid_until=str(used.valid_until),
            **{key: getattr(used, key) for key in ("name", "serial", "certificate")},
        )
        records.append(mill.approve(mill.send(run)))
    assert [record.flags for record in records] == [["instrument-expired"], []]
    assert ["Expired on the day" in certificate_words(record) for record in records] == [True, False]
    assert [row.split()[0] for row in mill.office("inspector").get(f"/references/{expired.id}").rows()] == [
        "M-1701"
    ]


def test_offered_plan_is_added_from_the_tags_page(mill):
    office, tag = mill.office("engineer"), mill.tag("PT-1101A")
    path = office.get(f"/tags/{tag.id}").link("Impulse lines")
    page = office.post(path, **fields_of(office.get(path)))
    assert (tag.plan("maintenance").procedure_id, tag.plan("maintenance").interval_months) == (
        "impulse-lines",
        12,
    )
    assert [each.get_text() for each in page.soup.select("#offers a")] == ["Diaphragm inspection"]
