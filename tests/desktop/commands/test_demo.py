import time

import numpy as np
import pytest

from desktop.demo.past import write_past
from desktop.demo.scenarios import SCENARIOS
from desktop.demo.units import RATE_HZ, demo_units
from desktop.feeds.decoder import Decoder
from desktop.stored import read_past
from estimation import channels
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from storage.history import History


def play(scenario, seconds, tmp_path):
    """The first unit's telegrams through the decoders and the engine, without waiting for the clock."""
    rig = demo_units(SCENARIOS[scenario])[0]
    start_s = float(int(time.time()))
    write_past([rig], tmp_path / "demo.db", start_s, lambda: start_s)
    engine = Engine(rig.site_unit.unit, start_s + 0.05)
    with History.open_existing(tmp_path / "demo.db") as history:
        engine.resume(read_past(history, rig.site_unit.unit.name, start_s))
    decoders = {feed.name: Decoder(feed) for feed in rig.site_unit.feeds}
    readings = []
    for tick in range(1, seconds * RATE_HZ):
        now_s = start_s + tick / RATE_HZ
        for feed, data in rig.telegrams(tick, now_s).items():
            readings += decoders[feed].decode(data, now_s)
    return rig, start_s, engine.step(readings, start_s + seconds)


def test_a_normal_day_is_go_within_a_second_and_the_true_motion_comes_back(tmp_path):
    rig, start_s, records = play("normal", 60, tmp_path)
    assert (records.streams["heave"]["decision"][RATE_HZ:] == Decision.GO).all()
    assert records.alarms == ()
    motion = records.streams["motion"].rows(slice(3, None))
    truth = rig.motion(motion.time_s - start_s)
    for name, tolerance in zip(channels.POSE, (0.25, 0.25, 0.03, 1e-3, 1e-3, 2.5e-3), strict=True):
        np.testing.assert_allclose(motion[name], truth[name], atol=tolerance)


def test_the_rising_sea_ends_in_no_go_and_a_tension_alarm(tmp_path):
    _, _, records = play("rising-sea", 120, tmp_path)
    decisions = records.streams["heave"]["decision"]
    assert (decisions[RATE_HZ], decisions[-1]) == (Decision.GO, Decision.NO_GO)
    assert "tension_high_1" in [event.tag for event in records.alarms]
    assert not [event for event in records.alarms if event.tag.startswith("line_failure")]


def test_the_turbines_broken_line_is_named_within_half_a_minute(tmp_path):
    _, start_s, records = play("line-failure", 70, tmp_path)
    (named,) = (event for event in records.alarms if event.tag.startswith("line_failure"))
    assert named.tag == "line_failure_2"
    assert 30 < named.time_s - start_s < 60


def test_the_lost_sensor_gives_no_data_and_then_recovers(tmp_path):
    _, start_s, records = play("lost-sensor", 70, tmp_path)
    raised, cleared = records.alarms
    assert (raised.tag, cleared.event) == ("feed_stale", "cleared")
    assert raised.time_s - start_s == pytest.approx(10.9, abs=0.01)
    heave = records.streams["heave"]
    assert (heave["decision"][(heave.time_s > raised.time_s) & (heave.time_s < cleared.time_s)] == 0).all()
    assert heave["decision"][-1] == Decision.GO


def test_the_demo_keeps_a_history_marked_simulated_and_never_adds_to_an_existing_one(heavewatch, tmp_path):
    command = ("demo", "--headless", "--duration", 0.5, "--db", tmp_path / "demo.db")
    assert heavewatch(*command)[0] == 0
    assert "SIMULATED" in heavewatch("export", "--db", tmp_path / "demo.db")[1]
    assert heavewatch(*command)[0] == 2
