"""The office in a browser."""

from playwright.sync_api import expect


class OfficePages:
    def __init__(self, browser, url):
        self.browser, self.page, self.url = browser, browser.page, url
        self.main = self.page.locator("main")

    def sign_in(self, username, password):
        self.password = password
        self.page.goto(f"{self.url}/sign-in")
        self.fill({"Username": username, "Password": password})
        self.press("Sign in")
        expect(self.page.get_by_role("button", name="Sign out")).to_be_visible()
        return self

    def fill(self, values):
        for label, value in values.items():
            self.page.get_by_label(label, exact=True).fill(value)

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name, exact=True).click()

    def menu(self, name):
        if (opener := self.page.get_by_role("button", name="Menu")).is_visible():
            opener.click()
        with self.page.expect_navigation():
            self.page.get_by_role("navigation", name="Menu").get_by_role(
                "link", name=name, exact=True
            ).click()

    def follow(self, *names):
        for name in names:
            with self.page.expect_navigation():
                self.main.get_by_role("link", name=name).first.click()

    def open(self, menu, name):
        self.menu(menu)
        self.fill({"Search": name})
        self.press("Show")
        self.follow(name)

    def sees(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(text, use_inner_text=True)

    def tile(self, caption):
        return self.page.locator(".tile", has_text=caption).locator("strong").inner_text()

    def approve(self):
        self.fill({"Your password, to sign": self.password})
        self.press("Approve")
        self.sees(": Approved.")

    def look(self, name):
        self.browser.look(f"office-{name}")

    def enrolment_code(self, name):
        self.menu("Tablets")
        self.follow("Enrol a tablet")
        self.fill({"The tablet's name": name})
        self.press("Make a code")
        return self.main.locator(".code").inner_text()
