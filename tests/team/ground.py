"""A private server, and copies of one project on it. MAQUETTE names the program."""

import contextlib
import json
import os
import shlex
import shutil
import sqlite3
import subprocess
import tempfile
import unittest
import uuid
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

PRODUCT = """
params --add t=10 --add w=60
add /top plate
feature /top/plate add boss name=slab at=40,30 length=80 width=w depth=t then
  add hole name=bore at=30,30,10 diameter=8
add /top a --box 10,10,10
add /top b --box 10,10,10
add /top c --box 12,10,10
add /top d --box 14,10,10
move /top/a --by 100,0,0
move /top/b --by 108,0,0
move /top/c --by 300,0,0
move /top/d --by 312,0,0
group /top/a /top/b --name left
group /top/c /top/d --name right
"""

# These are caches, or say how one copy stands with the server.
OWN_TABLES = "model pair_result finding edition checkpoint function_result team outbox conflict unsent_result horizon"


def rows_of(file):
    """All that copies must agree on."""
    with contextlib.closing(sqlite3.connect(file)) as database:
        tables = [name for (name,) in database.execute("SELECT name FROM sqlite_schema WHERE type = 'table'")]
        database.text_factory = bytes
        return {
            name: sorted(database.execute(f'SELECT * FROM "{name}"'), key=repr)
            for name in tables
            if name not in OWN_TABLES.split()
        }


def ask_file(file, sql):
    with contextlib.closing(sqlite3.connect(file)) as database, database:
        return database.execute(sql).fetchall()


class Copy:
    def __init__(self, test, user):
        self.test, self.user, self.file = test, user, test.folder / f"{user}.maq"

    def words(self, line):
        command, *rest = shlex.split(line)
        return [command, self.file, *rest]

    def __call__(self, line, status=0):
        return self.test.maquette(*self.words(line), user=self.user, status=status)

    def ask(self, line, status=0):
        return json.loads(self(line + " --json", status).stdout)

    def refusal(self, line):
        return self(line, 2).stderr

    def node(self, path):
        return next(one for one in self.ask("tree --mass")["occurrences"] if one["path"] == path)

    def place(self, path):
        return self.node(path)["matrix"][3::4]

    def paths(self):
        return [one["path"] for one in self.ask("tree")["occurrences"]]

    def clash(self):
        return next(one for one in self.ask("problems", None)["problems"] if "runs 2 mm" in one["title"])


class Team(unittest.TestCase):
    @classmethod
    def server(cls, verb):
        return subprocess.run([ROOT / "tools/server", verb, cls.home], check=True, stdout=subprocess.PIPE, text=True).stdout

    @classmethod
    def setUpClass(cls):
        cls.home = tempfile.mkdtemp(prefix="maquette-server-")
        cls.addClassCleanup(shutil.rmtree, cls.home)
        settings = dict(shlex.split(line)[1].split("=", 1) for line in cls.server("start").splitlines())
        cls.addClassCleanup(cls.server, "crash")
        cls.address = settings["SERVER"]
        cls.environment = {**os.environ, **settings}

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.name = uuid.uuid4().hex
        self.url = f"{self.address}?sslmode=require&project={self.name}"
        self.ana = Copy(self, "Ana")
        self.maquette("new", "top", "-o", self.ana.file)
        self.ana(f"run {self.write('build.txt', PRODUCT)}")
        self.ana(f"share '{self.url}'")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def start(self, *words, user="Ana"):
        return subprocess.Popen(
            [os.environ["MAQUETTE"], *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env={**self.environment, "MAQUETTE_USER": user},
        )

    def maquette(self, *words, user="Ana", status=0):
        """With a status of None, 0 and 1 are both taken."""
        process = self.start(*words, user=user)
        out, err = process.communicate(timeout=300)
        self.assertIn(process.returncode, [0, 1] if status is None else [status], f"{words}\n{out}{err}")
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    def clone(self, user, *flags, url=None):
        copy = Copy(self, user)
        self.maquette("clone", url or self.url, "-o", copy.file, *flags, user=user)
        return copy

    def sql(self, text, login="admin", check=True):
        done = subprocess.run(
            ["psql", "-XAtq", "-v", "ON_ERROR_STOP=1", self.address.replace("admin", login)],
            input=text,
            capture_output=True,
            text=True,
            env=self.environment,
        )
        self.assertTrue(done.returncode == 0 or not check, done.stderr)
        return (done.stdout + done.stderr).strip()

    def project_id(self):
        return self.sql(f"SELECT id FROM maquette.project WHERE name = '{self.name}'")

    def member(self, role):
        """Makes a login with that role, and returns its name."""
        login = f"{role}{self.name[:8]}"
        self.sql(f"CREATE ROLE {login} LOGIN PASSWORD 'secret'")
        with open(self.environment["PGPASSFILE"], "a") as passwords:
            passwords.write(f"*:*:*:{login}:secret\n")
        if role != "none":
            self.ana(f"team {login} --role {role}")
        return login

    def sync_all(self, *copies):
        for copy in [*copies, *copies[:-1]]:
            copy("sync", None)
        for copy in copies[1:]:
            self.assertEqual(rows_of(copy.file), rows_of(copies[0].file))
