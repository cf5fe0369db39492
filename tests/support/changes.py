"""Forms as a browser would send them, and the second person's part."""

from urllib.parse import urlsplit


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
