import pytest

from proofbook.errors import Conflict
from tests.support.mill import STICKS
from tests.support.pdf import certificate_words as words


def test_only_an_approved_record_has_a_certificate(mill):
    record = mill.test("M-1701")
    with pytest.raises(Conflict):
        words(record)
    assert "Proof test certificate" in words(mill.approve(record))
    with pytest.raises(Conflict):
        words(mill.decline(record, "withdrawn"))


def test_as_found_and_as_left_readings_stand_side_by_side_in_finnish(mill):
    run = mill.run("AT-1601A").as_found({"gas/1": {"reference": "0.5", "ma": "4.48", "sis": "0.7504"}})
    run.repair("Viritetty", ["gas/1", "gas/2"], {"gas/1": {"reference": "0.5", "ma": "4.32", "sis": "0.50"}})
    text = words(mill.approve(mill.send(run.restore())), "fi")
    # Three places would round −0.2504 onto its limit.
    assert "0,5 4,48 0,7504 -0,250 0,000 -0,2504 ±0,25 ✗ Ei kunnossa" in text
    assert "0,5 4,32 0,50 0,000 0,000 0,000 ±0,25 ✓ Kunnossa" in text
    assert "Kokonaisvirhe = vertailuarvo − TAJ:n arvo" in text
    assert "Näyttää liikaa (HIO)" in text


def test_users_text_stays_text_however_long(mill):
    markup = '<img src="absent.png"/> & <b>λ ≤ Ω</b> 漢'
    run = mill.run("XV-1520").as_found(STICKS | {"dcs": {}})
    run.log("skip", item="dcs", round=0, reason="x" * 4000)
    run.repair(f"{markup} " + "long\n" * 700 + "the end", ["no-sticking"])
    text = words(mill.approve(mill.send(run.restore()), comment=markup))
    assert text.count('<img src="absent.png"/> & <b>λ ≤ Ω</b> [U+6F22]') == 3
    assert text.count("the end") == 2
    assert text.count("x") >= 4000


def test_each_answer_names_its_author_and_a_force_left_on_is_shown(mill):
    run = mill.run("M-1701").as_found()
    run.user = mill.user("technician2")
    text = words(mill.approve(mill.send(run.restore(leave_forces_on=True), handover="Starter being rebuilt")))
    assert "Did the contactor drop? Yes ✓ Pass Technician," in text
    assert "Done ✓ Pass Second technician," in text
    assert "Still on Handover note Starter being rebuilt" in text
