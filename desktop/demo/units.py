"""The demo's rig and turbine: their true motion, and what their sensors send of it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from desktop.demo.scenarios import Scenario
from desktop.demo.truth import Truth
from desktop.demo.weather import FROM_RAD
from desktop.feeds.formats import gga, hdt, mwd, psxn, tss1, xdr
from estimation import channels
from estimation.motion.geodesy import SiteFrame
from estimation.motion.lever_arm import rise_m, turned_m
from estimation.series import FloatArray, Series
from estimation.unit import Mount, Position, Unit
from estimation.well.well import Mud, Well, WellSection
from storage.feed_settings import FeedSettings
from storage.site import SiteUnit, load_preset

RATE_HZ = 10
MOTION_FEED, NAVIGATION_FEED, WAVE_FEED = "Motion sensor", "GNSS, gyro, wind", "Wave radar"
_MOUNT = Mount(motion_sensor_m=(6.0, -4.0, 18.0), antenna_m=(-12.0, 8.0, 45.0))
_NOISE_SD = {
    **dict.fromkeys((channels.SURGE, channels.SWAY), 0.02),
    channels.HEAVE: 0.005,
    **dict.fromkeys((channels.ROLL, channels.PITCH), math.radians(0.01)),
    channels.YAW: math.radians(0.02),
}
"""Of RTK, an MRU and a gyro. With perfect sensors, a datagram a few milliseconds late looks like a jolt."""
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
class Design:
    """Its motion runs `delay_s` behind its simulated run, and is sent every `ticks_apart` of `RATE_HZ`."""

    name: str
    preset: str
    latitude_deg: float
    longitude_deg: float
    heading_deg: float
    is_rig: bool
    seed: int
    delay_s: float = 0.0
    ticks_apart: int = 1
    twin_method: str = "default"


_RIG = Design("Rig", "drilling-semi", 61.30, 2.30, 270, True, 1)
TURBINE = Design("Turbine", "oc4-turbine", 61.33, 2.26, 110, False, 2)


class DemoUnit:
    """Times count from the demo's start, and are negative for the history that it starts with."""

    def __init__(self, design: Design, scenario: Scenario, preset: Unit, shared: Truth | None = None) -> None:
        self._design, self._scenario = design, scenario
        self._heading_rad = math.radians(design.heading_deg)
        position = Position(math.radians(design.latitude_deg), math.radians(design.longitude_deg))
        self._frame = SiteFrame(position, self._heading_rad)
        self.has_wave_radar = design.is_rig
        self._noise = np.random.default_rng(list(design.name.encode()))
        feeds = (MOTION_FEED, NAVIGATION_FEED, *([WAVE_FEED] if self.has_wave_radar else []))
        unit = replace(
            preset,
            name=design.name,
            position=position,
            heading_rad=self._heading_rad,
            well=_WELL if design.is_rig else None,
            mounts=dict.fromkeys(feeds, _MOUNT),
        )
        if unit.twin is not None:
            unit = replace(unit, twin=replace(unit.twin, method=design.twin_method))
        self.truth = shared or Truth(unit, scenario, design.seed)
        self.site_unit = SiteUnit(unit, tuple(FeedSettings(name, "udp://127.0.0.1:0") for name in feeds))

    @property
    def likeness(self) -> Hashable:
        """Units that agree in this have the same past."""
        unit = self.site_unit.unit
        return self.truth, self._design.delay_s, unit.criteria, unit.mooring

    def motion(self, time_s: FloatArray) -> Series:
        """What its sensors measure, without their noise."""
        columns = dict(self.truth.motion(time_s - self._design.delay_s).columns)
        if not self.has_wave_radar:
            del columns[channels.WAVE_ELEVATION]
        return Series(time_s, columns)

    def measured(self, motion: Series) -> Series:
        """With their noise."""
        noisy = {name: self._noise.normal(motion[name], sd) for name, sd in _NOISE_SD.items()}
        return Series(motion.time_s, {**motion.columns, **noisy})

    def telegrams(self, tick: int, now_s: float) -> dict[str, bytes]:
        """What each feed sends at this tick of `RATE_HZ`."""
        if tick % self._design.ticks_apart:
            return {}
        motion = self.measured(_instant(self.truth, tick / RATE_HZ - self._design.delay_s))
        surge, sway, heave, roll, pitch, yaw = (float(motion[name][0]) for name in channels.POSE)
        heading = self._heading_rad - yaw
        sensed_m = heave + rise_m(_MOUNT.motion_sensor_m, roll, pitch)
        sent = {}
        lost_from_s, lost_to_s = self._scenario.motion_lost_s
        if not lost_from_s <= tick / RATE_HZ < lost_to_s:
            sent[MOTION_FEED] = (
                tss1.encode(sensed_m, roll, pitch)
                if self._design.is_rig
                else psxn.encode_quality() + psxn.encode(sensed_m, roll, pitch, heading)
            )
        if tick % max(RATE_HZ // 5, self._design.ticks_apart) == 0:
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


@lru_cache(maxsize=8)
def _instant(truth: Truth, time_s: float) -> Series:
    """Many turbines of the farm ask for the same one."""
    return truth.motion(np.array([time_s]))


def demo_units(scenario: Scenario) -> list[DemoUnit]:
    """The window opens on the first, so that is the one to which the scenario happens."""
    turbine = replace(TURBINE, twin_method="yung")
    first, second = (_RIG, turbine) if scenario.turbine_line_breaks_s is None else (turbine, _RIG)
    pairs = (first, scenario), (second, replace(scenario, motion_lost_s=(0.0, 0.0)))
    return [DemoUnit(design, own, load_preset(design.preset)) for design, own in pairs]
