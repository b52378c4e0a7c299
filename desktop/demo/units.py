"""The demo's rig and turbine: their true motion, and what their sensors send of it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from desktop.demo.scenarios import Scenario
from desktop.feeds.formats import gga, hdt, mwd, psxn, tss1
from estimation import channels
from estimation.motion.geodesy import SiteFrame
from estimation.motion.lever_arm import rise_m, turned_m
from estimation.series import FloatArray, Series
from estimation.simulation.linear_floater import Hull, LinearFloater
from estimation.unit import Mount, Position
from storage.feed_settings import FeedSettings
from storage.site import SiteUnit, load_preset

RATE_HZ = 10
MOTION_FEED, NAVIGATION_FEED = "Motion sensor", "GNSS, gyro, wind"
_WEATHER_FROM_RAD = math.radians(290)
_PEAK_PERIOD_S = 13.0
_MOUNT = Mount(motion_sensor_m=(6.0, -4.0, 18.0), antenna_m=(-12.0, 8.0, 45.0))


@dataclass(frozen=True)
class _Design:
    name: str
    preset: str
    latitude_deg: float
    longitude_deg: float
    heading_deg: float
    hull: Hull
    sends_tss1: bool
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
        towards_rad = self._heading_rad - _WEATHER_FROM_RAD + math.pi
        self._floater = LinearFloater(design.hull, _PEAK_PERIOD_S, towards_rad, design.seed)
        feeds = (MOTION_FEED, NAVIGATION_FEED)
        unit = replace(
            load_preset(design.preset),
            name=design.name,
            position=position,
            heading_rad=self._heading_rad,
            mounts=dict.fromkeys(feeds, _MOUNT),
        )
        self.site_unit = SiteUnit(unit, tuple(FeedSettings(name, "udp://127.0.0.1:0") for name in feeds))

    def motion(self, time_s: FloatArray) -> Series:
        sea_m = self._scenario.sea_m(time_s)
        pose = self._floater.motion(time_s, sea_m)
        gusts = 1 + 0.06 * np.sin(time_s / 7.3) + 0.05 * np.sin(time_s / 19.1)
        # A fully developed sea has Hs = 0.0246 U², by Pierson and Moskowitz.
        wind = {channels.WIND_SPEED: np.sqrt(sea_m / 0.0246) * gusts}
        return Series(time_s, {name: pose[name] for name in channels.POSE} | wind)

    def telegrams(self, tick: int, now_s: float) -> dict[str, bytes]:
        """What each feed sends at this tick of `RATE_HZ`."""
        motion = self.motion(np.array([tick / RATE_HZ]))
        surge, sway, heave, roll, pitch, yaw = (float(motion[name][0]) for name in channels.POSE)
        heading = self._heading_rad - yaw
        sensed_m = heave + rise_m(_MOUNT.motion_sensor_m, roll, pitch)
        sent = {}
        lost_from_s, lost_to_s = self._scenario.rig_motion_lost_s
        if not self._design.sends_tss1:
            sent[MOTION_FEED] = psxn.encode_quality() + psxn.encode(sensed_m, roll, pitch, heading)
        elif not lost_from_s <= tick / RATE_HZ < lost_to_s:
            sent[MOTION_FEED] = tss1.encode(sensed_m, roll, pitch)
        if tick % (RATE_HZ // 5) == 0:
            arm_m = turned_m(_MOUNT.antenna_m, roll, pitch, yaw)
            antenna = self._frame.position(surge + arm_m[0], sway + arm_m[1])
            sent[NAVIGATION_FEED] = hdt.encode(heading) + gga.encode(
                now_s, antenna.latitude_rad, antenna.longitude_rad
            )
        if tick % RATE_HZ == 0:
            sent[NAVIGATION_FEED] += mwd.encode(float(motion[channels.WIND_SPEED][0]), _WEATHER_FROM_RAD)
        return sent


def demo_units(scenario: Scenario) -> list[DemoUnit]:
    return [DemoUnit(design, scenario) for design in _DESIGNS]
