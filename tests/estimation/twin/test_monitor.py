import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.twin.method import STEP_S, Method
from estimation.twin.monitor import COLUMNS
from estimation.twin.outlook import Correction, MethodReport
from tests.estimation.twin.voyages import (
    GNSS,
    POSE,
    changed,
    held,
    last,
    merged,
    monitor_of,
    oblique_sea,
    scores,
    sensed,
    subject_of,
    watched,
)

ELEVATION = channels.WAVE_ELEVATION


class Echo:
    """A method that takes the heave for the waves, as late as it may."""

    lag_steps = 25

    def __init__(self):
        self.names, self._heave_m = set(), np.full(self.lag_steps, np.nan)

    def update(self, rows):
        self.names |= set(rows.columns)
        heave_m = np.concatenate([self._heave_m, rows[channels.HEAVE]])
        self._heave_m = heave_m[len(rows) :]
        return Series(rows.time_s - self.lag_steps * STEP_S, {ELEVATION: heave_m[: len(rows)]})

    def report(self):
        return MethodReport(Status(Quality.GOOD), weights={"calm": 0.25, "rough": 0.75})


def ragged():
    """Jittered, with lost rows, a slow GNSS, a gap and a spike."""
    motion, random = held(sensed(oblique_sea().rows(slice(2000)), POSE), GNSS, 10), np.random.default_rng(1)
    motion[channels.HEAVE][1705] += 3
    kept = (random.random(len(motion)) > 0.03) & (np.abs(motion.time_s - 140) > 4)
    return Series(motion.time_s + random.uniform(-0.01, 0.01, len(motion)), motion.columns).rows(kept)


def test_gives_one_row_for_each_whatever_the_blocks():
    motion = ragged()
    whole, cut = (watched(motion, rows=rows)[0] for rows in (len(motion), 3))
    assert np.array_equal(whole.time_s, motion.time_s)
    assert np.array_equal(cut.time_s, motion.time_s)
    assert np.isfinite(whole[ELEVATION][700:]).mean() > 0.99
    for name in COLUMNS:
        assert cut[name] == pytest.approx(whole[name], abs=1e-6 * np.nanmax(whole[name]), nan_ok=True)


def test_a_row_does_not_rest_on_anything_over_three_seconds_later():
    motion = ragged()
    whole = watched(motion)[0]
    for end in (1600, 1602, 1604):
        head = watched(motion.rows(slice(end)))[0]
        final = head.time_s <= motion.time_s[end] - 3
        assert head[ELEVATION][final] == pytest.approx(whole[ELEVATION][:end][final], abs=1e-6, nan_ok=True)


def test_a_method_sees_no_waves_and_no_tensions_and_is_put_back_in_time():
    truth, echo = oblique_sea().rows(slice(2500)), Echo()
    monitor = monitor_of(method=Method("", lambda *_: echo))
    estimates, outlooks = watched(changed(truth, load_cell_1_N=truth.time_s), monitor=monitor, rows=77)
    assert estimates[ELEVATION] == pytest.approx(truth[channels.HEAVE])
    assert {channels.WIND_SPEED, channels.ROTOR_SPEED, channels.HEAVE_ACCELERATION} < echo.names
    assert not echo.names & {ELEVATION, "load_cell_1_N", channels.tension(1), *channels.EXCITATION}
    assert monitor.take_sensed()[ELEVATION] == pytest.approx(truth[ELEVATION])
    assert not len(monitor.take_sensed())
    assert np.diff(last(outlooks).weights.time_s) == pytest.approx(10)
    assert last(outlooks).sea.hs_m == pytest.approx(4, abs=1)


def test_until_enabled_it_gives_unknowns_and_then_starts_warm():
    motion, monitor = sensed(oblique_sea(), POSE), monitor_of(ready=False)
    early = monitor.update(merged(motion.rows(slice(3000))), 300.0)
    assert np.isnan(early[ELEVATION]).all()
    assert monitor.outlook(300.0).report.status.quality is Quality.WARMING_UP
    monitor.enable()
    late = watched(motion.rows(slice(3000, None)), monitor=monitor)[0]
    assert np.array_equal(np.append(early.time_s, late.time_s), motion.time_s)
    assert scores(oblique_sea(), late)[0] > 0.95


def test_resumes_warm_and_gives_nothing_for_the_stored_rows():
    motion, monitor = sensed(oblique_sea(), POSE), monitor_of()
    monitor.resume(motion.rows(slice(3000)))
    estimates, outlooks = watched(motion.rows(slice(3100, None)), monitor=monitor)
    assert np.array_equal(estimates.time_s, motion.time_s[3100:])
    assert scores(oblique_sea(), estimates, 311)[0] > 0.95
    assert outlooks[min(outlooks)].report.status.quality is Quality.GOOD


def test_a_corrected_subject_takes_over_without_a_break():
    motion = sensed(oblique_sea(), POSE)
    monitor = monitor_of(replace(subject_of(), correction=Correction(mass=1.5)))
    before = monitor.update(merged(motion.rows(slice(3000))), 300.0)
    monitor.set_subject(subject_of())
    after = watched(motion.rows(slice(3000, None)), monitor=monitor)[0]
    assert scores(oblique_sea(), before)[1].min() < 0.75
    assert scores(oblique_sea(), after)[1].min() > 0.8


def test_stale_motion_shows_as_unavailable():
    monitor = monitor_of()
    monitor.update(merged(sensed(oblique_sea().rows(slice(2000)), POSE)), 200.0)
    assert monitor.outlook(201.0).report.status.quality is Quality.GOOD
    assert monitor.outlook(210.0).report.status.quality is Quality.UNAVAILABLE
    assert monitor.outlook(210.0).sea is None


def test_a_gap_of_a_year_starts_afresh_and_loses_no_row():
    motion = sensed(oblique_sea().rows(slice(2000)), POSE)
    time_s = motion.time_s + 3e7 * (motion.time_s > 180)
    estimates, outlooks = watched(Series(time_s, motion.columns))
    assert np.array_equal(estimates.time_s, time_s)
    assert last(outlooks).report.status.quality is Quality.WARMING_UP


def test_needs_no_numba_until_it_is_enabled():
    code = "import sys, estimation.twin.monitor; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
