"""Starting `omjax app`, and driving its page in headless Chromium. A benchmark uses it too."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time

from playwright.sync_api import expect, sync_playwright

BROWSER = os.environ.get("OMJAX_BROWSER") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_PATIENCE_MS = 120_000


@contextlib.contextmanager
def served():
    """The port of a new server."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-m", "omjax.cli", "app", "--no-browser", "--port", str(port)]
        server = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=os.environ | {"XDG_CACHE_HOME": cache})
        try:
            deadline = time.monotonic() + 60
            while not _answers(port):
                assert server.poll() is None and time.monotonic() < deadline, "the server did not start"
                time.sleep(0.2)
            yield port
        finally:
            server.kill()
            server.wait()


def _answers(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def launched():
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=BROWSER, args=_QUIET) as browser:
        yield browser


class Explorer:
    """One visit to the page. It notes every address that the page asks for, and every dialog."""

    def __init__(self, browser, port):
        self.page = page = browser.new_page(viewport={"width": 1600, "height": 1000})
        self.requests, self.dialogs = [], []
        page.set_default_timeout(_PATIENCE_MS)
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("dialog", lambda dialog: (self.dialogs.append(dialog.message), dialog.dismiss()))
        page.goto(f"http://127.0.0.1:{port}")
        expect(self.headline("Availability")).to_contain_text("%")
        self.settle()

    def settle(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.locator("[data-stale=true]")).to_have_count(0)
        expect(self.page.get_by_test_id("stException")).to_have_count(0, timeout=1)

    def headline(self, title):
        return self.page.get_by_test_id("stMetric").filter(has_text=title).get_by_test_id("stMetricValue")

    def field(self, label):
        return (
            self.page.get_by_test_id("stNumberInput")
            .filter(has=self.page.get_by_text(label, exact=True))
            .locator("input")
        )

    def type(self, label, value):
        self.field(label).fill(str(value))
        self.field(label).press("Enter")

    def press(self, text):
        self.settle()
        self.page.locator("button").filter(has=self.page.get_by_text(text, exact=True)).click()

    def choose(self, label, option):
        self.settle()
        self.page.get_by_test_id("stSelectbox").filter(has=self.page.get_by_text(label, exact=True)).locator(
            "input"
        ).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def upload(self, label, path):
        self.settle()
        self.page.get_by_test_id("stFileUploader").filter(has_text=label).locator("input").set_input_files(path)

    def download(self, name, folder):
        expect(self.page.get_by_text(f"Download {name}", exact=True)).to_be_visible()
        with self.page.expect_download() as started:
            self.press(f"Download {name}")
        started.value.save_as(folder / name)
        return folder / name
