"""What two motion sensors' last seconds say of each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from estimation import channels
from estimation.motion.heave_sensor import HeaveSensor, Sample
from estimation.series import FloatArray

_LAGS_S = np.linspace(-1.5, 1.5, 31)
"""A sensor's delay, and the lead that its heave filter gives to a long swell."""
_GRID_S = 0.5
_LEAST_POINTS = 20
_WIDEST_STEP_S = 1.2
_ALLOWED_M, _ALLOWED_SHARE = 0.05, 0.25
_STUCK_S, _STUCK_M, _STUCK_COUNTS = 1.5, 0.15, 5
_WITNESSED_S = 5.0
_BLEND_S = 4.0
_LEVEL_FADES_S = 3600.0


def misfit(one: Sequence[Sample], other: Sequence[Sample]) -> float | None:
    """The r.m.s. difference at the well centre over what is allowed; None if they overlap too little.

    It is taken about its mean, at the delay that fits best. Allowed is a quarter of the larger
    standard deviation, and at least the 5 cm to which such sensors are specified.
    """
    if min(len(one), len(other)) < 2:
        return None
    grid_s = np.arange(one[-1].time_s, one[0].time_s, -_GRID_S)
    own_m, shifted_m = _well_heave_m(one, grid_s), _well_heave_m(other, grid_s + _LAGS_S[:, None])
    shared = np.isfinite(own_m + shifted_m.sum(axis=0))
    if shared.sum() < _LEAST_POINTS:
        return None
    own_m, shifted_m = own_m[shared], shifted_m[:, shared]
    size_m = max(own_m.std(), shifted_m[len(_LAGS_S) // 2].std())
    return float((shifted_m - own_m).std(axis=1).min() / max(_ALLOWED_M, _ALLOWED_SHARE * size_m))


def _well_heave_m(track: Sequence[Sample], at_s: FloatArray) -> FloatArray:
    time_s, heave_m = np.array([s.time_s for s in track]), np.array([s.well_heave_m for s in track])
    step_s = np.diff(time_s, prepend=-np.inf, append=np.inf)[time_s.searchsorted(at_s)]
    return np.where(step_s <= _WIDEST_STEP_S, np.interp(at_s, time_s, heave_m), np.nan)


def is_left_behind(sensor: HeaveSensor, witness: HeaveSensor, time_s: float) -> bool:
    """Whether it repeats one value while the witness moves by more than any lull or delay explains."""
    if (still_s := sensor.frozen.same_heave_s) < _STUCK_S or witness.frozen.same_heave_s > 0:
        return False
    since_s = time_s - min(still_s, _WITNESSED_S)
    recent = takewhile(lambda sample: sample.time_s >= since_s, reversed(witness.track))
    heave_m = [sensor.would_sense_m(sample) for sample in recent] or [0.0]
    return max(heave_m) - min(heave_m) > max(_STUCK_M, _STUCK_COUNTS * sensor.frozen.count_m)


@dataclass(frozen=True)
class Splice:
    """What is added to a sensor that has taken over, so that it goes on from where the other stopped.

    The two sensors' mean difference fades within hours. The rest, due to delay or to the fault, in seconds.
    """

    start_s: float
    level: tuple[float, ...]
    rest: tuple[float, ...]

    def applied(self, sample: Sample) -> Sample:
        age_s = max(sample.time_s - self.start_s, 0.0)
        slow, fast = math.exp(-age_s / _LEVEL_FADES_S), (1 + math.cos(math.pi * min(age_s / _BLEND_S, 1))) / 2
        parts = zip(sample[1:], self.level, self.rest, strict=True)
        return Sample(sample.time_s, *(value + slow * level + fast * rest for value, level, rest in parts))

    def tilted(self, values: dict[str, float], time_s: float) -> dict[str, float]:
        """With roll and pitch spliced, in whichever telegram they come."""
        added = self.applied(Sample(time_s, 0.0, 0.0, 0.0, 0.0))
        shifts = {channels.ROLL: added.roll_rad, channels.PITCH: added.pitch_rad}
        return {channel: value + shifts.get(channel, 0.0) for channel, value in values.items()}


def splice(old: Sequence[Sample], new: Sequence[Sample], agreed: bool) -> Splice | None:
    """None if they did not run side by side. The level of a sensor in dispute is not handed on."""
    if not old or not new or old[-1].time_s < new[0].time_s:
        return None
    before, after = np.array([sample for sample in old if sample.time_s >= new[0].time_s]), np.array(new)
    beside = np.column_stack([np.interp(before[:, 0], after[:, 0], column) for column in after.T[1:]])
    difference = np.nan_to_num(before[:, 1:] - beside)
    level = np.average(difference, axis=0, weights=np.hanning(len(difference) + 2)[1:-1]) * agreed
    return Splice(new[-1].time_s, tuple(level.tolist()), tuple((difference[-1] - level).tolist()))
