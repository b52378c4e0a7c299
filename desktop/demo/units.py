"""The demo's rig and turbine: their true motion, and what their sensors send of it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from desktop.demo.breaking import BreakingRun
from desktop.demo.scenarios import Scenario
from desktop.demo.weather import FROM_RAD, PEAK_PERIOD_S, Weather, wind_mps
from desktop.feeds.formats import gga, hdt, mwd, psxn, tss1, xdr
from estimation import channels
from estimation.motion.geodesy import SiteFrame
from estimation.motion.lever_arm import rise_m, turned_m
from estimation.series import FloatArray, Series
from estimation.simulation.old.linear_floater import Hull, LinearFloater
from estimation.simulation.old.weather import Weather as SteadyWeather
from estimation.unit import Mount, Position
from estimation.well.well import Mud, Well, WellSection
from storage.feed_settings import FeedSettings
from storage.site import SiteUnit, load_preset

RATE_HZ = 10
MOTION_FEED, NAVIGATION_FEED, WAVE_FEED = "Motion sensor", "GNSS, gyro, wind", "Wave radar"
_UPWIND_LINE = 1
_MOUNT = Mount(motion_sensor_m=(6.0, -4.0, 18.0), antenna_m=(-12.0, 8.0, 45.0))
_WELL = Well(
    sections=(
        WellSection(320.0, 0.495, 0.127),
        WellSection(1900.0, 0.315, 0.127),
        WellSection(600.0, 0.216, 0.127),
    ),
    mud=Mud(1450.0, 1.5e9, 0.025, 5.0),
    pore_margin_Pa=19e5,
    fracture_margin_Pa=26e5,
)


@dataclass(frozen=True)
class _Design:
    name: str
    preset: str
    latitude_deg: float
    longitude_deg: float
    heading_deg: float
    hull: Hull
    is_rig: bool
    seed: int


_DESIGNS = (
    _Design("Rig", "drilling-semi", 61.30, 2.30, 270, Hull(22.0, 21.0, 110.0, 0.28), True, 1),
    _Design("Turbine", "oc4-turbine", 61.33, 2.26, 110, Hull(17.3, 30.0, 110.0, 0.1), False, 2),
)


class DemoUnit:
    """Times count from the demo's start, and are negative for the history that it starts with."""

    def __init__(self, design: _Design, scenario: Scenario) -> None:
        self._design, self._scenario = design, scenario
        self._heading_rad = math.radians(design.heading_deg)
        position = Position(math.radians(design.latitude_deg), math.radians(design.longitude_deg))
        self._frame = SiteFrame(position, self._heading_rad)
        towards_rad = self._heading_rad - FROM_RAD + math.pi
        self._floater = LinearFloater(design.hull, PEAK_PERIOD_S, towards_rad, design.seed)
        self._weather = Weather(scenario)
        self.has_wave_radar = design.is_rig
        feeds = (MOTION_FEED, NAVIGATION_FEED, *([WAVE_FEED] if self.has_wave_radar else []))
        unit = replace(
            load_preset(design.preset),
            name=design.name,
            position=position,
            heading_rad=self._heading_rad,
            well=_WELL if design.is_rig else None,
            mounts=dict.fromkeys(feeds, _MOUNT),
        )
        self._breaking = None
        if not design.is_rig and scenario.turbine_line_breaks_s is not None:
            sea_m = scenario.hs_m[0]
            steady = SteadyWeather(
                sea_m, PEAK_PERIOD_S, towards_rad, float(wind_mps(np.array(sea_m))), towards_rad
            )
            self._breaking = BreakingRun(
                unit, steady, _UPWIND_LINE, scenario.turbine_line_breaks_s, design.seed
            )
        self.site_unit = SiteUnit(unit, tuple(FeedSettings(name, "udp://127.0.0.1:0") for name in feeds))

    def motion(self, time_s: FloatArray) -> Series:
        if self._breaking is not None:
            motion = self._breaking.motion(time_s)
            return Series(time_s, {name: motion[name] for name in (*channels.POSE, channels.WIND_SPEED)})
        sea_m = self._weather.sea_m(time_s)
        motion = self._floater.motion(time_s, sea_m)
        gusts = 1 + 0.06 * np.sin(time_s / 7.3) + 0.05 * np.sin(time_s / 19.1)
        sensed = (*channels.POSE, *([channels.WAVE_ELEVATION] if self.has_wave_radar else []))
        return Series(
            time_s, {name: motion[name] for name in sensed} | {channels.WIND_SPEED: wind_mps(sea_m) * gusts}
        )

    def long_record(self, from_s: float, seconds: int) -> Series:
        time_s = from_s + np.arange(float(seconds))
        return self._floater.long_record(time_s, self._weather.sea_m(time_s))

    def telegrams(self, tick: int, now_s: float) -> dict[str, bytes]:
        """What each feed sends at this tick of `RATE_HZ`."""
        motion = self.motion(np.array([tick / RATE_HZ]))
        surge, sway, heave, roll, pitch, yaw = (float(motion[name][0]) for name in channels.POSE)
        heading = self._heading_rad - yaw
        sensed_m = heave + rise_m(_MOUNT.motion_sensor_m, roll, pitch)
        sent = {}
        lost_from_s, lost_to_s = self._scenario.rig_motion_lost_s
        if not self._design.is_rig:
            sent[MOTION_FEED] = psxn.encode_quality() + psxn.encode(sensed_m, roll, pitch, heading)
        elif not lost_from_s <= tick / RATE_HZ < lost_to_s:
            sent[MOTION_FEED] = tss1.encode(sensed_m, roll, pitch)
        if tick % (RATE_HZ // 5) == 0:
            arm_m = turned_m(_MOUNT.antenna_m, roll, pitch, yaw)
            antenna = self._frame.position(surge + arm_m[0], sway + arm_m[1])
            sent[NAVIGATION_FEED] = hdt.encode(heading) + gga.encode(
                now_s, antenna.latitude_rad, antenna.longitude_rad
            )
            if self.has_wave_radar:
                sent[WAVE_FEED] = xdr.encode(float(motion[channels.WAVE_ELEVATION][0]))
        if tick % RATE_HZ == 0:
            sent[NAVIGATION_FEED] += mwd.encode(float(motion[channels.WIND_SPEED][0]), FROM_RAD)
        return sent


def demo_units(scenario: Scenario) -> list[DemoUnit]:
    """The window opens on the first, so that is the one to which the scenario happens."""
    designs = _DESIGNS if scenario.turbine_line_breaks_s is None else _DESIGNS[::-1]
    return [DemoUnit(design, scenario) for design in designs]
