import os
import subprocess
import tempfile
import unittest
from pathlib import Path

RUN = Path(__file__).resolve().parents[2] / "tools/run"


class OnAnotherDistribution(unittest.TestCase):
    def test_it_explains_the_route_through_conda(self):
        with tempfile.TemporaryDirectory() as folder:
            release, query = Path(folder, "os-release"), Path(folder, "dpkg-query")
            release.write_text("ID=fedora\nVERSION_ID=42\n")
            query.write_text("#!/bin/sh\nexit 127\n")
            query.chmod(0o755)
            settings = {"PATH": f"{folder}:{os.environ['PATH']}", "MAQUETTE_OS_RELEASE": release}
            outcome = subprocess.run([RUN], env=settings, capture_output=True, text=True)
        self.assertEqual(outcome.returncode, 2)
        self.assertIn("fedora 42", outcome.stderr)
        self.assertIn("packaging/environment.yml", outcome.stderr)
