"""Installs what release.py built into a temporary folder, and uses it there. For Linux.

A wheel or a git URL borrows the dependencies of the Python that runs this.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from release import PACKAGES, ROOT, new_environment, pip
from trial import Trial, expect

_NOBODY = 65534


def _holds_every_file(installed: Path) -> None:
    """But for `__main__.py`, whose job the bundle's launcher does."""
    listing = ["git", "ls-files", "-z", *PACKAGES, ":!*/__main__.py"]
    tracked = subprocess.check_output(listing, cwd=ROOT, text=True)
    missing = [name for name in tracked.split("\0")[:-1] if not (installed / name).is_file()]
    expect(not missing, f"left out: {', '.join(missing)}. See package-data in pyproject.toml.")


@contextmanager
def _compiling_nothing(scratch: Path) -> Iterator[None]:
    def kernels() -> set[tuple[str, bytes]]:
        return {(file.name, file.read_bytes()) for file in scratch.rglob("*.nb[ic]")}

    before = kernels()
    expect(before, "no compiled code was kept")
    yield
    compiled = sorted(name for name, _ in kernels() - before)
    expect(not compiled, f"compiled again: {', '.join(compiled)}")


def check_package(source: str, trial: Trial, scratch: Path) -> None:
    installed = scratch / "installed"
    pip(sys.executable, "install", "--no-deps", "--target", installed, source)
    _holds_every_file(installed)
    trial = replace(trial, program=installed / "bin" / "heavewatch")
    trial = replace(trial, settings=trial.settings | {"PYTHONPATH": str(installed)})
    trial.run("prepare")
    trial.demo()
    trial.replay_and_report()


def check_offline(wheels: Path, trial: Trial, scratch: Path) -> None:
    python = new_environment(scratch / "environment")
    pip(python, "--isolated", "install", "--no-compile", "--no-index", "--find-links", wheels, "heavewatch")
    trial = replace(trial, program=python.with_name("heavewatch"))
    trial.run("prepare")
    with _compiling_nothing(Path(trial.settings["NUMBA_CACHE_DIR"])):
        trial.demo()
    trial.replay_and_report()
    trial.log_until_stopped()


def check_bundle(archive: Path, trial: Trial, scratch: Path) -> None:
    subprocess.run(["tar", "-xf", archive, "-C", scratch], check=True)
    (script,) = scratch.glob("*/install")
    prefix, config = scratch / "on board", scratch / "config"
    home, unit = prefix / "lib" / "heavewatch", prefix / "lib" / "systemd" / "system" / "heavewatch.service"
    installer = Trial(script, trial.folder, {"XDG_CONFIG_HOME": str(config)})
    installer.run("--prefix", str(prefix), "--autostart", "--service")
    _holds_every_file(home / "_internal")
    expect(str(home) in (config / "autostart" / "heavewatch.desktop").read_text("utf-8"), "no autostart")
    if shutil.which("systemd-analyze"):
        Trial(Path("systemd-analyze"), scratch).run("verify", str(unit))

    trial = Trial(prefix / "bin" / "heavewatch", trial.folder)
    commands = re.findall(r"^ {4}(\w+)", trial.run("--help"), re.MULTILINE)
    expect("demo" in commands, "--help lists no commands")
    for command in commands:
        trial.run(command, "--help")
    with _compiling_nothing(scratch):
        trial.demo()
    trial.replay_and_report()
    trial.log_until_stopped()
    _without_rights_or_home(trial.program, home, scratch)

    (home / "_internal" / "obsolete").touch()
    shutil.copy(trial.folder / "site.toml", home)
    shutil.copy(trial.folder / "history.db", home)
    installer.run("--prefix", str(prefix), "--no-compile")
    expect(not (home / "_internal" / "obsolete").exists(), "the upgrade kept a file of the old version")
    trial.run("report", "--db", "replay.db")
    replace(installer, program=home / "install").run("--prefix", str(prefix), "--uninstall")
    left = {path.name for top in (prefix, config) for path in top.rglob("*") if not path.is_dir()}
    expect(left == {"site.toml", "history.db"}, f"after uninstalling there are {sorted(left)}")


def _without_rights_or_home(program: Path, home: Path, scratch: Path) -> None:
    (folder := scratch / "homeless").mkdir()
    folder.chmod(0o777)
    scratch.chmod(0o755)
    settings = {"HOME": os.devnull, "NUMBA_DEBUG_CACHE": "1"}
    trial = Trial(program, folder, settings, _NOBODY if os.getuid() == 0 else None)
    subprocess.run(["chmod", "-R", "a-w", home], check=True)
    said = trial.run("prepare")
    subprocess.run(["chmod", "-R", "u+w", home], check=True)
    expect("data loaded" in said and "data saved" not in said, "another user had to compile again")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="+", help="a wheel, a git+ URL, an offline folder or a bundle")
    parser.add_argument("--screenshots", type=Path, metavar="FOLDER", help="keep the demo's pictures here")
    arguments = parser.parse_args()
    # All but the bundle share one cache, so that the same code is compiled once.
    with TemporaryDirectory() as kernels:
        settings = {"NUMBA_CACHE_DIR": os.environ.get("NUMBA_CACHE_DIR", kernels)}
        for number, target in enumerate(arguments.targets, 1):
            print(f"Checking {target}", flush=True)
            with TemporaryDirectory() as name:
                scratch = Path(name)
                (folder := scratch / "home").mkdir()
                trial = Trial(Path("heavewatch"), folder, settings)
                if target.endswith(".tar.gz"):
                    check_bundle(Path(target), trial, scratch)
                elif Path(target).is_dir():
                    check_offline(Path(target), trial, scratch)
                else:
                    check_package(target, trial, scratch)
                if arguments.screenshots:
                    shutil.copy(folder / "demo.png", arguments.screenshots / f"demo-{number}.png")
    print("Everything works.")


if __name__ == "__main__":
    main()
