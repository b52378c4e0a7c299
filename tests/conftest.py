import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

# A site that names no forecast server must not reach for the real one. Nothing listens on this port.
os.environ["HEAVEWATCH_FORECAST_URL"] = "http://127.0.0.1:9/thredds"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of third-party records that lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party records are not at ../shared/data")
    return folder


@pytest.fixture(autouse=True, scope="session")
def _no_sound(tmp_path_factory):
    """Players that play nothing come first on the path, for this process and those that it starts."""
    folder = tmp_path_factory.mktemp("players")
    for name in ("pw-play", "paplay", "aplay"):
        (folder / name).write_text("#!/bin/sh\n")
        (folder / name).chmod(0o755)
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(autouse=True)
def _usual_screen():
    """The palette and the units hold for the whole process, and must not pass from one test to the next."""
    yield
    if theme := sys.modules.get("widgets.theme"):
        theme.use_palette(theme.DEFAULT_PALETTE)
    if wording := sys.modules.get("widgets.wording"):
        wording.use_units(wording.METRIC)


@pytest.fixture(autouse=True)
def _own_home(tmp_path_factory, monkeypatch):
    """Keep the last site used, and logs, out of the developer's own folders."""
    home = tmp_path_factory.getbasetemp() / f"home-{os.urandom(4).hex()}"
    for name in ("CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{name}_HOME", str(home / name.lower()))
