"""Finds the best waves for each period of heave, waiting for those that come late."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from estimation.rao.period import BIN_HZ, CALM_M2, PERIOD_S, SEGMENT_S, Period, WaveSource, variance_m2
from estimation.rao.rao import relative_heading_rad
from estimation.rao.recorder import WELCH_BLUR_HZ, Recording
from estimation.series import FloatArray
from estimation.waves.forecast import Forecast
from estimation.waves.sea import forecast_sea
from estimation.waves.spectrum import MeasuredWaves, Spectrum

_SENSOR_WAIT_S = 2 * 3600.0
"""An hourly buoy's file may be most of another hour on its way."""
_FIRST_WAIT_S = 600.0
"""How long the forecast gives way to a sensor that has not been heard yet."""
_LEAST_OVERLAP_S = 60.0
_KEPT_REPORTS = 1000
_HIGHEST_M2 = (25 / 4) ** 2
_BLUR_PER_BAND = 0.68
"""A Hann window (0.58 bands) or a band average (0.29), and then interpolation between bands (0.41)."""
_SWELL_HZ = 0.06
_WITHIN_BIN_HZ = np.linspace(-0.4, 0.4, 5)[:, None] / SEGMENT_S


@dataclass(frozen=True)
class _Waves:
    source: WaveSource
    start_s: float
    end_s: float
    density_m2_per_hz: FloatArray
    blur_hz: float
    from_rad: float | None


class Pairing:
    """Each recording leaves once, in order: as a period, or dropped for want of waves."""

    def __init__(self, unit_heading_rad: float | None) -> None:
        self.forecast: Forecast | None = None
        self.waiting: deque[Recording] = deque()
        self._unit_heading_rad = unit_heading_rad
        self._reports: dict[tuple[str, bool, float], _Waves] = {}

    def add_waves(self, waves: MeasuredWaves) -> None:
        spectrum = waves.spectrum
        if len(spectrum.frequency_hz) < 2 or not math.isfinite(waves.end_s - waves.duration_s):
            return
        density = _binned(spectrum)
        if not (density.min() >= 0 and variance_m2(density) < _HIGHEST_M2):
            return
        band_hz = np.interp(_SWELL_HZ, spectrum.frequency_hz[1:], np.diff(spectrum.frequency_hz))
        self._reports[waves.source, waves.is_parametric, waves.end_s] = _Waves(
            WaveSource.PARAMETERS if waves.is_parametric else WaveSource.SPECTRUM,
            waves.end_s - waves.duration_s,
            waves.end_s,
            density,
            _BLUR_PER_BAND * float(band_hz),
            waves.from_rad,
        )
        if len(self._reports) > _KEPT_REPORTS:
            del self._reports[next(iter(self._reports))]

    def settle(self, now_s: float) -> list[Period]:
        """The periods for which nothing better can be expected."""
        periods = []
        while self.waiting and self._is_due(self.waiting[0], now_s):
            period = self._paired(self.waiting.popleft())
            if period is not None and variance_m2(period.waves_m2_per_hz) > CALM_M2:
                periods.append(period)
        return periods

    def _near(self, recording: Recording) -> list[_Waves]:
        return [w for w in self._reports.values() if abs(w.end_s - recording.end_s) <= _SENSOR_WAIT_S]

    def _is_due(self, recording: Recording, now_s: float) -> bool:
        # The distance, since a clock that was set back would otherwise hold up the queue.
        waited_s = abs(now_s - recording.end_s)
        if recording.elevation_m2_per_hz is not None or waited_s >= _SENSOR_WAIT_S:
            return True
        near = _most_trusted(self._near(recording))
        if near:
            return max(waves.end_s for waves in near) >= recording.end_s - _LEAST_OVERLAP_S
        return waited_s >= _FIRST_WAIT_S and self._forecast_waves(recording) is not None

    def _paired(self, recording: Recording) -> Period | None:
        end_s, start_s = recording.end_s, recording.end_s - PERIOD_S
        near = self._near(recording)
        during = [w for w in near if min(w.end_s, end_s) - max(w.start_s, start_s) >= _LEAST_OVERLAP_S]
        forecast = self._forecast_waves(recording)
        waves: _Waves | None
        if recording.elevation_m2_per_hz is not None:
            source, density = WaveSource.ELEVATION, recording.elevation_m2_per_hz
            told = [w.from_rad for w in (*reversed(near), forecast) if w and w.from_rad is not None]
            from_rad = told[0] if told else None
            waves = _Waves(source, end_s - recording.seen_s, end_s, density, WELCH_BLUR_HZ, from_rad)
        elif during:
            waves = _merged(_most_trusted(during), start_s, end_s)
        else:
            # Between an hourly buoy's reports the forecast would only dilute them.
            waves = None if near else forecast
        if waves is None:
            return None
        heading_rad = None
        if waves.from_rad is not None and self._unit_heading_rad is not None:
            heading_rad = relative_heading_rad(waves.from_rad, self._unit_heading_rad)
        return Period(
            end_s=end_s,
            source=waves.source,
            heave_m2_per_hz=recording.heave_m2_per_hz,
            waves_m2_per_hz=waves.density_m2_per_hz,
            noise_m2_per_hz=recording.noise_m2_per_hz,
            heave_s=recording.seen_s,
            waves_s=waves.end_s - waves.start_s,
            blur_hz=waves.blur_hz,
            heading_rad=heading_rad if heading_rad is not None and math.isfinite(heading_rad) else None,
        )

    def _forecast_waves(self, recording: Recording) -> _Waves | None:
        end_s = recording.end_s
        sea = forecast_sea(self.forecast, end_s - PERIOD_S / 2) if self.forecast else None
        if not sea:
            return None
        density = np.sum([_binned(system.spectrum) for system in sea], axis=0)
        # Long waves move a hull most, so the direction is that of the system richest in them.
        leading = max(sea, key=lambda system: system.spectrum.moment(-2))
        return _Waves(WaveSource.FORECAST, end_s - PERIOD_S, end_s, density, 0.0, leading.from_rad)


def _binned(spectrum: Spectrum) -> FloatArray:
    return np.asarray(spectrum.at(BIN_HZ + _WITHIN_BIN_HZ).mean(axis=0))


def _most_trusted(reports: list[_Waves]) -> list[_Waves]:
    return [waves for waves in reports if waves.source is WaveSource.SPECTRUM] or reports


def _merged(reports: list[_Waves], start_s: float, end_s: float) -> _Waves:
    """The mean by overlap with the period. It lasts as long as the reports cover, counted once."""
    instants_s = np.arange(start_s + 5, end_s, 10.0)
    covers = np.array([(w.start_s <= instants_s) & (instants_s < w.end_s) for w in reports])
    shares = covers.sum(axis=1) / covers.sum()
    directions = [
        share * np.exp(1j * w.from_rad)
        for share, w in zip(shares, reports, strict=True)
        if w.from_rad is not None
    ]
    return _Waves(
        reports[0].source,
        end_s - PERIOD_S * float(covers.any(axis=0).mean()),
        end_s,
        shares @ np.array([w.density_m2_per_hz for w in reports]),
        float(shares @ [w.blur_hz for w in reports]),
        float(np.angle(sum(directions))) if directions else None,
    )
