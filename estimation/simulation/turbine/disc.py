"""A drag disc: T = C(mean wind)·u·|u|, with u the relative wind at the hub, along the shaft."""

import math
from typing import NamedTuple

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.drive import FEATHERED_RAD, STARTING_RADPS
from estimation.simulation.turbine.nacelle import (
    Nacelle,
    add_load,
    air_past_hub,
    load_on_hull,
    nacelle_of,
    shaft_of,
)
from estimation.simulation.turbine.steady import operating_points, running
from estimation.simulation.turbine.turning import NOTES, PITCH, POWER, SPEED, THRUST, columns_of


class DiscPart(NamedTuple):
    """Until its step has run, a row of `notes` holds the producing rotor's values, with C for its thrust."""

    nacelle: Nacelle
    mean_mps: ComplexArray
    wind_mps: ComplexArray
    running: FloatArray
    notes: FloatArray
    idling_kg_per_m: float
    stopping_per_s: float
    working: FloatArray
    """The state: one number, from 0 when feathered to 1 when producing."""

    def act(self, now: Moment) -> None:
        notes, working = self.notes[now.step], self.working[0]
        shaft = shaft_of(self.nacelle, self.mean_mps[now.step], now.pose[3], now.pose[4])
        wind_mps = air_past_hub(shaft, self.wind_mps[now.step], now.pose[5], now.velocity)[0]
        coefficient = working * notes[THRUST] + (1 - working) * self.idling_kg_per_m
        notes[THRUST] = coefficient * wind_mps * abs(wind_mps)
        notes[PITCH] = working * notes[PITCH] + (1 - working) * FEATHERED_RAD
        notes[SPEED] *= working
        notes[POWER] *= working * self.running[now.step]
        add_load(shaft, notes, now.load)
        rate_per_s = STARTING_RADPS / FEATHERED_RAD if self.running[now.step] > 0 else -self.stopping_per_s
        self.working[0] = min(max(working + rate_per_s * now.step_s, 0.0), 1.0)

    def columns(self) -> dict[str, FloatArray]:
        return columns_of(self.notes)


class DiscModel:
    def __init__(self, turbine: Turbine) -> None:
        self._turbine = turbine
        self._nacelle = nacelle_of(turbine)
        self._points = operating_points(turbine)
        self._working: FloatArray | None = None

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        at_hub = np.zeros(6)
        at_hub[THRUST] = self._points.at_start_of(forcing)[THRUST]
        return load_on_hull(self._nacelle, pose, forcing, at_hub)

    def part(self, forcing: Forcing) -> DiscPart:
        turbine, points, runs = self._turbine, self._points, running(self._turbine, forcing)
        if self._working is None:
            self._working = np.array([runs[0]])
        mean_mps = np.array(forcing.wind.mean_mps, complex)
        speed_mps = np.abs(mean_mps).clip(turbine.cut_in_mps, turbine.cut_out_mps)
        notes = np.zeros((len(forcing), NOTES))
        for column in (THRUST, SPEED, PITCH, POWER):
            notes[:, column] = np.interp(speed_mps, points.wind_mps, points.producing[:, column])
        facing = math.cos(turbine.tilt_rad) ** 2
        notes[:, THRUST] /= facing * speed_mps**2
        return DiscPart(
            self._nacelle,
            mean_mps,
            np.array(forcing.wind.at_point_mps, complex),
            runs,
            notes,
            float(points.idling[THRUST] / facing),
            turbine.control.pitch_rate_radps / FEATHERED_RAD,
            self._working,
        )
