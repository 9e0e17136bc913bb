#!/usr/bin/env python3
"""Tries whether builds with different geometry kernels agree.

    same_answers.py make PROGRAM FOLDER [MODEL...]   makes projects, and approves their problems
    same_answers.py check PROGRAM FOLDER...          opens what any build has made

`check` requires the same findings, ids and approvals: as a project is, and with its meshes made
again by this kernel. It also changes dimensions and changes them back. Approvals lapse at that, so
the same findings and ids are enough then.
"""
import json
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

DEMOS = ["pump", "gearbox", "wiper"]


def run(program: str, *words: str | Path) -> str:
    outcome = subprocess.run([program, *words], capture_output=True, text=True)
    if outcome.returncode not in (0, 1):
        sys.exit(f"{' '.join(map(str, words))}: {outcome.stderr}")
    return outcome.stdout


def answers_of(program: str, project: Path) -> dict[str, list[Any]]:
    """Each answer begins with its status."""
    report = json.loads(run(program, "problems", project, "--json", "--fresh"))
    answers = {f"problem {one['id']}": [one["status"], one["title"]] for one in report["problems"]}
    for one in report["findings"]:
        answers[f"finding {one['id']}"] = [one["status"], one["kind"], one["a"], one.get("b")]
    return answers | {"unchecked": ["", report["unchecked"]]}


def make(program: str, folder: Path, models: list[str]) -> None:
    folder.mkdir(parents=True)
    for command, source in [("demo", name) for name in DEMOS] + [("import", one) for one in models]:
        project = folder / f"{Path(source).stem}.maq"
        run(program, command, source, "-o", project)
        for problem in json.loads(run(program, "problems", project, "--json"))["problems"]:
            run(program, "review", project, problem["id"], "--status", "approved")
        project.with_suffix(".json").write_text(json.dumps(answers_of(program, project)))


def mesh_again(program: str, project: Path) -> None:
    with closing(sqlite3.connect(project)) as database, database:
        database.execute("UPDATE model SET mesh = x'00' WHERE mesh NOT NULL")


def regenerate(program: str, project: Path) -> None:
    parameters = json.loads(run(program, "params", project, "--json"))["parameters"]
    for one in parameters[:3]:
        name = ".".join(filter(None, [one.get("owner"), one["name"]]))
        if one["unit"] == "mm":
            run(program, "set", project, f"{name}={one['value'] + 0.01}")
            run(program, "set", project, f"{name}={one['expression']}")


def differences_in(program: str, original: Path) -> list[str]:
    expected = json.loads(original.with_suffix(".json").read_text())
    found = []
    for change in (None, mesh_again, regenerate):
        with tempfile.TemporaryDirectory() as scratch:
            project = Path(shutil.copy(original, scratch))
            if change is not None:
                change(program, project)
            answers = answers_of(program, project)
        step = change.__name__ if change is not None else "open"
        first = 1 if change is regenerate else 0
        found += [
            f"{original}, {step}: {key} was {expected.get(key)}, and is {answers.get(key)}"
            for key in sorted(expected | answers)
            if expected.get(key, [])[first:] != answers.get(key, [])[first:]
        ]
    return found


def main(words: list[str]) -> int:
    if len(words) < 3 or words[0] not in ("make", "check"):
        sys.exit(__doc__)
    if words[0] == "make":
        make(words[1], Path(words[2]), words[3:])
        return 0
    projects = [project for folder in words[2:] for project in sorted(Path(folder).glob("*.maq"))]
    differences = [line for project in projects for line in differences_in(words[1], project)]
    print(*differences, f"{len(projects)} projects, {len(differences)} differences.", sep="\n")
    return 0 if projects and not differences else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
