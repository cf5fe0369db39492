"""A tablet on a plant's network: a name that is not localhost, and an authority that is really trusted."""

import ssl

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from playwright.sync_api import Error

from proofbook.serving.authority import Authority
from proofbook.storage.folder import DataFolder
from tests.browser.camera import Camera
from tests.browser.field_app import FieldApp
from tests.browser.https_plant import NAME, TEST_NAMES_ON_LOOPBACK, HttpsPlant, trusting
from tests.browser.office_pages import OfficePages
from tests.support.process import ServerProcess
from tests.support.proxy import Proxy, Reply

PASSWORD, PIN = "a long enough phrase", "2580"


def takes_no_readings(browser, why):
    browser.wait(f'//main[h1="No readings can be taken here"][contains(., "{why}")]')
    return browser.page.locator("main :is(input, button)").count() == 0


def tls_of(authority):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(authority.server.certificate, authority.server.key)
    return context


def new_authority(path, *names):
    authority = Authority(DataFolder(path))
    authority.create(plant_name="IT", names=names)
    authority.renew_if_due()
    return authority


def test_new_plant_goes_from_its_set_up_link_to_a_tablet_that_starts_offline(proofbook, browsers, tmp_path):
    proofbook("init", "--data", tmp_path / "new")
    with HttpsPlant(tmp_path / "new", browsers, tmp_path) as plant:
        office = OfficePages(plant.browser(), plant.url)
        office.page.goto(plant.set_up_link)
        office.fill({"Your name": "Technician", "Username": "first"})
        office.fill({"Password": PASSWORD, "The same again": PASSWORD})
        office.page.locator("main button").click()
        office.menu("Users")
        office.follow("Technician")
        office.page.get_by_label("Technician", exact=True).check()
        office.fill({"PIN for tablets": PIN})
        office.press("Save")
        assert office.page.goto(plant.set_up_link).status == 404

        office.page.goto(f"{plant.url}/tablets")
        camera = Camera(tmp_path)
        office.enrolment_code("Scanned tablet")
        office.look("enrolment-code")
        camera.show_picture(office.main.locator(".qr").last.screenshot())
        fingerprint = office.main.locator("pre").inner_text()

        app = FieldApp(plant.browser(*camera.arguments), plant.url, {"technician": PIN})
        app.browser.open(office.main.locator(".written").inner_text())
        app.page.get_by_text("This browser trusts the server").wait_for()
        app.browser.look("office-tablet-set-up")
        with app.page.expect_download() as download:
            app.page.get_by_role("link", name="Download the plant's certificate").click()
        offered = x509.load_der_x509_certificate(download.value.path().read_bytes())
        assert offered == x509.load_pem_x509_certificate(plant.authority.read_bytes())
        assert offered.fingerprint(hashes.SHA256()) == bytes.fromhex(fingerprint)
        app.page.get_by_role("link", name="Open the field app").click()
        app.tap("Scan a QR code")
        app.sees("Who is testing?", "Scanned tablet")
        app.wait_until_stored()

        typed, code = FieldApp(office.browser, plant.url, {}), office.enrolment_code("Typed tablet")
        for given, answer in (("AAAA-AAAA", "wrong, used or expired"), (code.lower(), "Typed tablet")):
            typed.open().write("Code", given)
            typed.tap("Enrol")
            typed.sees(answer)

    app.browser.quit()
    app.browser.start()
    app.open().unlock().sees("No server")


def test_clicking_past_the_warning_takes_no_readings(https_plant):
    browser = https_plant.untrusting_browser()
    with pytest.raises(Error, match="ERR_CERT_AUTHORITY_INVALID"):
        browser.open(f"{https_plant.url}/tablet")
    browser.page.click("#details-button")
    browser.page.click("#proceed-link")
    browser.page.get_by_text("does not trust the server yet").wait_for()

    browser.open(f"{https_plant.url}/app/")
    assert takes_no_readings(browser, "does not trust the server's certificate")
    browser.look("app-untrusted")


def test_reverse_proxy_serves_tablets_and_its_plain_http_takes_no_readings(data, mill, browsers, tmp_path):
    def tell_of_https(request):
        request.headers |= {"X-Forwarded-Proto": "https", "X-Forwarded-Host": request.headers["Host"]}
        request.headers["Host"] = request.target

    its = new_authority(tmp_path / "it", NAME)
    browser = browsers(TEST_NAMES_ON_LOOPBACK, env=trusting(its.path, tmp_path / "home"))
    with (
        ServerProcess(data, "serve", "--host", "127.0.0.1", "--behind-proxy") as server,
        Proxy(f"http://127.0.0.1:{server.port}", tls_of(its)) as proxy,
    ):
        proxy.fault, url = tell_of_https, f"https://{NAME}:{proxy.server_port}"
        office = OfficePages(browser, url).sign_in("admin", mill.passwords["admin"])
        code = office.enrolment_code("Boiler tablet")
        office.sees(f"{url}/tablet")
        FieldApp(browser, url, mill.pins).enrol(code).unlock().sees("Server reachable")

        browser.open(f"http://{NAME}:{server.port}/app/")
        assert takes_no_readings(browser, "plain HTTP")
        browser.page.get_by_role("link", name="Set up this tablet").click()
        browser.page.get_by_text("The field app needs the https:// address").wait_for()


def test_plants_authority_vouches_for_no_other_name(browsers, tmp_path, monkeypatch):
    authority = new_authority(tmp_path / "plant", NAME)
    browser = browsers(TEST_NAMES_ON_LOOPBACK, env=trusting(authority.path, tmp_path / "home"))

    def visit(name):
        monkeypatch.setattr(Authority, "names", [name])
        authority.server.certificate.unlink()
        authority.renew_if_due()
        with Proxy("", tls_of(authority)) as site:
            site.fault = lambda _request: Reply(b"Trusted")
            return browser.context.new_page().goto(f"https://{name}:{site.server_port}/").text()

    assert visit(NAME) == "Trusted"
    for name in ("payroll.test", "127.0.0.1"):
        with pytest.raises(Error, match="ERR_CERT_"):
            visit(name)
