import json

import pytest

from tests.support.cases import assert_holds, cases, each_case

VALVE = """\
- name: Valve
  groups:
    - part: final-element
      vote: 1oo1
      lambda_du: 4.7e-7
      lambda_dd: 2.1e-7
      test_interval_h: 17520
"""
POINT = """\
range: {low: 0, high: 100}
limit: {value: 2, basis: span}
points:
  - reference: 50
    ma: 12.0
    sis: 53
"""


@pytest.fixture
def calc(proofbook, tmp_path):
    def run(kind, content, *options):
        file = tmp_path / "input.yaml"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return proofbook("calc", kind, file, *options)

    return run


@each_case("calc-pfd")
def test_pfd(calc, case):
    result = calc("pfd", json.dumps([case["input"]]), "--json")
    assert_holds(json.loads(result.stdout), [case["expect"]], rel=case["rel"])


@each_case("calc-error")
def test_error(calc, case):
    result = calc("error", json.dumps([case["input"]]), "--json")
    assert_holds(json.loads(result.stdout), [case["expect"]], abs=case["abs"])


@each_case("calc-rate")
def test_rate(calc, case):
    assert_holds(
        json.loads(calc("rate", json.dumps([case["input"]]), "--json").stdout),
        [case["expect"]],
        rel=case["rel"],
    )
    assert ("is refuted" in calc("rate", json.dumps(case["input"])).stdout) == case["expect"]["refuted"]


@each_case("calc-pl")
def test_pl(calc, case):
    assert_holds(
        json.loads(calc("pl", json.dumps([case["input"]]), "--json").stdout),
        [case["expect"]],
        rel=case["rel"],
    )


def test_pl_names_an_unmet_rule_and_a_part_to_replace(calc):
    shown = calc(
        "pl", json.dumps(cases("calc-pl")[0]["input"]).replace('"ccf_score": 70', '"ccf_score": 60')
    ).stdout
    assert all(
        words in shown
        for words in ("need 65 points", "Replace B2 after 14.3 years", "no PL", "PL e is NOT met")
    )


def test_block_of_elements_is_their_series(calc):
    cycle = {"b10d": 1e6, "days_per_year": 365, "hours_per_day": 24, "cycle_s": 900}
    subsystem = {"category": "B", "channels": [[{"elements": [cycle, {"mttfd_years": 571}]}]]}
    [result] = json.loads(calc("pl", json.dumps({"subsystems": [subsystem]}), "--json").stdout)
    assert result["subsystems"][0]["channel_mttfd_years"] == [pytest.approx(190, abs=0.5)]


def test_failing_verdict_is_a_result(calc):
    result = calc("error", POINT)
    assert result.exit_code == 0
    assert "-3.000 (±2 % span)" in result.stdout
    assert "Verdict: fail" in result.stdout


def test_table_names_a_missed_sil(calc):
    missed = next(case["input"] for case in cases("calc-pfd") if "misses SIL 2" in case["input"]["name"])
    shown = calc("pfd", json.dumps(missed | {"name": "[bold]Flow"})).stdout
    assert "[bold]Flow" in shown
    assert "1.08e-2" in shown
    assert "SIL 2 is NOT met" in shown


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"vote": "1oo1", "lambda_du": 1e-9}, (2, "architecture")),
        ({"vote": "1oo3", "lambda_du": 1e-9, "sil_limit": 1}, (1, "device")),
        ({"vote": "1oo3", "lambda_du": 1e-5}, (2, "pfd")),
    ],
)
def test_lowest_limit_binds(calc, more, expected):
    group = {"part": "sensor", "lambda_dd": 0, "test_interval_h": 17520, **more}
    [result] = json.loads(calc("pfd", json.dumps([{"groups": [group]}]), "--json").stdout)
    assert (result["achieved_sil"], result["binds"]) == expected


def test_declared_figure_grows_beyond_its_interval(calc):
    group = {"part": "logic", "declared_pfd": 1e-4, "declared_interval_h": 1000, "test_interval_h": 3000}
    [result] = json.loads(calc("pfd", json.dumps([{"groups": [group]}]), "--json").stdout)
    assert result["pfd"] == pytest.approx(3e-4)
    assert result["groups"][0]["cautions"] == ["beyond-declared-interval"]


@pytest.mark.parametrize(
    "saved",
    [
        VALVE.encode("utf-8-sig"),
        VALVE.encode("utf-16"),
        VALVE.replace("\n", "\r\n"),
        f"# Mäki\n{VALVE}".encode("cp1252"),
        VALVE.replace("4.7e-7", "4,7E−07").replace("17520", "17 520").replace("1oo1", "1OO1"),
    ],
)
def test_file_as_people_save_it_reads_the_same(calc, saved):
    assert calc("pfd", saved, "--json").stdout == calc("pfd", VALVE, "--json").stdout != ""


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        ("pfd", VALVE.replace("lambda_du", "lamda_du"), ":5: lamda_du: Unknown key. Did you mean lambda_du?"),
        ("pfd", VALVE.replace("17520", "17,520"), ":7: test_interval_h: Is this 17520 or 17.520?"),
        ("pfd", VALVE.replace("4.7e-7", "-4.7e-7"), ":5: lambda_du: -4.7e-7 is not between 0 and 0.01"),
        ("pfd", VALVE.replace("4.7e-7", ".nan"), ":5: lambda_du: “.nan” is not a number"),
        ("pfd", VALVE.replace("1oo1", "3oo2"), ":4: vote: “3oo2” is not a vote"),
        ("pfd", VALVE + "      lambda_du: 1e-9\n", ":8: lambda_du: This key is given twice"),
        ("pfd", VALVE.replace("      lambda_dd: 2.1e-7\n", ""), ":3: lambda_dd: This is missing"),
        ("pfd", VALVE + "      declared_pfd: 1e-9\n", "not both"),
        ("pfd", "- name: [a\n", "not valid YAML or JSON"),
        ("pfd", "", ":1: The file is empty"),
        ("pfd", "[]", "The list is empty"),
        ("pfd", "- 5", ":1: Keys with values are expected"),
        ("pfd", b"\x89PNG\0\0", "Is this a text file?"),
        ("pfd", "a: &a [*a]", "nested too deeply"),
        ("pfd", "[" * 5000, "nested too deeply"),
        ("pfd", " " * 2_000_001, "larger than 2 MB"),
        ("error", POINT.replace("12.0", ""), ":5: ma: This has no value"),
        ("error", POINT.replace("12.0", "1_2"), ":5: ma: “1_2” is not a decimal number"),
        ("error", POINT.replace("high: 100", "high: 0.0"), ":1: high: This equals low"),
        (
            "error",
            POINT.replace("span", "reading").replace("50", "0"),
            ":4: reference: A limit in percent of reading",
        ),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_bad_input_names_place_and_cause(calc, kind, content, message):
    result = calc(kind, content)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "input.yaml" in result.stderr
    assert message in result.stderr


def test_missing_file_is_named(proofbook):
    result = proofbook("calc", "pfd", "absent.yaml")
    assert (result.exit_code, result.stderr) == (1, "Error: absent.yaml: No such file or directory.\n")
