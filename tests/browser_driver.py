"""A real server on loopback and a real Chromium that can reach nothing else. The benchmarks use it too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
FLAGS += ["--disable-gpu"]  # where there is none, emulating one is slower than plain software drawing
FLAGS += ["--no-first-run", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
FLAGS += ["--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI"]  # never shown
LAUNCH = {"executable_path": shutil.which("chromium"), "args": FLAGS}
# On a deep link Streamlit's own client probes two addresses for its server, and the wrong one answers 404.
STREAMLITS_PROBES = ("/_stcore/health", "/_stcore/host-config")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(port=None, **environment):
    """`stratviz app` in an empty folder. Yields its address and its process."""
    port = port or free_port()
    command = [sys.executable, "-m", "stratviz", "app", "--no-browser", "--host", "127.0.0.1", "--port", str(port)]
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"STRATVIZ_ROOMS": os.path.join(folder, "rooms.sqlite")} | environment
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
        try:
            while process.poll() is None:
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}", process
        finally:
            process.kill()
            process.wait()


def launch(playwright):
    return playwright.chromium.launch(**LAUNCH)


class Tab:
    """A new browser profile with one page. `faults` collects console errors and outside requests."""

    def __init__(self, browser, address, **options):
        self.address, self.faults = address, []
        self.context = browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | options)
        self.context.set_default_timeout(90_000)
        self.page = page = self.context.new_page()
        own = (address, "blob:", "data:", "file:")
        page.on("request", lambda request: request.url.startswith(own) or self.faults.append(request.url))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("console", self._heard)

    def _heard(self, message):
        if message.type == "error" and not message.location.get("url", "").endswith(STREAMLITS_PROBES):
            self.faults.append(message.text)

    def open(self, path=""):
        self.page.goto(path if "://" in path else f"{self.address}/{path}")
        return self.settle()

    def settle(self):
        """Wait until the page has been at rest for a moment, in frames too: a stalled page is not resting."""
        self.page.wait_for_selector(".st-key-sv-menu")
        self.page.evaluate("window.rest = null")
        self.page.wait_for_function(
            """() => {
              const busy = !document.querySelector("[data-test-script-state=notRunning]")
                || document.querySelector("[data-testid=stSkeleton], [data-testid=stFileChipIconSpinner]")
                || [...document.querySelectorAll("[class*=st-key-view-]")].some(view => !view.querySelector("canvas"));
              if (busy || !window.rest) window.rest = { since: performance.now(), frames: 0 };
              return ++rest.frames > 20 && performance.now() - rest.since > 500;
            }"""
        )
        return self

    def press(self, name):
        self.page.get_by_role("button", name=name).or_(self.page.get_by_role("radio", name=name)).first.click()
        return self.settle()

    def go(self, name):
        self.page.locator(".st-key-sv-menu").get_by_role("link", name=name).click()
        return self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def drag(self, label, share):
        """Move a slider to this share of its length. It does not wait for the answer."""
        slider = self.page.get_by_test_id("stSlider").filter(has_text=label)
        thumb = slider.get_by_role("slider").locator("xpath=../..")
        start, track = thumb.bounding_box(), thumb.locator("xpath=..").bounding_box()
        y = start["y"] + start["height"] / 2
        self.page.mouse.move(start["x"] + start["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + share * track["width"], y)
        self.page.mouse.up()
        return self

    def upload(self, name, data):
        self.page.locator("input[type=file]").first.set_input_files({"name": name, "mimeType": "", "buffer": data})
        self.page.get_by_text(name).first.wait_for()
        return self.settle()

    def download(self, name, folder):
        with self.page.expect_download() as coming:
            self.page.get_by_role("button", name=name).first.click()
        coming.value.save_as(path := folder / coming.value.suggested_filename)
        return path

    def view(self, expression):
        """The value of a script about the page's first network view, which it knows as `view`."""
        self.page.wait_for_selector(".sv-view canvas")
        return self.page.evaluate(
            f"(() => {{ const {{view}} = document.querySelector('.sv-view'); return {expression} }})()"
        )

    def find(self, name):
        self.page.get_by_label("Find a node by name").first.clear()
        self.page.keyboard.type(name)
        self.page.keyboard.press("Enter")
        return self.settle()

    def click_node(self, node):
        point = self.view(f"view.panels[0].pointOf({node})")
        self.page.mouse.click(point["x"], point["y"])

    def answered(self):
        self.page.wait_for_function("!document.querySelector('.sv-view').view.pending.length")
        return self.settle()

    def bars(self, key):
        rows = self.page.locator(f".sv-bars[data-key={key}] tr")
        rows.first.wait_for()
        return rows.evaluate_all(
            "rows => Object.fromEntries(rows.map(({ dataset }) => [dataset.name, +dataset.value]))"
        )

    @property
    def text(self):
        return self.page.locator("body").inner_text()
