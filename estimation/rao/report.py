"""Puts the learner's state into curves and a crew's words."""

import numpy as np

from estimation.quality import Quality, Status
from estimation.rao.evidence import Evidence, wild
from estimation.rao.learning import RaoCurve, RaoLearning
from estimation.rao.period import BIN_HZ, Period, WaveSource, variance_m2
from estimation.rao.pooled import sharpened
from estimation.rao.prior import gaussian_weights, row_shares
from estimation.rao.rao import Rao
from estimation.rao.recorder import WELCH_BLUR_HZ
from estimation.series import FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum

_SOURCES = {
    WaveSource.ELEVATION: "the measured wave elevation",
    WaveSource.SPECTRUM: "measured wave spectra",
    WaveSource.PARAMETERS: "the measured wave height and period",
    WaveSource.FORECAST: "the forecast's sea state, as no waves are measured",
}
_SETTLED_H = 2.0
_CHANGE_PERIODS = 6
_CHANGE_RATIO = 1.3


def curve(rao: Rao, heading_rad: float | None) -> RaoCurve:
    """The root mean square over a spread sea, or over all directions."""
    shares = row_shares(rao, heading_rad)
    uncertainty = None
    if rao.uncertainty_m_per_m is not None:
        rows = [np.interp(FREQUENCY_HZ, rao.frequency_hz, row) for row in rao.uncertainty_m_per_m]
        uncertainty = shares @ np.array(rows)
    return RaoCurve(FREQUENCY_HZ, np.sqrt(shares @ rao.amplitudes_at(FREQUENCY_HZ) ** 2), uncertainty)


def expected_heave(rao: Rao, period: Period, method: str) -> Spectrum:
    """The thesis's ratios hold the windows' leakage, so they apply as they are (eq. 4.18); ours does not."""
    gain = curve(rao, period.heading_rad).amplitude_m_per_m ** 2
    if method != "pooled":
        return Spectrum(BIN_HZ, np.interp(BIN_HZ, FREQUENCY_HZ, gain) * period.waves_m2_per_hz)
    heave = gain * sharpened(period.waves_m2_per_hz, period.blur_hz)
    return Spectrum(BIN_HZ, gaussian_weights(BIN_HZ, FREQUENCY_HZ, WELCH_BLUR_HZ) @ heave)


def report(
    method: str,
    evidence: Evidence,
    rough_gain: FloatArray,
    design: Rao | None,
    learnt: Rao | None,
    earlier: Rao | None,
    is_idle: bool,
) -> RaoLearning:
    """`earlier` is the RAO as it was before the newest period."""
    if not evidence.recent:
        status = Status(
            Quality.WARMING_UP, "Nothing is learnt yet: that takes 20 minutes of heave and waves."
        )
        return RaoLearning(status, method, design=curve(design, None) if design else None)
    last, hours = evidence.recent[-1], evidence.seconds / 3600
    warning = _change(learnt, evidence.recent, method) if learnt else ""
    if not warning and method == "pooled" and wild(evidence.recent, rough_gain)[-1]:
        warning = (
            "The last waves did not fit the heave and were set aside. Check the wave sensor if it lasts."
        )
    return RaoLearning(
        status=_status(learnt is not None, hours, last.source, is_idle),
        method=method,
        source=_SOURCES[last.source],
        hours_learnt=hours,
        since_s=evidence.since_s,
        design=curve(design, last.heading_rad) if design else None,
        learnt=curve(learnt, last.heading_rad) if learnt else None,
        heading_rad=last.heading_rad,
        period_end_s=last.end_s,
        wave_spectrum=Spectrum(BIN_HZ, last.waves_m2_per_hz),
        heave_spectrum=Spectrum(BIN_HZ, last.heave_m2_per_hz),
        expected_heave_spectrum=expected_heave(earlier, last, method) if earlier else None,
        warning=warning,
    )


def _status(is_learnt: bool, hours: float, source: WaveSource, is_idle: bool) -> Status:
    if not is_learnt:
        return Status(Quality.WARMING_UP, "Nothing is learnt yet: the waves so far do not fit the heave.")
    if is_idle:
        return Status(Quality.DEGRADED, "Learning has paused: there have been no usable waves for hours.")
    if hours < _SETTLED_H - 0.05:
        return Status(
            Quality.WARMING_UP, f"Only {hours * 60:.0f} minutes are learnt, from {_SOURCES[source]}."
        )
    if source.is_assumed:
        return Status(Quality.DEGRADED, f"Only the broad shape is learnt, from {_SOURCES[source]}.")
    return Status(Quality.GOOD)


def _change(learnt: Rao, periods: tuple[Period, ...], method: str) -> str:
    """A warning if two hours of measured waves all gave clearly more heave than they should, or all less."""
    periods = periods[-_CHANGE_PERIODS:]
    if len(periods) < _CHANGE_PERIODS or any(period.source.is_assumed for period in periods):
        return ""
    heave = np.array([variance_m2(p.heave_m2_per_hz) for p in periods])
    expected = [
        variance_m2(expected_heave(learnt, p, method).density_m2_per_hz + p.noise_m2_per_hz) for p in periods
    ]
    ratios = np.sqrt((heave + 1e-9) / (np.array(expected) + 1e-9))
    ratio = float(np.median(ratios))
    if 1 / _CHANGE_RATIO < ratio < _CHANGE_RATIO or ratios.min() < 1 < ratios.max():
        return ""
    return (
        f"For two hours the heave has been {abs(ratio - 1):.0%} {'above' if ratio > 1 else 'below'} what the "
        "learnt response gives. Reset it if the draught has changed; otherwise check the wave sensor."
    )
