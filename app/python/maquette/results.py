"""What a project's methods return. The dictionaries are those that `--json` prints."""
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from ._core import Error


@dataclass(frozen=True, eq=False)
class Node:
    """One use of a part or a subassembly."""

    path: str
    name: str
    number: str
    material: str
    level: int  # Below the start of the walk.
    has_shape: bool
    attributes: dict[str, str]
    matrix: NDArray[np.float64]  # 4 × 4, from the node's frame to the world's, in millimetres.


@dataclass(frozen=True)
class Problem:
    """Findings that have one cause."""

    id: str
    verdict: str  # fault, doubt or intended.
    title: str
    why: str
    suspect: str | None  # The path of the part that is probably wrong.
    status: str
    findings: list[dict[str, Any]]


class Comparison(TypedDict):
    changes: list[dict[str, Any]]
    other_changes: list[dict[str, Any]]
    gained: list[dict[str, Any]]
    worsened: list[dict[str, Any]]
    lost: list[dict[str, Any]]
    problems: list[dict[str, Any]]
    unchecked: list[Any]
    remarks: list[str]


class Motion(TypedDict):
    """The range is proved clear only if `hits` and `undecided` are both empty."""

    reached: float
    continuous: bool
    hits: list[dict[str, Any]]
    undecided: list[dict[str, Any]]
    free_travel: list[dict[str, Any]]
    gaps: list[list[float]]


@dataclass(frozen=True, repr=False)
class Picture:
    """A notebook shows it as it is."""

    png: bytes

    def save(self, file: str | os.PathLike[str]) -> None:
        if Path(file).suffix.lower() != ".png":
            raise Error(f"{file}: the picture is a PNG. Choose a name that ends with .png.")
        Path(file).write_bytes(self.png)

    def _repr_png_(self) -> bytes:
        return self.png
