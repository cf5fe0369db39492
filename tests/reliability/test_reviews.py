"""Interval reviews. The expected limits are worked out here from the 1oo1 equation."""

import json
import math

import pytest
from sqlalchemy import select

from proofbook.audit import trail
from proofbook.core.intervals import add_months
from proofbook.errors import BadInput, Conflict, NotAllowed
from proofbook.plant.device_types import add_device_type
from proofbook.plant.functions import GroupDesign, add_function
from proofbook.plant.plans import PlanDesign, set_plans
from proofbook.plant.register import correct_device
from proofbook.records.failures import classify
from proofbook.reliability import reviews
from proofbook.reliability.models import IntervalReview
from proofbook.reliability.study import Inputs
from proofbook.storage.database import db
from tests.support.cases import cases
from tests.support.mill import NO, STICKS
from tests.support.pdf import words_of


def scope(mill, tag="XV-1520", n=0, **options):
    return reviews.scope_around(mill.tag(tag).plans[n], **options)


def propose(mill, reason="", tag="XV-1520", **inputs):
    return reviews.propose(mill.user("engineer"), scope(mill, tag), Inputs(**inputs), reason=reason)


def raised():
    return db.session.scalars(select(IntervalReview).where(IntervalReview.state == "raised")).all()


def test_valve_alone_keeps_its_budget_for_29_months_and_is_rounded_to_the_rhythm(mill):
    study = reviews.study(scope(mill, only_its_tag=True), reviews.usual_inputs(scope(mill)))
    # 5e-3 = 4.7e-7 · T/2 + 6.8e-7 · 8 gives 21,253 h.
    assert (study["calculation"]["budget"]["months"], study["inputs"]["experience_months"]) == (
        21_253 // 730,
        48,
    )
    assert (study["binds"], study["proposal_months"]) == ("calculation", 24)
    assert {each["name"] for each in study["effects"]} == {"SIF-01", "SIF-02", "SIF-07", "SIF-08", "SIF-13"}
    shorter = reviews.study(scope(mill), Inputs(maker_months=12))
    # Six valves of 25 minutes each.
    assert (shorter["binds"], shorter["proposal_months"], shorter["hours_a_year"]) == (
        "maker",
        12,
        pytest.approx([1.25, 2.5]),
    )


def test_committees_mass_flow_function_keeps_its_sil_at_3_years_and_its_budget_at_2(
    mill, proofbook, tmp_path
):
    groups = next(
        case["input"]["groups"] for case in cases("calc-pfd") if "misses SIL 2" in case["input"]["name"]
    )
    [meter], rest = (
        [each for each in groups if (each["part"] == "sensor") == wanted] for wanted in (True, False)
    )
    (tmp_path / "rest.json").write_text(json.dumps({"groups": rest}))
    published = json.loads(proofbook("calc", "pfd", tmp_path / "rest.json", "--json").stdout)[0]["pfd"]
    kind = add_device_type(
        None,
        kind="mass-flow-meter",
        manufacturer="M",
        model="F",
        source="Report",
        **{key: meter[key] for key in ("lambda_du", "lambda_dd")},
    )
    tag, twin = mill.tag("PT-1905A"), mill.tag("PT-1905B")
    for each in (tag, twin):
        correct_device(None, each, device_type=kind, serial="1")
        set_plans(None, each, [PlanDesign(procedure_id="measurement-check", kind="full", interval_months=48)])
    others = GroupDesign(
        name="Rest",
        part="final-element",
        needed=1,
        members=[(mill.tag("M-1825"), 1)],
        declared_figure=published,
        declared_interval_months=600,
    )
    add_function(
        None,
        name="Flow",
        required_sil=2,
        groups=[GroupDesign(name="Meter", part="sensor", needed=2, members=[(tag, 1), (twin, 1)]), others],
    )
    limits = reviews.study(scope(mill, "PT-1905A"), Inputs())["calculation"]
    assert [(limits[key]["months"] // 12, limits[key]["function"]) for key in ("sil", "budget")] == [
        (3, "Flow"),
        (2, "Flow"),
    ]


def test_budget_advice_and_doubling_take_a_reason_and_nothing_passes_the_sil(mill):
    for inputs in (
        {"months": 36},
        {"months": 24, "maker_months": 12},
        {"months": 24, "experience_months": 18},
        {"months": 49, "tag": "M-1701"},
    ):
        with pytest.raises(BadInput, match="written reason"):
            propose(mill, **inputs)
    with pytest.raises(BadInput, match="No reason can pass"):
        propose(mill, "Stroked daily", months=60)
    assert propose(mill, "Stroked daily", months=36).study["exceeds"] == ["budget"]


def test_second_person_approves_and_plans_due_dates_and_tablets_follow(mill):
    cursor, review, plan = (
        mill.api("GET", "pull").json()["cursor"],
        propose(mill, months=12),
        mill.tag("XV-1521").plans[0],
    )
    with pytest.raises(NotAllowed):
        reviews.approve(mill.user("engineer"), review)
    assert plan.interval_months == 24
    office = mill.office("supervisor2")
    assert (
        "password is wrong"
        in office.post(f"/reviews/{review.id}", decision="approved", password="guess").text
    )
    office.post(f"/reviews/{review.id}", decision="approved", password=office.password)
    pulled = {
        tag["name"]: tag["plans"][0]["due_on"]
        for tag in mill.api("GET", f"pull?cursor={cursor}").json()["tags"]
    }
    assert (len(pulled), pulled["XV-1521"]) == (6, str(add_months(plan.tested_before, 12)))
    with pytest.raises(Conflict):
        reviews.approve(mill.user("supervisor"), review)


def test_review_is_frozen_and_a_new_failure_stops_its_approval(mill):
    review, office = propose(mill, "Stroked daily", months=36), mill.office("inspector")
    before = office.get(f"/reviews/{review.id}").text
    mill.test("XV-1530", STICKS)
    assert office.get(f"/reviews/{review.id}").text == before
    pdf = words_of(office.get(f"/reviews/{review.id}/review.pdf").response.content)
    assert all(
        words in pdf
        for words in ("New interval 3 years", "Stroked daily", "Failures seen 0 in", "saving 0.4", "SIF-13")
    )
    with pytest.raises(Conflict, match="have changed"):
        reviews.approve(mill.user("supervisor2"), review)
    assert (review.state, mill.tag("XV-1520").plans[0].interval_months) == ("proposed", 24)


def test_shorter_full_test_takes_the_partial_one_with_it(mill):
    review = reviews.propose(
        mill.user("engineer"), scope(mill, "PT-1101A", 1, only_its_tag=True), Inputs(months=48), reason=""
    )
    reviews.approve(mill.user("supervisor2"), review)
    assert [[plan.interval_months for plan in mill.tag(name).plans] for name in ("PT-1101A", "PT-1101B")] == [
        [48, 48],
        [60, 120],
    ]


def test_failure_that_undermines_an_interval_raises_one_review(mill):
    mill.test("M-1701", {"contactor": NO})
    mill.test("XV-1521", {"no-leak": NO})
    assert raised() == []
    classify(
        mill.user("supervisor2"),
        mill.failures("XV-1521")[0],
        failure_class="dangerous-undetected",
        reason="It would have stuck",
    )
    mill.test("XV-1520", STICKS)
    [review] = raised()
    assert (review.name, review.failure.tag.name) == ("Neles X/M ball with B6 actuator", "XV-1521")
    assert propose(mill, "Until the valves are changed", months=3) is review


def test_fault_in_weighing_a_failure_loses_no_record(mill, monkeypatch):
    monkeypatch.setattr(reviews, "current_picture", lambda: 1 / 0)
    assert mill.test("XV-1520", STICKS).as_found == "fail"
    assert len(mill.failures("XV-1520")) == 1


def test_lower_rate_is_adopted_only_with_enough_evidence_and_is_the_70_percent_bound(mill):
    assert reviews.study(scope(mill), Inputs(adopts_rate=True))["adopted_lambda_du"] is None
    with trail.transaction():
        trail.change(None, mill.tag("XV-1520").device.type, {"lambda_du": 4e-6})
    hours = mill.pool("XV-1520").hours
    reviews.approve(mill.user("supervisor2"), propose(mill, adopts_rate=True))
    # With no failures, the bound at p is −ln(1 − p) / (1/λ0 + t).
    adopted = -math.log(0.3) / (1 / 4e-6 + hours)
    assert mill.function("SIF-07").design.groups[-1].worst.channel.lambda_du == pytest.approx(adopted)
    assert mill.pool("XV-1520").design_lambda_du == 4e-6


@pytest.mark.history
def test_demo_shows_a_longer_interval_a_shorter_one_drift_and_a_channel_down(mill):
    transmitters, valves = (
        reviews.study(each, reviews.usual_inputs(each))
        for each in (scope(mill, "PT-1101A"), scope(mill, "XV-1910"))
    )
    assert (transmitters["plans"][0]["months"], transmitters["proposal_months"]) == (24, 48)
    assert (valves["binds"], valves["proposal_months"] < 24, mill.pool("XV-1910").is_refuted) == (
        "field",
        True,
        True,
    )
    assert [review.name for review in raised()] == ["Somas KVT with one-cylinder actuator"]
    assert str(mill.function("SIF-06").operated.groups[0].group.vote) == "2oo2"
    office = mill.office("inspector")
    assert [row.split()[0] for row in office.get("/tags?state=drifting").rows()] == ["AT-1601B"]
    assert "Simulated history" in office.get(office.get("/records?q=AT-1601B").link("AT-1601B")).text


def test_longer_interval_after_a_failure_carries_a_warning(mill):
    mill.test("XV-1530", STICKS)
    longer = propose(mill, "Stroked daily", months=25)
    office = mill.office("inspector")
    assert "failed more often than expected" in office.get(f"/reviews/{longer.id}").text
    mill.office("supervisor").post(f"/reviews/{longer.id}", decision="rejected", comment="It has just stuck")
    shorter = propose(mill, months=12)
    assert "failed more often than expected" not in office.get(f"/reviews/{shorter.id}").text
