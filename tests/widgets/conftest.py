from dataclasses import replace

import numpy as np
import pytest

from estimation.engine import Engine
from storage.site import load_preset
from tests.seas import irregular, pose_readings
from widgets.theme import apply_theme
from widgets.view import View


@pytest.fixture
def engine():
    """A rig that has lain 5 m ahead of its place for twelve minutes, in a workable sea."""
    time_s = np.arange(0, 720, 0.5)
    engine = Engine(replace(load_preset("drilling-semi"), name="<i>Rig</i>"), 0.0, dynamic=False)
    engine.step(pose_readings(time_s, heave_m=irregular(time_s, 0.2).round(2), surge_m=5.0), time_s[-1])
    return engine


@pytest.fixture
def drawn(qtbot):
    """Draws an engine's snapshot on a page, and paints it."""
    pages = []  # qtbot holds them only weakly

    def draw(page, engine, feeds=()):
        if not page.isVisible():
            pages.append(page)
            qtbot.addWidget(page)
            apply_theme(page, 1.0)
            page.resize(1350, 660)
            page.show()
        snapshot = engine.snapshot()
        page.draw(View(snapshot, feeds, {snapshot.unit.name: snapshot}))
        page.grab()
        return page

    return draw
