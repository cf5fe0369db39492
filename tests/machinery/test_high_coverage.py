"""A level that only a diagnostic coverage above 90 % gives."""

import json

import pytest

from tests.support.pdf import words_of

CAUTION = "only by a diagnostic coverage above 90"


def subsystem(category, mttfd_years, dc):
    channel = [{"mttfd_years": mttfd_years, "dc": dc}]
    if category == "2":
        built = {"channels": [channel], "test_channel": [{"mttfd_years": 100}], "tests_per_demand": 100}
    else:
        built = {"channels": [channel, channel]}
    return {"category": category, "ccf_score": 70, **built}


@pytest.mark.parametrize(
    ("given", "level", "is_cautioned"),
    [
        # With λ = 1/40 a year, PFH is about β·λ + (1-DC)·λ²·20: 7e-8 an hour at 99 %, and 1.7e-7 at 90 %.
        (subsystem("3", 40, 0.99), "e", True),
        (subsystem("3", 40, 0.9), "d", False),
        # The published 4.29e-8 at 90 % is PL e already.
        (subsystem("3", 100, 0.99), "e", False),
        # Category 4 asks for 99 % in any case.
        (subsystem("4", 40, 0.99), "e", False),
        # About (1-DC + β + 0.08)·λ with λ = 1/18 a year: 7e-7 an hour at 99 %, and 1.2e-6 at 90 %.
        (subsystem("2", 18, 0.99), "d", True),
        (subsystem("2", 100, 0.99), "d", False),
        (subsystem("3", 40, 0.99) | {"ccf_score": 0}, None, False),
    ],
)
def test_calc_cautions_only_where_90_percent_gives_a_lower_level(
    proofbook, tmp_path, given, level, is_cautioned
):
    file = tmp_path / "pl.json"
    file.write_text(json.dumps({"subsystems": [given]}))
    [result] = json.loads(proofbook("calc", "pl", file, "--json").stdout)[0]["subsystems"]
    assert (result["pl"], result.get("cautions")) == (level, ["dc-above-90"] if is_cautioned else None)
    assert (CAUTION in " ".join(proofbook("calc", "pl", file).stdout.split())) == is_cautioned


def test_page_and_report_carry_the_caution(mill):
    office = mill.office("engineer")
    page = office.post("/machinery/new", name="MF-02", severity="S2", frequency="F2", avoidance="P2")
    measures = ["separation", "diversity", "overload", "emc"]
    page = office.post(page.link("New subsystem"), name="Switches", category="3", ccf=measures)
    assert CAUTION not in page.text
    for channel in ("1", "2"):
        page = office.post(
            page.link("New block"), name=f"B{channel}", channel=channel, dc="99", mttfd_years="40"
        )
    for text in (page.text, words_of(office.get(page.link("Report")).response.content)):
        assert f"Switches reaches PL e {CAUTION}" in text
