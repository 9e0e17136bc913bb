"""Maquette's projects, for scripts and notebooks. Lengths are millimetres, and angles degrees.

Each keyword that a method does not name is a flag of the command behind it: `with_attached=True`
is `--with-attached`, `about=(0, 0, 5)` is `--about 0,0,5`, and `from_="top"` is `--from top`.
"""
import json
import math
import numbers
import os
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from pathlib import Path
from typing import Any, cast

import numpy as np

from . import _core
from ._core import Error
from .results import Comparison, Motion, Node, Picture, Problem

__all__ = [
    "Comparison", "Error", "Motion", "Node", "Notice", "Picture", "Problem", "Project",
    "create", "demo", "open",
]
__version__ = _core.version

File = str | os.PathLike[str]


class Notice(UserWarning):
    """What the command line would print as a note, such as a part that could not be checked."""


def _warn(text: str) -> None:
    warnings.warn(text, Notice, stacklevel=4)


def _show_progress(stage: str, fraction: float | None) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        share = "" if fraction is None else f" {fraction:.0%}"
        # The next output overwrites the line.
        print(f"\033[K{stage} ...{share}", end="\r", file=sys.stderr, flush=True)


def _word_of(value: object) -> str:
    if isinstance(value, Node):
        return value.path
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if not isinstance(value, (numbers.Real, Decimal)):
        raise TypeError(f"{value!r} is no text, number, file or node.")
    return str(value)


def _words_of_flag(name: str, value: object) -> list[str]:
    flag = "-o" if name == "output" else "--" + name.rstrip("_").replace("_", "-")
    if value is None:
        return []
    if isinstance(value, (bool, np.bool_)):
        return [flag if value else f"{flag}=no"]
    if isinstance(value, (str, bytes, Mapping)) or not isinstance(value, Iterable):
        return [flag, _word_of(value)] if flag == "-o" else [f"{flag}={_word_of(value)}"]
    items = list(value)
    words = [_word_of(item) for item in items]
    if all(isinstance(item, (str, Node)) for item in items):
        return [flag, *words]
    if isinstance(value, Set):
        raise TypeError(f"{name}: a set has no order. Give a tuple.")
    return [f"{flag}={','.join(words)}"]


def _words_of(words: Iterable[object], flags: Mapping[str, object]) -> list[bytes]:
    line = [_word_of(word) for word in words]
    for name, value in flags.items():
        line += _words_of_flag(name, value)
    if any("\0" in word for word in line):
        raise Error("A name or a value contains a null character.")
    return [os.fsencode(word) for word in line]


def _assignment_of(name: str, value: float | str) -> str:
    if not isinstance(value, str) and (isinstance(value, bool) or not math.isfinite(value)):
        raise Error(f"{name}: {value} is no value for a parameter.")
    return f"{name}={value}"


class Project:
    """An open project, or another file that can be looked at but not edited.

    Each edit is saved at once, and is one step of the history, as in the window.
    """

    def __init__(self, file: File, **flags: object) -> None:
        session = _core.Session(_warn, _show_progress)
        session.open(_words_of([os.path.abspath(file)], flags))
        self._session: _core.Session | None = session

    def __enter__(self) -> "Project":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._session is not None:
            self._session.close()
        self._session = None

    def _live(self) -> _core.Session:
        if self._session is None:
            raise Error("The project is closed.")
        return self._session

    def run(self, command: str, *words: object, **flags: object) -> str:
        """Runs any command without its FILE, and returns what it prints."""
        return self._live().run(command, _words_of(words, flags)).decode(errors="replace")

    def query(self, command: str, *words: object, **flags: object) -> Any:
        """Runs a command that has `--json`, and returns that document."""
        return json.loads(self.run(command, *words, json=True, **flags))

    def walk(self, path: str | Node = "") -> list[Node]:
        """The node at `path`, or else the root, and all under it. Parents precede their children."""
        rows, values = self._live().walk(_word_of(path))
        matrices = np.frombuffer(values, np.float64).reshape(-1, 4, 4)
        return [Node(*row, matrix) for row, matrix in zip(rows, matrices)]

    def problems(self, intended: bool = False, **flags: object) -> list[Problem]:
        """The faults and doubts, the worst first, whatever their status.

        Parts that could not be checked give a `Notice`, since they may hide a clash.
        """
        report = self.query("problems", **flags)
        if report["unchecked"]:
            _warn(f"Not all parts could be checked: {report['unchecked'][:3]}")
        findings = {finding["id"]: finding for finding in report["findings"]}
        return [
            Problem(one["id"], one["verdict"], one["title"], one["why"], one.get("suspect"),
                    one["status"], [findings[id] for id in one["findings"] if id in findings])
            for one in report["problems"] if intended or one["verdict"] != "intended"
        ]

    def move(self, *paths: str | Node, by: Iterable[float] | None = None, **flags: object) -> None:
        self.run("move", *paths, by=by, **flags)

    def parameters(self) -> dict[str, float]:
        """The values, each under `OWNER.NAME`, or under its bare name if it has no owner."""
        return {
            ".".join(filter(None, [one.get("owner"), one["name"]])): one["value"]
            for one in self.query("params")["parameters"]
        }

    def set(self, values: Mapping[str, float | str] | None = None, /, **more: float | str) -> None:
        """Changes parameters together. A text is an expression, and may have a unit."""
        self.run("set", *(_assignment_of(*item) for item in {**(values or {}), **more}.items()))

    def undo(self) -> None:
        self.run("undo")

    def redo(self) -> None:
        self.run("redo")

    def compare(self, old: File = "@source", **flags: object) -> Comparison:
        """What has changed since another file, a step (`@12`), a baseline (`@NAME`) or the source."""
        return cast(Comparison, self.query("compare", os.fspath(old), **flags))

    def motion(self, **flags: object) -> Motion:
        """Proves a saved `study`, or the range of a `drive` against its `ground` up `to` a value."""
        return cast(Motion, self.query("motion", **flags))

    def picture(self, size: tuple[int, int] = (1600, 900), output: File | None = None,
                **flags: object) -> Picture:
        """Draws the product, and also saves that as `output` if it is given."""
        width, height = size
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "picture.png"
            self.run("render", output=file, size=f"{width}x{height}", **flags)
            picture = Picture(file.read_bytes())
        if output is not None:
            picture.save(output)
        return picture


def open(file: File, **flags: object) -> Project:
    """Opens a project, or any file that `maquette import` reads."""
    return Project(file, **flags)


def _make(command: str, words: Iterable[str], file: File, flags: Mapping[str, object]) -> Project:
    line = _words_of(words, {"output": os.path.abspath(file), **flags})
    _core.Session(_warn, _show_progress).run(command, line)
    return Project(file)


def create(file: File, *sources: File, **flags: object) -> Project:
    """Makes a project from models, or an empty one."""
    models = [os.path.abspath(source) for source in sources]
    return _make("import" if models else "new", models, file, flags)


def demo(name: str, file: File, **flags: object) -> Project:
    """Makes a project from one of the demos, such as `pump` or `wiper`."""
    return _make("demo", [name], file, flags)
