"""`freeze.py ICON.ico FOLDER` is PyInstaller's recipe, for an environment that has the wheel installed.

What goes in follows from the wheel's own lists of files and dependencies, so a new page, command,
migration, data file or dependency needs no line here.
"""

import sys
from collections.abc import Iterator
from importlib.metadata import Distribution, PackagePath, distribution
from pathlib import Path

from packaging.requirements import Requirement
from PyInstaller.__main__ import run
from PyInstaller.utils.hooks import copy_metadata

_LEFT_TO_HOOKS = {"numba", "numpy", "pyqtgraph", "pyside6-essentials", "scipy", "sqlalchemy"}
"""These are large, and PyInstaller knows them. The other dependencies go in whole."""

_CALLED_BY_KERNELS = ["scipy.linalg.cython_blas", "scipy.linalg.cython_lapack"]
_NOT_FOR_RUNNING = {"..", "__pycache__", "testing", "tests"}

_SPEC = """
found = Analysis(
    [{launcher!r}],
    hiddenimports={modules!r},
    datas={data!r},
    excludes=["tkinter", "setuptools"],
    module_collection_mode={modes!r},
)
code = PYZ(found.pure)
programs = [
    EXE(code, found.scripts, exclude_binaries=True, name=name, console=console, icon={icon!r})
    for name, console in {programs!r}
]
COLLECT(*programs, found.binaries, found.datas, name="heavewatch")
"""


def _files(package: Distribution) -> Iterator[PackagePath]:
    for file in package.files or ():
        if _NOT_FOR_RUNNING.isdisjoint(file.parts) and file.parts[0].isidentifier():
            yield file


def _dependencies(package: Distribution) -> Iterator[Distribution]:
    for needed in map(Requirement, package.requires or ()):
        applies = needed.marker is None or needed.marker.evaluate({"extra": ""})
        if applies and needed.name.lower() not in _LEFT_TO_HOOKS:
            yield distribution(needed.name)


def spec(icon: str) -> str:
    ours = distribution("heavewatch")
    modules, data = list(_CALLED_BY_KERNELS), copy_metadata("heavewatch", recursive=True)
    for package in (ours, *_dependencies(ours)):
        for file in _files(package):
            if file.suffix == ".py" and file.stem != "__main__":
                modules.append(".".join(file.with_suffix("").parts).removesuffix(".__init__"))
            elif file.suffix not in (".py", ".pyi", ".so", ".pyd"):
                data.append((str(file.locate()), str(file.parent)))
    on_windows = sys.platform == "win32"
    return _SPEC.format(
        launcher=str(Path(__file__).resolve().with_name("launcher.py")),
        modules=modules,
        data=data,
        # alembic reads the migrations as files, and the kernels' cache is named after the sources.
        modes={file.parts[0]: "pyz+py" for file in _files(ours)},
        icon=icon if on_windows else None,
        programs=[("heavewatch", True), *([("heavewatch-window", False)] if on_windows else [])],
    )


def main(icon: str, folder: str) -> None:
    recipe = Path(folder, "heavewatch.spec")
    recipe.write_text(spec(icon), encoding="utf-8")
    run([str(recipe), "--log-level=WARN", f"--distpath={folder}", f"--workpath={Path(folder, 'work')}"])
    # PyInstaller takes Qt's system libraries from this computer, and only warns of one that is missing.
    if sys.platform == "linux":
        from PyInstaller.depend.bindepend import get_imports

        plugin = next(Path(folder, "heavewatch").rglob("libqxcb.so"))
        if missing := sorted(name for name, path in get_imports(str(plugin)) if path is None):
            sys.exit(f"The window needs {', '.join(missing)}. Run packaging/setup, and build again.")


if __name__ == "__main__":
    main(*sys.argv[1:])
