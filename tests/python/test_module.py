import contextlib
import io
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np

import maquette

MANUAL = Path(__file__).resolve().parents[2] / "docs/python.md"


class Module(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def pump(self):
        return self.enterContext(maquette.demo("pump", "pump.maq"))

    def test_the_manuals_sweep_runs(self):
        code = re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.S)[1]
        self.assertLessEqual(len(code.splitlines()), 20)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, {})
        self.assertIn("9 mm: 1.0 mm deep", printed.getvalue())
        self.assertIn("The sensor may be 8 mm high.", printed.getvalue())
        self.assertEqual(Path("wiper.png").read_bytes()[1:4], b"PNG")

    def test_a_move_shows_in_the_matrices_and_can_be_undone(self):
        pump = self.pump()
        before = pump.walk("/pump/rotor")
        pump.move("/pump/rotor", by=np.array([-1e-5, 2, 3]), turn=90, axis="z", about=(0, 0, 0))
        turn = np.array([[0, -1, 0, -1e-5], [1, 0, 0, 2], [0, 0, 1, 3], [0, 0, 0, 1]])
        for old, new in zip(before, pump.walk("/pump/rotor"), strict=True):
            np.testing.assert_allclose(new.matrix, turn @ old.matrix, atol=1e-9)
        self.assertEqual([(node.name, node.level, node.has_shape) for node in before[:2]],
                         [("rotor", 0, False), ("shaft", 1, True)])
        self.assertEqual([change["new"] for change in pump.compare()["changes"]], ["/pump/rotor"])
        pump.undo()
        self.assertEqual(pump.compare()["changes"], [])

    def test_a_dimension_clears_a_problem_and_is_saved(self):
        pump = self.pump()
        (doubt,) = [one for one in pump.problems() if one.verdict == "doubt"]
        self.assertEqual(doubt.findings[0]["kind"], "hole_offset")
        self.assertIn("intended", {one.verdict for one in pump.problems(intended=True)})
        pump.set({"cover.stray_hole": "9.2cm"})
        pump.close()
        with maquette.open(Path("pump.maq")) as again:
            self.assertEqual(again.parameters()["cover.stray_hole"], 92)
            self.assertNotIn(doubt.id, [one.id for one in again.problems()])

    def test_a_model_is_read_but_edited_only_as_a_project(self):
        self.pump().run("export", output="pump.step")
        model = maquette.open("pump.step")
        self.assertEqual(sum(node.has_shape for node in model.walk()), 78)
        self.assertRaisesRegex(maquette.Error, "project", model.move, "/pump/guard", by=(1, 0, 0))
        project = maquette.create("own.maq", "pump.step")
        project.move("/pump/guard", by=(1, 0, 0))
        self.assertEqual(len(project.compare("pump.step")["changes"]), 1)

    def test_errors_name_their_cause(self):
        self.assertRaisesRegex(maquette.Error, "gone.step", maquette.open, "gone.step")
        pump = self.pump()
        self.assertRaisesRegex(maquette.Error, "guard", pump.walk, "/pump/gaurd")
        self.assertRaisesRegex(maquette.Error, "--clearance", pump.problems, clerance=1)
        self.assertRaisesRegex(maquette.Error, "--by", pump.move, "/pump/guard", by=(np.nan, 0, 0))
        pump.close()
        self.assertRaisesRegex(maquette.Error, "closed", pump.problems)

    def test_a_switch_that_is_off_stays_off_and_a_node_stands_for_its_path(self):
        pump = self.pump()
        (guard,) = pump.walk("/pump/guard")
        for off in (False, 0, "no", np.False_):
            pump.move(guard, by=(0, 1, 0), with_attached=off)
            self.assertRaisesRegex(maquette.Error, "exists", maquette.demo, "pump", "pump.maq", force=off)
        self.assertEqual([change["new"] for change in pump.compare()["changes"]], [guard.path])
        self.assertIn("--with-attached", pump.run("move", "--help"))

    def test_a_value_that_could_be_misread_is_refused(self):
        pump = self.pump()
        for by in ({3, 1, 2}, b"123", [[1, 2, 3]]):
            self.assertRaises(TypeError, pump.move, "/pump/guard", by=by)
        self.assertRaisesRegex(maquette.Error, "--bogus", pump.move, "/pump/guard", bogus=False)
        self.assertRaisesRegex(maquette.Error, "stray_hole: nan", pump.set, stray_hole=np.nan)
        self.assertRaisesRegex(maquette.Error, "null", maquette.open, "pump.maq\0x")
        self.assertRaisesRegex(maquette.Error, "PNG", pump.picture, (80, 60), output="pump.jpg")
        self.assertEqual(pump.compare()["changes"], [])

    def test_a_part_that_cannot_be_checked_gives_a_warning(self):
        Path("parts.csv").write_text("Level,Name,File\n0,top,\n1,lost,lost.step\n")
        with self.assertWarns(maquette.Notice):
            table = maquette.open("parts.csv")
        with self.assertWarnsRegex(maquette.Notice, "lost"):
            self.assertEqual(table.problems(), [])

    def test_control_c_ends_a_wait_and_leaves_the_project_usable(self):
        pump = self.pump()
        hold = ("import sqlite3; c = sqlite3.connect('pump.maq'); c.execute('BEGIN IMMEDIATE');"
                "print(flush=True); input()")
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with subprocess.Popen([sys.executable, "-c", hold], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as writer:
            writer.stdout.readline()
            threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
            self.assertRaises(KeyboardInterrupt, pump.move, "/pump/guard", by=(1, 0, 0))
            writer.communicate(b"\n")
        self.assertEqual(pump.compare()["changes"], [])
