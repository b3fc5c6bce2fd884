"""Drives the panel in headless Chromium, by the words that a user sees."""

import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from driving import eventually

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync", "--window-size=1400,1000"]


class Browser:
    def __init__(self, downloads):
        self.downloads = downloads
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium has no sandbox for root, and will not start without being told so.
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.run = self.driver.execute_script

    def text(self, selector="body"):
        """Of all that match. They are read in one go, since the page changes under any slower look."""
        return self.run("return [...document.querySelectorAll(arguments[0])].map(each => each.innerText ?? "
                        "each.textContent).join('\\n')", selector)

    def wait_for(self, words, selector="body"):
        try:
            eventually(lambda: words in self.text(selector))
        except AssertionError:
            raise AssertionError(f"{selector} never showed {words!r}:\n{self.text()}") from None

    def number(self, selector):
        """What a value shows, without its unit, once it has come."""
        return float(eventually(lambda: [word for word in self.text(selector).split()[:1] if word != "…"])[0])

    def act(self, by, selector, action):
        def attempt():
            try:
                return any(action(each) or True for each in self.driver.find_elements(by, selector) if each.is_enabled())
            except StaleElementReferenceException:
                return False
        eventually(attempt)

    def click(self, selector):
        self.act(By.CSS_SELECTOR, selector, lambda element: element.click())

    def type(self, selector, *keys):
        self.act(By.CSS_SELECTOR, selector, lambda element: element.send_keys(*keys))

    def press(self, words, within=""):
        """The first button or link with these words that is enabled."""
        path = f"{within}//*[self::button or self::a][normalize-space()='{words}' or @aria-label='{words}']"
        self.act(By.XPATH, path, lambda element: element.click())

    def give_login(self, user, password):
        self.type("input[name=user]", Keys.CONTROL, "a", Keys.NULL, user)
        self.type("input[name=password]", password, Keys.ENTER)

    def enter(self, point, value):
        self.click(f"button[data-point='{point}']")
        self.type("input[name=value]", str(value), Keys.ENTER)

    def confirm(self):
        self.press("Confirm", "//dialog")
        eventually(lambda: not self.text("dialog") or self.text("dialog .problem"))
        assert not self.text("dialog")

    def export(self):
        self.press("Export CSV")
        path = eventually(lambda: next((each for each in self.downloads.glob("*.csv") if each.stat().st_size), None))
        text = path.read_text()
        path.unlink()
        return text

    def faults(self):
        """Exceptions and breaches of the page's security policy, since the last call. Failed requests are no fault."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["source"] != "network"]
