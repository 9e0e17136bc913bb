#!/usr/bin/env python3
"""Makes the portable archive and the Python wheel from a finished build on Debian.

    portable.py BUILD_FOLDER OUTPUT_FOLDER

Both carry all their libraries, apart from those that come with the system or the graphics driver.
"""
import base64
import hashlib
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The driver is loaded into our process, and would fail with older copies of what it needs.
OF_THE_MACHINE = re.compile(
    r"(ld-linux.*|lib(c|m|dl|rt|pthread|resolv|stdc\+\+|gcc_s|z|zstd|lzma|ffi|expat"
    r"|EGL|GL|GLX|GLdispatch|OpenGL|X11|Xext|xcb.*))\.so\b"
)
FONTS = {
    "fonts-inter": ["Inter-Regular.otf", "Inter-Medium.otf", "Inter-SemiBold.otf"],
    "fonts-dejavu-core": ["DejaVuSans.ttf", "DejaVuSansMono.ttf"],
    "fonts-materialdesignicons-webfont": ["materialdesignicons-webfont.ttf"],
}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def libraries_of(*binaries: Path) -> dict[str, Path]:
    """All that they need and that is not the machine's, by the names that they ask for."""
    found: dict[str, Path] = {}
    waiting = list(binaries)
    for binary in waiting:
        places = dict(re.findall(r"(\S+) => (/\S+)", output_of("ldd", binary)))
        for name in re.findall(r"NEEDED +(\S+)", output_of("objdump", "-p", binary)):
            if name not in found and not OF_THE_MACHINE.match(name):
                found[name] = Path(places[name]).resolve()
                waiting.append(found[name])
    return found


def font_files() -> dict[str, Path]:
    names = [name for listed in FONTS.values() for name in listed]
    files = [path for path in Path("/usr/share/fonts").rglob("*") if path.name in names]
    return {f"fonts/{name}": next(file for file in files if file.name == name) for name in names}


def package_of(file: Path) -> str:
    # Debian 12 lists some files of /usr/lib under /lib.
    return output_of("dpkg-query", "--search", f"*/{file.parent.name}/{file.name}").split(":")[0]


def copy_with_notices(files: dict[str, Path], folder: Path, notices: Path) -> None:
    (folder / "fonts").mkdir(parents=True, exist_ok=True)
    for name, file in files.items():
        shutil.copyfile(file, folder / name)
    for package in {package_of(file) for file in files.values()}:
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", notices / package)
    # The notices refer to these texts.
    shutil.copytree("/usr/share/common-licenses", notices / "common-licenses")


def write_wheel(installed: Path, version: str, output: Path) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        content = Path(scratch)
        module, facts = content / "maquette", content / f"maquette-{version}.dist-info"
        shutil.copytree(installed / "lib/python3/dist-packages/maquette", module)
        shutil.copytree(installed / "share/doc/maquette/notices", facts / "licenses")
        shutil.copy(installed / "lib/maquette/maquette-kernel", module)
        core = next(module.glob("_core.*.so"))
        files = libraries_of(core, module / "maquette-kernel") | font_files()
        copy_with_notices(files, module, facts / "licenses")

        python = "cp" + core.name.split("-")[1]
        tag = f"{python}-{python}-linux_{platform.machine()}"
        (facts / "WHEEL").write_text(f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n")
        (facts / "METADATA").write_text(
            f"Metadata-Version: 2.1\nName: maquette\nVersion: {version}\n"
            "Summary: Finds and fixes what collides in an assembly\nRequires-Dist: numpy\n"
        )
        wheel = output / f"maquette-{version}-{tag}.whl"
        with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            record = ""
            for file in sorted(path for path in content.rglob("*") if path.is_file()):
                archive.write(file, file.relative_to(content))
                digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_bytes()).digest())
                record += f"{file.relative_to(content)},sha256={digest.decode().rstrip('=')},"
                record += f"{file.stat().st_size}\n"
            archive.writestr(f"{facts.name}/RECORD", f"{record}{facts.name}/RECORD,,\n")
        return wheel


def write_archive(installed: Path, output: Path) -> Path:
    own = installed / "lib/maquette"
    files = libraries_of(installed / "bin/maquette", own / "maquette-kernel") | font_files()
    copy_with_notices(files, own, installed / "share/doc/maquette/notices")
    shutil.copy(ROOT / "packaging/register", installed)
    archive = output / f"{installed.name}-linux-{platform.machine()}.tar.gz"
    output_of("tar", "--owner=0", "--group=0", "-czf", archive, "-C", installed.parent, installed.name)
    return archive


def main(build: Path, output: Path) -> None:
    version = output_of(build / "maquette", "--version").split()[-1]
    with tempfile.TemporaryDirectory() as scratch:
        installed = Path(scratch) / f"maquette-{version}"
        output_of("cmake", "--install", build, "--prefix", installed, "--strip")
        print(write_wheel(installed, version, output))
        print(write_archive(installed, output))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
