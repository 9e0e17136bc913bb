"""Drives a published review in Chromium, headless. The tests and the benchmark share it."""

import os
import shutil
import time
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By

DESKTOP = (1360, 850)
PHONE = (390, 800)


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("The page did not come to the state that was waited for.")
        time.sleep(0.03)
    return result


class Browser:
    def __init__(self, folder, size=DESKTOP, webgl=True):
        self.downloads = Path(folder) / "downloads"
        self.downloads.mkdir(exist_ok=True)
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in [
            "--headless=new",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
            *(["--no-sandbox"] if os.geteuid() == 0 else []),  # Chromium has none for root.
            *(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] if webgl else ["--disable-3d-apis"]),
        ]:
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(self.downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.resize(size)

    def close(self):
        self.driver.quit()

    def resize(self, size):
        self.driver.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": size == PHONE},
        )
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": size == PHONE})

    def open(self, page, address=""):
        self.driver.get("about:blank")
        self.driver.get(Path(page).resolve().as_uri() + address)
        until(lambda: self.all("#tabs button") or self.text("#notice"))
        self.rest()

    def rest(self):
        until(lambda: self.one("#view").get_attribute("data-state") != "moving")

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.one(selector).text

    def press(self, words, within="body"):
        """Clicks the first button that has these words."""
        next(
            one
            for one in self.all(f"{within} button")
            if words in one.text or words == one.get_attribute("aria-label")
        ).click()
        self.rest()

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()
        self.rest()

    def fill(self, **fields):
        for name, value in fields.items():
            field = self.one(f"[name={name.replace('_', '-')}]")
            field.clear()
            field.send_keys(value)

    def slide(self, selector, share):
        self.driver.execute_script(
            "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
            self.one(selector),
            share,
        )
        self.rest()

    def pixel(self, right, down):
        """The place at these shares of the view."""
        box = self.one("#view").rect
        return {"x": box["x"] + right * box["width"], "y": box["y"] + down * box["height"]}

    def mouse(self, kind, place, buttons=1):
        event = {"type": kind, "button": "left", "buttons": buttons, "clickCount": 1, **place}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    def drag(self, *places):
        """Presses at the first place and lets go at the last, so one place is a click."""
        self.mouse("mousePressed", self.pixel(*places[0]))
        for place in places[1:]:
            self.mouse("mouseMoved", self.pixel(*place))
        self.mouse("mouseReleased", self.pixel(*places[-1]), 0)
        self.rest()

    def touch(self, *moments):
        """Each moment is a list with the place of each finger."""
        for at, fingers in enumerate([*moments, []]):
            kind = "touchStart" if at == 0 else "touchMove" if fingers else "touchEnd"
            points = [{**self.pixel(*place), "id": id} for id, place in enumerate(fingers)]
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            time.sleep(0.05)
        self.rest()

    def save_replies(self):
        for old in self.downloads.iterdir():
            old.unlink()
        self.press("Save replies")
        return until(lambda: next(self.downloads.glob("*.json"), None))

    def picture(self):
        """The view as a PNG."""
        return self.one("#view").screenshot_as_png

    def errors(self):
        return [line["message"] for line in self.driver.get_log("browser") if line["level"] == "SEVERE"]
