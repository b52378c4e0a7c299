"""Builds what is carried on board, for the system and the Python that it is run with.

wheel: Heavewatch alone. offline: a folder of it and its dependencies. bundle: all that, and Python too.
"""

import argparse
import platform
import shutil
import subprocess
import sys
import tarfile
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = [name.rstrip("*") for name in _PROJECT["tool"]["setuptools"]["packages"]["find"]["include"]]
_SYSTEM = platform.system().lower()
_NAME = f"heavewatch-{_PROJECT['project']['version']}-{_SYSTEM}-{platform.machine().lower()}"


def pip(python: Path | str, *words: Path | str) -> None:
    subprocess.run([python, "-m", "pip", "--quiet", *words], check=True)


def new_environment(folder: Path) -> Path:
    """Returns its Python."""
    venv.create(folder, with_pip=True, symlinks=_SYSTEM != "windows")
    return folder / ("Scripts/python.exe" if _SYSTEM == "windows" else "bin/python")


def build_wheel(out: Path) -> Path:
    """From a copy, since setuptools would add whatever an earlier build left in the checkout."""
    with TemporaryDirectory() as scratch:
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(ROOT / name, scratch)
        for name in PACKAGES:
            shutil.copytree(ROOT / name, Path(scratch, name), ignore=shutil.ignore_patterns("__pycache__"))
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", scratch, scratch)
        (wheel,) = Path(scratch).glob("*.whl")
        return Path(shutil.copy(wheel, out))


def build_offline(wheel: Path, out: Path) -> Path:
    folder = out / f"{_NAME}-python{sys.version_info.major}.{sys.version_info.minor}"
    shutil.rmtree(folder, ignore_errors=True)
    pip(sys.executable, "wheel", "--wheel-dir", folder, wheel)
    return folder


def build_bundle(wheel: Path, out: Path) -> Path:
    """In an environment of its own, so that nothing else that is installed here gets in."""
    recipes, icon = ROOT / "packaging" / "bundle", ROOT / "desktop" / "icon.svg"
    with TemporaryDirectory() as name:
        scratch = Path(name)
        python = new_environment(scratch / "environment")
        pip(python, "install", "--no-compile", f"{wheel}[bundle]")
        subprocess.run([python, "-I", recipes / "icons.py", icon, scratch], check=True)
        subprocess.run([python, "-I", recipes / "freeze.py", scratch / "heavewatch.ico", scratch], check=True)
        bundle = (scratch / "heavewatch").rename(scratch / _NAME)
        shutil.copytree(ROOT / "packaging" / _SYSTEM, bundle, dirs_exist_ok=True)
        if _SYSTEM == "linux":
            shutil.copy(icon, bundle / "system" / "heavewatch.svg")
            shutil.copy(scratch / "heavewatch.png", bundle / "system")
        return _packed(bundle, out)


def _packed(bundle: Path, out: Path) -> Path:
    if _SYSTEM == "windows":
        return Path(shutil.make_archive(str(out / bundle.name), "zip", bundle.parent, bundle.name))
    # The default level takes several times as long, for a file that is hardly smaller.
    with tarfile.open(path := out / f"{bundle.name}.tar.gz", "w:gz", compresslevel=4) as archive:
        archive.add(bundle, bundle.name)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="+", choices=("wheel", "offline", "bundle"))
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="FOLDER")
    arguments = parser.parse_args()
    if "bundle" in arguments.kinds and _SYSTEM not in ("linux", "windows"):
        parser.error("the bundle is for Linux and Windows only")
    out = arguments.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    print(wheel := build_wheel(out))
    for kind, build in (("offline", build_offline), ("bundle", build_bundle)):
        if kind in arguments.kinds:
            print(build(wheel, out))


if __name__ == "__main__":
    main()
