"""From a file's points, in any order, to a checked RAO round the whole circle."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from estimation.rao.rao import Rao
from estimation.series import FloatArray
from storage.errors import InputError

FEWEST_PERIODS = 3

_LEAST_LONGEST_PERIOD_S = 6.5
"""A list of frequencies, in Hz or rad/s, ends below this."""
_PEAK_RANGE_M_PER_M = (0.01, 30.0)
"""The top leaves room for a resonance computed without viscous damping."""
_LARGEST_MEDIAN_M_PER_M = 3.0


class Point(NamedTuple):
    """One row of a file. What the file does not give is NaN."""

    period_s: float
    amplitude_m_per_m: float
    heading_deg: float
    phase_deg: float
    amplitude_sd_m_per_m: float


class BadPoint(Exception):
    """The message completes a sentence about the value of the point's `field`."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


class Grid:
    """Gathers the points of one file."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._by_heading: dict[float, dict[float, Point]] = {}
        self._has_headings = False

    def add(self, point: Point) -> None:
        _check_point(point)
        has_heading = not math.isnan(point.heading_deg)
        if self._by_heading and has_heading != self._has_headings:
            raise BadPoint("heading_deg", "does not match the rows above. Give every row a heading, or none")
        self._has_headings = has_heading
        points = self._by_heading.setdefault(point.heading_deg if has_heading else 0.0, {})
        if points.setdefault(point.period_s, point) is not point:
            raise BadPoint("period_s", "is given twice. Keep one row for each period and heading_deg")

    def rao(self) -> Rao:
        """Phases and uncertainties are kept only if every point has one."""
        by_heading = self._by_heading
        periods_s = sorted({period_s for points in by_heading.values() for period_s in points}, reverse=True)
        _check_periods(self._path, periods_s, by_heading)
        values = {
            heading_deg: np.array([points[period_s] for period_s in periods_s]).T
            for heading_deg, points in by_heading.items()
        }
        circle = _whole_circle(list(by_heading))
        _, amplitude, _, phase_deg, uncertainty = np.stack([values[row] for row in circle.values()], axis=1)
        _check_amplitudes(self._path, amplitude)
        return Rao(
            frequency_hz=1 / np.array(periods_s),
            amplitude_m_per_m=amplitude,
            heading_rad=np.radians(list(circle)) if len(circle) > 1 else None,
            phase_rad=np.radians(phase_deg) if np.isfinite(phase_deg).all() else None,
            uncertainty_m_per_m=uncertainty if np.isfinite(uncertainty).all() else None,
        )


def _check_point(point: Point) -> None:
    if not 1e-3 < point.period_s < 1e6:
        raise BadPoint("period_s", "is not a wave period. Give it in seconds, above zero")
    if not math.isfinite(point.amplitude_m_per_m):
        raise BadPoint("amplitude_m_per_m", "is no amplitude. Fill it in, or remove that period throughout")
    if point.amplitude_m_per_m < 0:
        raise BadPoint("amplitude_m_per_m", "is negative. Give its size, and put the sign in the phase")
    if point.amplitude_sd_m_per_m < 0:
        raise BadPoint("amplitude_sd_m_per_m", "is negative. Correct it, or leave it empty")
    if abs(point.heading_deg) > 360:
        raise BadPoint("heading_deg", "is beyond one turn. Give it in degrees, with 180 for a head sea")


def _check_periods(path: Path, periods_s: list[float], by_heading: dict[float, dict[float, Point]]) -> None:
    if len(periods_s) < FEWEST_PERIODS:
        raise InputError(
            f"{path} has too few periods for a heave RAO: {len(periods_s)}. "
            f"Give at least {FEWEST_PERIODS}, and best from 4 to 30 s, closely round the resonance."
        )
    if periods_s[0] < _LEAST_LONGEST_PERIOD_S:
        raise InputError(
            f"{path}: the longest period is {periods_s[0]:g} s, so these look like frequencies or a "
            "model's periods. Convert them to seconds at full scale."
        )
    for heading_deg, points in by_heading.items():
        if missing := [period_s for period_s in periods_s if period_s not in points]:
            raise InputError(
                f"{path}: the heading {heading_deg:g}° has no amplitude at {missing[0]:g} s. "
                "Give every heading the same periods."
            )


def _check_amplitudes(path: Path, amplitude: FloatArray) -> None:
    least, most = _PEAK_RANGE_M_PER_M
    if not least <= amplitude.max() <= most or np.median(amplitude) > _LARGEST_MEDIAN_M_PER_M:
        raise InputError(
            f"{path}: amplitudes that peak at {amplitude.max():.3g} are not plausible for heave, which "
            "nears 1 in long waves. Give metres of heave per metre of wave, not cm/m, per cent or a force."
        )


def _whole_circle(given_deg: list[float]) -> dict[float, float]:
    """Rising headings from 0° to under 360°, each with the given heading whose row it takes.

    Headings all on one side are mirrored to the other, and those all fore or all aft likewise.
    Heave at the centre of a symmetric hull has the same amplitude and phase in a mirrored wave.
    """
    circle = {_within_turn(heading): heading for heading in sorted(given_deg, reverse=True)}
    if len(circle) > 1:
        for axis_deg in (0.0, 90.0):
            sides = {(heading - axis_deg) % 360 < 180 for heading in circle if (heading - axis_deg) % 180}
            if len(sides) == 1:
                mirrored = {_within_turn(2 * axis_deg - heading): row for heading, row in circle.items()}
                circle = mirrored | circle
    return dict(sorted(circle.items()))


def _within_turn(heading_deg: float) -> float:
    return round(heading_deg % 360, 6) % 360
