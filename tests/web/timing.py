"""Prints as JSON how soon a page shows its model, and how fast it orbits. The benchmark runs it."""

import json
import sys
import tempfile
import time

from browser import Browser

ORBIT = """
const done = arguments[0], times = [];
const turn = (time) => {
  times.push(time);
  window.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", shiftKey: true }));
  times.length < 72 ? requestAnimationFrame(turn) : done(36000 / (times[71] - times[35]));
};
requestAnimationFrame(turn);
"""

POSTER = """
const done = arguments[0];
new PerformanceObserver((list) => done(list.getEntries()[0].startTime)).observe({ type: "element", buffered: true });
"""

with tempfile.TemporaryDirectory() as folder:
    browser = Browser(folder)
    try:
        time.sleep(4)  # The browser is running already when a reader opens a page.
        browser.open(sys.argv[1])
        driver = browser.driver
        live = driver.execute_script("return performance.getEntriesByName('live picture')[0].startTime")
        first = driver.execute_async_script(POSTER)
        driver.set_script_timeout(300)
        before = browser.picture()
        frames = driver.execute_async_script(ORBIT)
        browser.drag((0.5, 0.5), (0.6, 0.55))
        has_turned = browser.picture() != before
        browser.press("Parts", "#tabs")
        browser.one(".search").send_keys(sys.argv[2])
        found = int(browser.text(".tree .remark").split()[0])
        print(json.dumps({"first_picture_ms": first, "live_ms": live, "frames_a_second": frames,
                          "has_turned": has_turned,
                          "found": found, "errors": browser.errors()}))
    finally:
        browser.close()
