"""A passing and a failing run of each built-in procedure. The failing values are just past the stated limits."""

import json
import re
from datetime import timedelta
from pathlib import Path

import jsonschema
import pytest
from ruamel.yaml import YAML

from proofbook import clock, resources
from proofbook.accounts.models import User
from proofbook.core.evaluate.record import evaluate
from proofbook.demo.simulation import Run
from proofbook.plant.models import Area, Device, DeviceType, Tag
from proofbook.procedures.files import built_in_procedures
from proofbook.procedures.json_schema import json_schema
from proofbook.procedures.models import ProcedureVersion
from tests.support.mill import NO

ROOT = Path(__file__).parents[2]
PARAMETERS = {
    **{"range_low": "0", "range_high": "100", "unit": "%", "trip_direction": "high", "trip_value": "80"},
    **{"reset_value": "75", "trip_tolerance": "1", "error_limit": "1.5", "ma_tolerance": "0.05"},
    **{"alarm_low_ma": "3.75", "alarm_high_ma": "21.75", "stroke_time_s": "10", "response_time_s": "3"},
    **{"housing_min_c": "-40", "housing_max_c": "85", "battery_minutes": "30", "program_checksum": "7C41"},
    "leak_limit": "0.5",
    **{name: ["A", "B"] for name in ("channels", "horns", "lamps", "feeds")},
}


def point(reference, sis):
    return {"reference": reference, "ma": "12", "sis": sis}


def value(text):
    return {"value": text}


# The item, an answer that just passes, and one that fails.
LIMITS = {
    "emergency-stop": ("contact/2", value("yes"), NO),
    "motor-trip": ("contactor", value("yes"), NO),
    "pneumatic-actuator": ("stroke-time", value("10"), value("10.1")),
    "alarm-devices": ("horn/2", value("yes"), NO),
    "hart-loop-test": ("loop/4", *({"commanded": "20", "ma": "20", "sis": sis} for sis in ("99", "98.99"))),
    "oxygen-analyser": ("gas/1", point("0.5", "0.75"), point("0.5", "0.76")),
    "pressure-calibration": ("pressure/3", point("50", "48"), point("50", "47.99")),
    "temperature-loop-test": (
        "loop/3",
        *({"commanded": "4", "ma": ma, "sis": "0"} for ma in ("4.05", "4.06")),
    ),
    "temperature-calibration": ("housing", value("85"), value("85.1")),
    "magnetic-flow": ("flow/3", point("50", "52"), point("50", "52.01")),
    "motor-current": ("current/2", point("50", "48.5"), point("50", "48.49")),
    "impulse-lines": ("open", value("yes"), NO),
    "diaphragm-inspection": ("no-wear", value("yes"), NO),
    "motor-valve": ("stroke-time", value("10"), value("10.1")),
    "rapid-drain-valve": ("stroke-time", value("10"), value("10.1")),
    "flame-detector": ("response-time", value("3"), value("3.1")),
    "dry-solids": ("sample/1", *({"reference": "72", "sis": sis} for sis in ("73.5", "73.6"))),
    "shutdown-trip": ("went-safe", value("yes"), NO),
    "measurement-check": ("points/7", point("50", "48.5"), point("50", "48.49")),
    "logic-solver": ("checksum", value("yes"), NO),
    "process-switch": ("trip", value("81"), value("81.01")),
    "drive-sto": ("channel/1", value("yes"), NO),
    "guard-interlock": ("no-start-closed", value("yes"), NO),
    "backup-power": ("battery", value("30"), value("29.9")),
    "function-end-to-end": ("response-time", value("3"), value("3.01")),
    "partial-stroke": ("moves", value("yes"), NO),
    "valve-leak": ("leak", value("0.5"), value("0.51")),
}
FILES = {file.definition["id"]: file for file in built_in_procedures()}


def results(name, changes, **parameters):
    parameters = {key: given for key, given in (PARAMETERS | parameters).items() if given}
    tag = Tag(area=Area(), parameters=parameters, devices=[Device(type=DeviceType())])
    run = Run(
        tag, ProcedureVersion(**FILES[name].columns), User(id="u"), start=clock.now() - timedelta(hours=1)
    )
    return evaluate(FILES[name].definition, parameters, run.as_found(changes).restore().entries)


def test_all_are_listed(proofbook):
    listed = json.loads(proofbook("procedures", "list", "--json").stdout)
    assert sorted(each["id"] for each in listed) == sorted(LIMITS)
    assert len(listed) == 27


@pytest.mark.parametrize("name", LIMITS)
def test_procedure_passes_on_its_limit_and_fails_past_it(name):
    item, passing, failing = LIMITS[name]
    passed, failed = results(name, {item: passing}), results(name, {item: failing})
    assert (passed["as_found"], passed["findings"], passed["forces_on"]) == ("pass", [], [])
    assert (failed["as_found"], [each["items"] for each in failed["findings"]]) == ("fail", [[item]])
    assert results(name, {item: {}})["as_found"] == "incomplete"


@pytest.mark.parametrize("name", LIMITS)
def test_procedure_has_its_own_finnish(name):
    definition = FILES[name].definition
    texts = [
        definition["title"],
        *(step[key] for step in definition["steps"] for key in ("title", "help") if key in step),
    ]
    assert [text["en"] for text in texts if text["en"] == text["fi"]] == []


def test_bad_labels_fail_the_first_four_only_and_are_never_dangerous():
    labelled = [
        name
        for name, file in FILES.items()
        if any(step["id"] == "labels" for step in file.definition["steps"])
    ]
    found = {name: results(name, {"labels": NO}) for name in labelled}
    assert {name for name, each in found.items() if each["as_found"] != "deviation"} == set(list(LIMITS)[:4])
    assert {finding["class"] for each in found.values() for finding in each["findings"]} == {"no-effect"}


@pytest.mark.parametrize(
    ("direction", "reading", "expected"),
    [("high", "82", "dangerous-undetected"), ("high", "78", "safe"), ("low", "78", "dangerous-undetected")],
)
def test_switch_that_trips_late_is_dangerous_and_one_that_trips_early_is_safe(direction, reading, expected):
    [finding] = results("process-switch", {"trip": value(reading)}, trip_direction=direction)["findings"]
    assert finding["class"] == expected


def test_switch_without_a_trip_value_is_tested_wet_and_dry():
    keys = [item["key"] for item in results("process-switch", {}, trip_value=None)["items"]]
    assert ("wet" in keys, "trip" in keys) == (True, False)


@pytest.mark.parametrize("name", LIMITS)
def test_test_of_another_device_is_incomplete(name):
    assert results(name, {"identity": NO})["as_left"] == "incomplete"


@pytest.mark.parametrize("name", LIMITS)
def test_every_alarm_point_is_judged_and_every_asked_span_is_demanded(name):
    for step in FILES[name].definition["steps"]:
        points = step.get("points", [])
        assert step.get("judge_alarms", False) == any(each.get("alarm") for each in points)
        is_spread = sum("percent" in each or "value" in each for each in points) > 1
        assert (step.get("min_span_percent"), step.get("brackets_trip")) == (
            (80, True) if is_spread else (None, None)
        )


def test_partial_stroke_and_shutdown_trip_are_partial_tests():
    assert [
        results("motor-valve", {"stroke": value(each)})["is_partial"] for each in ("full", "partial")
    ] == [False, True]
    assert results("shutdown-trip", {})["is_partial"]
    assert results("shutdown-trip", {"was-active": NO})["as_left"] == "incomplete"


def test_no_code_knows_a_procedure_by_name():
    # The rest are also kinds of device.
    names = set(LIMITS) - {
        "emergency-stop",
        "oxygen-analyser",
        "motor-valve",
        "rapid-drain-valve",
        "flame-detector",
        "logic-solver",
        "process-switch",
    }
    sources = [
        *resources.PACKAGE.rglob("*.py"),
        *(
            path
            for folder in ("evaluate", "screens", "store", "work")
            for path in (ROOT / "pwa" / folder).rglob("*.ts*")
        ),
    ]
    pattern = re.compile(f"[\"'`]({'|'.join(names)})[\"'`]")
    assert [
        path.name for path in sources if "demo" not in path.parts and pattern.search(path.read_text())
    ] == []


def test_json_schema_takes_every_file_and_refuses_a_mistake():
    schema = json.loads((ROOT / "docs" / "procedure.schema.json").read_bytes())
    assert schema == json_schema(), "Run: proofbook procedures schema > docs/procedure.schema.json"
    validator = jsonschema.validators.validator_for(schema)(schema)
    for file in FILES.values():
        validator.validate(YAML(typ="safe").load(file.source))
    for wrong in (("on_no:", "onno:"), ("kind: check", "kind: tick"), ("minutes: 25", "minutes: 0")):
        assert not validator.is_valid(YAML(typ="safe").load(FILES["motor-trip"].source.replace(*wrong)))
