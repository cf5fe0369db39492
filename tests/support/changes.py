"""Forms as a browser would send them, and the second person's part."""

from datetime import timedelta
from urllib.parse import urlsplit

from proofbook.plant.function_models import SafetyFunction
from proofbook.plant.lookup import named
from proofbook.plant.settings import today
from proofbook.records.failures import log_failure


def fields_of(page):
    form = page.soup.select_one("main form[method=post]")
    chosen = {each["name"]: each.select_one("[selected]") for each in form.select("select")}
    boxes = {}
    for box in form.select("input[type=checkbox][checked]"):
        boxes.setdefault(box["name"], []).append(box["value"])
    typed = {
        each["name"]: page.value(each["name"]) for each in form.select("input:not([type=checkbox]), textarea")
    }
    return {**typed, **boxes, **{name: option["value"] if option else "" for name, option in chosen.items()}}


def edit(office, path, **changed):
    """Opens a form, changes these fields and sends it, with a reason unless one is given."""
    return office.post(path, **fields_of(office.get(path)) | {"reason": "Because", **changed})


def path_of(page):
    return urlsplit(page.url).path


def is_held(page):
    return path_of(page).startswith("/changes/") and "Nothing has changed yet" in page.text


def decide(mill, path, decision="approved", by="supervisor2", **fields):
    office = mill.office(by)
    return office.post(path, **{"decision": decision, "password": office.password, **fields})


def approve_held(mill, page, by="supervisor2"):
    """`page` is the answer to a form that was held."""
    assert is_held(page), page.text
    decided = decide(mill, path_of(page), by=by)
    assert "This change has been made" in decided.text, decided.text
    return decided


def have_tested(mill, *names):
    for name in names:
        mill.approve(mill.test(name))


def have_failed(mill, name, *, days_ago=3, failure_class="dangerous-undetected"):
    log_failure(
        mill.user("engineer"),
        mill.tag(name),
        channel=None,
        mode="FTC",
        failure_class=failure_class,
        found_by="demand",
        found_on=today() - timedelta(days=days_ago),
        description="Stuck",
    )


def plan_path(mill, name, n=0):
    return f"/plans/{mill.tag(name).plans[n].id}"


def type_path(mill, name):
    return f"/device-types/{mill.tag(name).device.type_id}/edit"


def function_path(mill, name):
    return f"/functions/{named(SafetyFunction, name).id}"


def group_path(mill, name, member):
    """Of the function's group that has this tag's device."""
    function = named(SafetyFunction, name)
    [group] = (
        group
        for group in function.groups
        if not group.card_type and any(each.tag.name == member for each in group.members)
    )
    return f"/functions/{function.id}/groups/{group.id}"
