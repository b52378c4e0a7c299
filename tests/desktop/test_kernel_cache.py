import os
import shutil
import subprocess
import sys

import pytest

from desktop import kernel_cache
from desktop.kernel_cache import choose_folder

KERNEL = """
import numba
from estimation.constants import GAIN

@numba.njit(cache=True)
def gain():
    return GAIN
"""
START = """
from kernel_cache import use_kernel_cache
use_kernel_cache()
from estimation.kernel import gain
print(gain(), "compiled" if gain.stats.cache_misses else "loaded")
"""


@pytest.fixture
def sources(tmp_path):
    (folder := tmp_path / "program" / "estimation").mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "constants.py").write_text("GAIN = 2")
    (folder / "kernel.py").write_text(KERNEL)
    return folder


@pytest.fixture
def unwritable(tmp_path):
    """Even for root."""
    (tmp_path / "file").touch()
    return tmp_path / "file" / "cache"


def start(program):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
    environment["PYTHONPATH"] = os.pathsep.join([str(program), str(program / "desktop")])
    return subprocess.check_output([sys.executable, "-BPc", START], env=environment, text=True).strip()


def test_kernels_survive_a_move_but_not_a_new_constant_in_another_file(sources, tmp_path):
    (sources.parent / "desktop").mkdir()
    shutil.copy(kernel_cache.__file__, sources.parent / "desktop")
    assert start(sources.parent) == "2 compiled"
    moved = sources.parent.rename(tmp_path / "moved")
    assert start(moved) == "2 loaded"
    (moved / "estimation" / "constants.py").write_text("GAIN = 3")
    assert start(moved) == "3 compiled"


@pytest.mark.parametrize("has_home", [True, False])
def test_a_user_who_cannot_write_beside_the_program_starts_from_the_installers_kernels(
    sources, unwritable, tmp_path, has_home
):
    installed = choose_folder(sources, [sources / "__pycache__"])
    (installed / "gain.nbi").write_text("index")
    folder = choose_folder(sources, [unwritable, tmp_path / "home" if has_home else unwritable])
    assert {file.name: file.read_text() for file in folder.iterdir()} == {"gain.nbi": "index"}
    assert folder.is_relative_to(tmp_path / "home") == has_home


def test_without_a_home_no_other_user_can_plant_code(sources, unwritable):
    assert choose_folder(sources, [unwritable]).parent.stat().st_mode & 0o077 == 0
