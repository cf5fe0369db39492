"""Every route, with every role and with none."""

import re

from proofbook.web.access import ROLES, rule_of

PUBLIC = {
    *(
        "/static/<path:filename>",
        "/healthz",
        "/sign-in",
        "/language",
        "/set-up/<token>",
        "/certificate/<certificate_id>",
    ),
    *("/app/", "/app/<path:name>", "/tablet", "/tablet/trust-check.js", "/tablet/proofbook-authority.crt"),
    *("/api/v1/openapi.json", "/api/v1/hello", "/api/v1/enrol"),
}
OWN_ACCOUNT = {"/account", "/sign-out"}


def routes(mill):
    rules = sorted(mill.app.url_map.iter_rules(), key=lambda rule: rule.rule == "/sign-out")
    return [(rule, method) for rule in rules for method in sorted(rule.methods - {"HEAD", "OPTIONS"})]


def status(office, rule, method, **options):
    path = re.sub(r"<(?:any\((\w+))?[^>]*>", lambda found: found[1] or "0", rule.rule)
    return office.request(method, path, allow_redirects=False, **options).status


def test_every_route_declares_a_rule_and_few_are_public(mill):
    rules = {rule.rule: rule_of(rule.endpoint) for rule, _method in routes(mill)}
    assert None not in rules.values()
    assert {path for path, rule in rules.items() if rule == "public"} == PUBLIC


def test_route_that_declares_nothing_is_refused(mill):
    mill.app.add_url_rule("/forgotten", "forgotten", lambda: "secret")
    assert mill.office("admin").get("/forgotten").status == 403


def test_nobody_and_a_tablet_get_no_further_than_signing_in(mill):
    office, token = mill.office(), {"Authorization": f"Bearer {mill.tablet.token}"}
    for rule, method in routes(mill):
        if rule.rule.startswith("/api/") and rule.rule not in PUBLIC:
            assert status(office, rule, method) == 401, rule
            assert status(office, rule, method, headers={"Authorization": "Bearer guess"}) == 401, rule
        elif rule.rule not in PUBLIC:
            assert status(office, rule, method, headers=token) == 302, rule


def test_each_role_gets_what_the_route_declares(mill):
    for role in ROLES:
        office = mill.office("supervisor2" if role == "supervisor" else role)
        # With no period, each role would start a bundle of the whole plant.
        period = {"first_day": "2000-01-01", "last_day": "2000-01-02"}
        fields = {"csrf_token": office.get("/account").value("csrf_token"), **period}
        for rule, method in routes(mill):
            if rule.rule in PUBLIC:
                continue
            declared, got = rule_of(rule.endpoint), status(office, rule, method, data=fields)
            assert got < 500, (role, rule)
            assert (got in (401, 403)) == (declared == "tablet" or role not in declared), (role, rule)
            # An inspector may have a protocol or a bundle made, which changes no evidence.
            may_not = role == "technician" or (
                role == "inspector" and method != "GET" and not rule.rule.startswith("/handover")
            )
            assert got in (401, 403) or not may_not or rule.rule in OWN_ACCOUNT, (role, rule)


def test_post_without_its_token_is_refused(mill):
    record, office = mill.test("M-1701"), mill.office("supervisor")
    fields = {"decision": "rejected", "decisions_seen": 0, "reason": "Forged"}
    assert office.request("POST", f"/records/{record.id}", data=fields).status == 400
    assert record.state == "pending"
