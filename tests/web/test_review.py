"""The published review, in a real browser. MAQUETTE names the program."""

import base64
import io
import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

from browser import DESKTOP, PHONE, Browser, until
from PIL import Image
from selenium.webdriver.common.keys import Keys

HOSTILE = "<img src=x onerror=alert(1)>'\"&amp;"

# A block runs 2 mm into a stop. A closed case hides a core.
PRODUCT = f"""
add /top base --box 100,60,5
move /top/base --by 0,0,-5
add /top block --box 32,60,20
add /top stop --box 20,60,20
move /top/stop --by 30,0,0
edit /top/stop --set Supplier=Acme
add /top case --box 40,40,20
add /top core --box 10,10,10
move /top/case --by 60,10,0
move /top/core --by 75,25,5
group /top/case /top/core --name drive
edit /top/base --set {shlex.quote("Finish=" + HOSTILE)}
"""


def is_orange(red, green, blue):
    return red > 130 and 0.4 * red < green < 0.7 * red and blue < 60


def is_overlap(red, green, blue):
    return red > 190 and green < 25 and 25 < blue < 70


def is_green(red, green, blue):
    return green > red + 50 and green > blue + 20


class Review(unittest.TestCase):
    webgl = True

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.project = self.folder / "p.maq"
        self.page = self.folder / "review.html"
        self.maquette("new", "top", "-o", self.project)
        (self.folder / "build.txt").write_text(PRODUCT)
        self.edit(f"run {self.folder / 'build.txt'}")
        self.browser = Browser(self.folder)
        self.addCleanup(lambda: self.browser.close())

    def maquette(self, *words):
        done = subprocess.run([os.environ["MAQUETTE"], *words], capture_output=True, text=True)
        self.assertLess(done.returncode, 2, done.stderr)
        return done.stdout

    def edit(self, line):
        command, *rest = shlex.split(line)
        return self.maquette(command, self.project, *rest)

    def publish(self, flags=""):
        self.edit(f"publish -o {self.page} {flags}")
        self.browser.open(self.page)

    def problem(self, words):
        return next(one for one in json.loads(self.edit("problems --json"))["problems"] if words in one["title"])

    def pixels(self, passes):
        picture = Image.open(io.BytesIO(self.browser.picture())).convert("RGB")
        return sum(count for count, colour in picture.getcolors(1 << 24) if passes(*colour))

    def payload(self):
        text = re.search(r'id="payload"[^>]*>([^<]*)<', self.page.read_text()).group(1)
        everything = zlib.decompress(base64.b64decode(text))
        return json.loads(everything[4 : 4 + int.from_bytes(everything[:4], "little")])


class Answering(Review):
    def test_the_whole_round(self):
        browser = self.browser
        self.publish()
        browser.press("runs 2 mm into")
        browser.fill(comment=HOSTILE, your_name="Ana <b>", owner="Kim")
        browser.press("Approved")
        browser.press("Add the answer")

        browser.keys(Keys.ESCAPE, "j")
        browser.drag((0.5, 0.5))
        browser.fill(title="Sharp edge", comment="Deburr it")
        browser.press("Add the problem")

        browser.open(self.page)
        self.assertIn("2", browser.text("#save"))
        replies = browser.save_replies()
        self.assertIn("Take in 2 replies from 'Ana <b>'", self.maquette("replies", self.project, replies))

        clash = self.problem("runs 2 mm into")
        self.assertEqual((clash["status"], clash["assignee"], clash["decided_by"]), ("approved", "Kim", "Ana <b>"))
        self.assertEqual(clash["comments"][0]["text"], HOSTILE)
        raised = self.problem("Sharp edge")
        self.assertEqual(raised["suspect"], "/top/drive/case")
        self.assertAlmostEqual(raised["point"][1], 10, delta=0.05)

        # The next page has the answers in its threads, as text, and does not offer them again.
        self.publish()
        self.assertFalse(browser.one("#save").is_enabled())
        browser.press("runs 2 mm into")
        self.assertIn(HOSTILE, browser.text(".comment"))
        self.assertEqual(browser.all("#panel img"), [])
        self.assertEqual(browser.errors(), [])

    def test_an_answer_needs_a_name(self):
        self.publish()
        self.browser.keys(Keys.DOWN)
        self.browser.fill(comment="No")
        self.browser.press("Add the answer")
        self.assertIn("Give your name", self.browser.text("form .warning"))
        self.assertFalse(self.browser.one("#save").is_enabled())

    def test_what_was_typed_is_kept_and_is_not_left_out_of_the_file(self):
        browser = self.browser
        self.publish()
        browser.keys(Keys.DOWN)
        browser.fill(comment="First", your_name="Ana")
        browser.press("Add the answer")
        browser.fill(comment="Second")
        browser.press("Next problem")
        browser.press("Save replies")
        self.assertIn("not been added", browser.text("#notice"))
        browser.press("Add the answer")
        saved = json.loads(browser.save_replies().read_text())
        self.assertEqual([reply["text"] for reply in saved["replies"]], ["First", "Second"])

    def test_a_pin_in_a_subassembly_finds_its_part(self):
        self.publish("--within /top/drive")
        self.browser.keys("j")
        self.browser.drag((0.5, 0.5))
        self.browser.fill(title="Dent", your_name="Ana")
        self.browser.press("Add the problem")
        self.maquette("replies", self.project, self.browser.save_replies())
        self.assertEqual(self.problem("Dent")["suspect"], "/top/drive/case")

    def test_without_webgl_a_problem_has_a_picture(self):
        self.browser.close()
        self.browser = Browser(self.folder, webgl=False)
        self.publish()
        self.browser.press("runs 2 mm into")
        until(lambda: self.browser.one("#panel img").get_property("naturalWidth") == 480)
        self.assertIn("cannot draw in 3D", self.browser.text("#hint"))


class Looking(Review):
    def test_an_address_opens_a_problem_in_section(self):
        self.publish()
        self.assertEqual(self.pixels(is_overlap), 0)
        self.browser.open(self.page, "#" + self.problem("runs 2 mm into")["id"][:6])
        self.assertIn("runs 2 mm into", self.browser.text("#panel h2"))
        self.assertGreater(self.pixels(is_orange), 5000)
        self.assertGreater(self.pixels(is_overlap), 1000)
        self.browser.open(self.page, "#0123")
        self.assertIn("no problem 0123", self.browser.text("#notice"))

    def test_the_tools(self):
        browser = self.browser
        self.publish()
        home = browser.picture()
        browser.drag((0.5, 0.5))
        name = browser.text("#chosen")
        browser.keys("h")
        browser.drag((0.5, 0.5))
        self.assertNotIn(browser.text("#chosen"), [name, ""])
        for key in "ixe":
            before = browser.picture()
            browser.keys(key)
            self.assertNotEqual(browser.picture(), before, key)
        browser.press("Show all")
        browser.drag((0.5, 0.5), (0.6, 0.5))
        self.assertNotEqual(browser.picture(), home)

        browser.press("Parts", "#tabs")
        browser.one(".search").send_keys("acme")
        self.assertEqual([one.text for one in browser.all(".tree .name")], ["stop"])
        self.assertEqual(browser.errors(), [])

    def test_a_measurement_says_that_it_is_approximate(self):
        browser = self.browser
        self.publish()
        browser.press("Measure")
        # Each click is a few pixels from a corner of the case's top.
        browser.drag((0.748, 0.497))
        browser.drag((0.880, 0.375))
        self.assertIn("≈ 40.0 mm (X 0.0, Y 40.0, Z 0.0). It is approximate", browser.text("#hint"))

    def test_on_a_phone(self):
        browser = self.browser
        browser.resize(PHONE)
        self.publish()
        self.assertLessEqual(browser.driver.execute_script("return document.body.scrollWidth"), PHONE[0])
        self.assertGreater(browser.one("aside").rect["y"], browser.one("#view").rect["height"])
        before = browser.picture()
        browser.touch([(0.5, 0.5)], [(0.6, 0.5)], [(0.7, 0.5)])
        turned = browser.picture()
        self.assertNotEqual(turned, before)
        browser.touch([(0.4, 0.6), (0.6, 0.6)], [(0.3, 0.6), (0.7, 0.6)], [(0.2, 0.6), (0.8, 0.6)])
        self.assertNotEqual(browser.picture(), turned)
        browser.resize(DESKTOP)


class Tabs(Review):
    def test_a_saved_view_has_its_markup(self):
        self.edit("view Cut --section y=30")
        self.edit(f"markup note {shlex.quote(HOSTILE)} --on /top/stop --at 40,40,20")
        self.publish()
        self.browser.press("Views", "#tabs")
        self.browser.press("Cut", "#panel")
        self.assertEqual(self.browser.text("#marks .label"), HOSTILE)
        self.assertGreater(len(self.payload()["views"][0]["shot"]["sections"]), 0)

    def test_a_comparison_has_a_slider(self):
        browser = self.browser
        self.edit("baseline first")
        self.edit("add /top lid --box 50,60,4")
        self.edit("move /top/lid --by 0,0,20")
        self.publish("--compare-with @first")
        browser.press("Changes", "#tabs")
        self.assertIn("1 added", browser.text("#panel"))
        browser.press("Slider")
        browser.slide("#hint input", 0)
        self.assertGreater(self.pixels(is_green), 5000)
        browser.slide("#hint input", 1)
        self.assertLess(self.pixels(is_green), 200)

    def test_a_study_plays(self):
        browser = self.browser
        self.maquette("demo", "wiper", "-o", self.project, "--force")
        self.edit("motion --drive /wiper/crank --ground /wiper/frame --axis z --to 360 --save Wipe")
        self.publish()
        browser.press("Motion", "#tabs")
        before = browser.picture()
        browser.slide(".player input", 0.25)
        self.assertEqual(browser.text(".player output"), "90°")
        self.assertNotEqual(browser.picture(), before)
        browser.one(".player button").click()
        until(lambda: browser.text(".player output") != "90°")
        self.assertEqual(browser.errors(), [])


class Leaving(Review):
    def test_the_page_asks_for_nothing_and_may_not(self):
        self.publish()
        self.browser.keys(Keys.DOWN)
        events = [json.loads(line["message"])["message"] for line in self.browser.driver.get_log("performance")]
        asked = [one["params"]["request"]["url"] for one in events if one["method"] == "Network.requestWillBeSent"]
        self.assertEqual([url for url in asked if not url.startswith(("data:", "blob:"))], [self.page.as_uri()])

        refusal = self.browser.driver.execute_async_script(
            """document.addEventListener("securitypolicyviolation", (event) => arguments[0](event.violatedDirective));
               fetch("data:,").catch(() => {});"""
        )
        self.assertEqual(refusal, "connect-src")

    def test_a_subassembly_leaves_alone(self):
        self.publish("--within /top/drive")
        payload = self.payload()
        self.assertEqual(len(payload["shapes"]), 2)
        for secret in ["stop", "block", "Acme", '"top"']:
            self.assertNotIn(secret, json.dumps(payload))
        self.assertEqual(len(payload["problems"]), 1)
        self.assertIn("1 open problem with parts that this page does not hold", self.browser.text("#panel"))

    def test_a_skin_has_no_inside_and_no_attributes(self):
        self.publish("--skin")
        payload = self.payload()
        for secret in ["core", "drive", "Acme"]:
            self.assertNotIn(secret, json.dumps(payload))
        nodes = {node.get("name"): node for node in payload["scenes"][0]["nodes"]}
        # The case stands on the base, so its floor is hidden.
        self.assertEqual(payload["shapes"][nodes["case"]["shape"]]["levels"][0]["triangles"], 10)
        self.browser.drag((0.5, 0.5))
        self.assertIn(self.browser.text("#chosen"), nodes)

    def test_coarse_meshes_have_fewer_triangles(self):
        self.edit("add /top roller --cylinder 80,40")
        counts = []
        for flag in ["", "--coarse"]:
            self.publish(flag)
            counts.append(sum(shape["levels"][0]["triangles"] for shape in self.payload()["shapes"]))
        self.assertLess(counts[1], 0.7 * counts[0])

    def test_a_page_that_was_cut_short_says_so(self):
        self.publish()
        text = self.page.read_text()
        end = text.index("</script>")
        self.page.write_text(text[: end - 400] + text[end:])
        self.browser.open(self.page)
        self.assertIn("cannot be read", self.browser.text("#notice"))
