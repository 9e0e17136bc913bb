#!/usr/bin/env python3
"""Checks that each folder includes and links only the layers before it, and only its own libraries.

    check_layers.py [ROOT]
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each may use those before it.
LAYERS = [
    "modeler/base", "modeler/platform", "modeler/geometry/mesh", "modeler/geometry/faceting",
    "modeler/kernel", "modeler/assembly", "modeler/exchange",
    "modeler/check/fasteners", "modeler/check/interference", "modeler/check/measure",
    "modeler/check/fitup", "modeler/check/problems", "modeler/check/compare",
    "modeler/design/solver", "modeler/design/sketch", "modeler/design/direct",
    "modeler/design/family", "modeler/design/feature", "modeler/design/layout",
    "modeler/design/process", "modeler/motion", "modeler/mechanism", "modeler/remedy",
    "modeler/verify",
    "db", "render", "app/project", "app/report", "app/commands", "app/python", "app/cli", "app/ui",
    "app",
]

# Exceptions to that. The renderer knows no parts or paths, and the project file no features.
ONLY = {
    "render": LAYERS[: LAYERS.index("modeler/geometry/faceting")] + ["render"],
    "db": LAYERS[: LAYERS.index("modeler/check/measure")] + ["db"],
}

# Who may include a library's headers.
OWNERS = {
    r".*\.hxx": ["modeler/kernel", "modeler/exchange", "modeler/design/direct"],
    r"(tiny_obj_loader|zip)\.h|pugixml\.hpp": ["modeler/exchange"],
    r"zlib\.h": ["modeler/exchange", "db", "render"],
    r"muParser\.h|tbb/.*|uchardet.*|xxhash\.h": ["modeler/base"],
    r"(unistd|fcntl|poll|spawn|pwd|dlfcn|link|dirent|sys/.*)\.h|csignal": ["modeler/platform"],
    r"meshoptimizer\.h": ["modeler/geometry/mesh"],
    r"png\.h|turbojpeg\.h": ["render"],
    r"sqlite3\.h|libpq-fe\.h": ["db"],
    r"glad/.*|EGL/.*|GL/.*": ["render"],
    r"nlohmann/.*": ["modeler/exchange", "app/project", "app/report", "app/ui"],
    r"pybind11/.*": ["app/python"],
    r"CLI/.*": ["app/commands"],
    r"imgui.*|GLFW/.*|X11/.*|cmark-gfm.*": ["app/ui"],
    r"fontconfig/.*|ft2build\.h": ["app/ui", "app/report"],
}


def allowed_for(layer: str) -> list[str]:
    return ONLY.get(layer, LAYERS[: LAYERS.index(layer) + 1])


def layer_of(file: Path) -> str | None:
    """The innermost layer whose folder holds the file."""
    return next((folder.as_posix() for folder in file.parents if folder.as_posix() in LAYERS), None)


def include_faults(file: Path, root: Path) -> Iterator[str]:
    name = file.relative_to(root)
    layer = layer_of(name)
    if layer is None:
        yield f"{name}: {name.parent} is in no layer"
        return

    for number, line in enumerate(file.read_text().splitlines(), 1):
        include = re.match(r'\s*#\s*include\s*(["<])([^">]+)', line)
        if not include:
            continue
        header = include[2]
        if include[1] == '"' and layer_of(Path(header)) not in allowed_for(layer):
            yield f"{name}:{number}: {layer} may not use {header}"
        for pattern, owners in OWNERS.items():
            if re.fullmatch(pattern, header) and layer not in owners:
                yield f"{name}:{number}: only {' and '.join(owners)} may include {header}"


def link_faults(file: Path, root: Path) -> Iterator[str]:
    folders = {Path(layer).name: layer for layer in LAYERS}
    for target, rest in re.findall(r"maquette_layer\((\w+)([^)]*)\)", file.read_text()):
        for used in rest.partition("USES")[2].partition("LIBRARIES")[0].split():
            if target not in folders or folders.get(used) not in allowed_for(folders[target]):
                yield f"{file.relative_to(root)}: {target} may not link {used}"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    faults: list[str] = []
    for top in sorted({layer.split("/")[0] for layer in LAYERS}):
        for file in sorted((root / top).rglob("*.[ch]pp")):
            faults += include_faults(file, root)
        for file in (root / top).rglob("CMakeLists.txt"):
            faults += link_faults(file, root)

    print("\n".join(faults) or "The layers are in order.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
