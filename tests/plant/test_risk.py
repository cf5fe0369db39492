from datetime import timedelta

from proofbook.plant import risk
from proofbook.plant.settings import today
from tests.support.changes import approve_held
from tests.support.pdf import words_of

PEOPLE = {"demand": "W3", "people-consequence": "CB", "people-occupancy": "FA", "people-avoidance": "PA"}


def assess(mill, choices, **more):
    reasons = {f"{name}-reason": f"Because of {code}" for name, code in choices.items()}
    fields = {**choices, **reasons, "team": "Engineer", "assessed_on": str(today()), **more}
    return mill.office("engineer").post(f"/functions/{mill.function('SIF-07').function.id}/risk", **fields)


def assess_lower(mill, choices):
    """SIF-07 needs SIL 2 and has a tested tag, so less takes a second person."""
    approve_held(mill, assess(mill, choices, reason="The team's result"))
    return f"/functions/{mill.function('SIF-07').function.id}"


def test_highest_harm_sets_the_required_sil_and_stands_in_the_verification(mill):
    # Property takes FB: CB, FB and PB is row 4.
    page = assess(mill, PEOPLE | {"property-consequence": "CB", "property-avoidance": "PB"})
    state = mill.function("SIF-07")
    assert (state.function.required_sil, state.standing) == (3, "below-target")
    assert page.soup.select_one("svg[aria-label='Risk graph']")
    pdf = words_of(mill.office("inspector").get(page.link("SIL verification")).response.content)
    assert all(
        words in pdf
        for words in ("People SIL 1 Property SIL 3 Required SIL 3", "Because of CB", "Below target")
    )
    refused = mill.office("engineer").post(
        f"/functions/{state.function.id}/edit", function="SIF-07", required_sil="1"
    )
    assert "The risk graph sets" in refused.text


def test_b_is_never_met_and_a_needs_no_sil(mill):
    assess(mill, {"demand": "W3", "environment-consequence": "CD", "environment-avoidance": "PB"})
    assert (mill.function("SIF-07").function.required_sil, mill.function("SIF-07").standing) == (
        5,
        "below-target",
    )
    path = assess_lower(mill, {"demand": "W3", "people-consequence": "CA", "environment-consequence": ""})
    assert "a: no special measures" in mill.office("inspector").get(path).text
    assert mill.function("SIF-07").standing == "on-target"


def test_preview_and_a_choice_without_its_reason_save_nothing(mill):
    assert "Required SIL 1" in assess(mill, PEOPLE, preview="yes").text
    refused = assess(mill, PEOPLE, **{"people-occupancy-reason": ""})
    assert ("This has no value" in refused.text, refused.value("demand-reason")) == (True, "Because of W3")
    assert mill.function("SIF-07").function.required_sil == 2


def test_new_calibration_is_checked_and_flags_old_assessments(mill):
    path, office = assess_lower(mill, PEOPLE), mill.office("engineer")
    old = risk.current_calibration()
    cells = {f"cell-{y}-{x}": each for y, row in enumerate(old["table"]) for x, each in enumerate(row)}
    fields = {**old["classes"], **old["demands_per_year"], **cells, "reason": "Company rule"}
    assert "less than a smaller risk" in office.post("/plant/risk-graph", **fields | {"cell-3-0": "1"}).text
    office.post("/plant/risk-graph", **fields | {"cell-1-0": "2"})
    assert "the same choices give: SIL 2" in office.get(path).text
    assert mill.function("SIF-07").function.required_sil == 1


def test_demands_beyond_the_assumed_rate_flag_the_assessment(mill):
    assess_lower(mill, PEOPLE | {"demand": "W2"})
    office, function_id = mill.office("supervisor2"), mill.function("SIF-07").function.id

    def log(kind):
        office.post(
            "/demands/new",
            function=function_id,
            kind=kind,
            happened_on=str(today() - timedelta(days=9)),
            description="Trip",
        )
        return [
            "more often than was assumed" in office.get(path).text
            for path in ("/", f"/functions/{function_id}")
        ]

    # W2 is 0.3 a year, and the records go back ten years.
    assert [log(kind) for kind in ("handled", "handled", "spurious", "spurious")][-1] == [False, False]
    assert [log("handled") for _n in range(2)][-1] == [True, True]
    office = mill.office("engineer")
    office.post(office.get("/demands?kind=spurious").link("Retire"), reason="Logged twice")
    assert "Retired" in office.get("/demands").text
