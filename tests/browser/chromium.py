"""Finding a Chromium for the tests. Run as a module, it also tries to install one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
# The address bar's pop-ups cost each window over a second. This list replaces Playwright's own, so it also names
# those of Playwright's that call out, upgrade plain HTTP or delay input.
_FEATURES_OFF = (
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "PreloadTopChromeWebUI", "AimEnabled", "LensOverlay"),
    *("MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PreconnectToSearch", "Translate"),
    *("HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "PaintHolding", "DestroyProfileOnBrowserClose"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "AvoidCorsURLLoaderRestartOnRedirect"),
)
QUIET = [
    *("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"),
    f"--disable-features={','.join(_FEATURES_OFF)}",
]
NO_BROWSER = (
    "NO BROWSER WAS FOUND, SO THE BROWSER TESTS DID NOT RUN. "
    "Install Chromium or Chrome, or name one in PROOFBOOK_CHROMIUM."
)


def find_chromium(playwright):
    if named := os.environ.get("PROOFBOOK_CHROMIUM"):
        return shutil.which(named)
    found = (*map(shutil.which, NAMES), MAC_CHROME, playwright.chromium.executable_path)
    return next((path for path in found if path and Path(path).exists()), None)


def _installers():
    if shutil.which("apt-get") and os.geteuid() == 0:
        yield "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium >/dev/null"
    yield f"'{sys.executable}' -m playwright install chromium --no-shell"


if __name__ == "__main__":
    with sync_playwright() as playwright:
        for installer in _installers():
            if not find_chromium(playwright) and "PROOFBOOK_CHROMIUM" not in os.environ:
                print("Installing a browser for the tests ...", flush=True)
                subprocess.run(
                    installer,
                    shell=True,
                    check=False,
                    env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"},
                )
