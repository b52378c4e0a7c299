"""The bank at work: from sensed rows to waves and loads, with a word on how far to trust them."""

from dataclasses import fields

import numpy as np
from scipy import signal

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.quality import Quality, Status
from estimation.series import BoolArray, FloatArray, Series
from estimation.twin.method import STEP_S, Model
from estimation.twin.outlook import MethodReport
from estimation.twin.yung.bank import FilterBank, Filters
from estimation.twin.yung.identification import INPUTS, LAG_STEPS, TOTALS
from estimation.twin.yung.offsets import MOTIONS, StaticLines
from estimation.twin.yung.sensors import Sensors
from estimation.twin.yung.side_sea import PLANES, SideSea

HASTE = 0.006
"""The paper's C_f."""
FLOORS = 0.4
"""The weights' floors add up to this: the paper's 0.1 for each of four."""

_SENSED = (*MOTIONS, channels.SWAY, channels.ROLL)
_PLANES = [_SENSED.index(name) for name in PLANES]
_USED = slice(len(MOTIONS))
_WORDS = ("position", "heave", "pitch")
_SILENCE_S = 3.05
_WARM_UP_S = 30.0
_MISFIT_MEMORY_S = 60.0
_MOST_MISFIT = 2.0


class BankEstimator:
    def __init__(self, mooring: Mooring, model: Model) -> None:
        self._names = _sea_names(model["sea"])
        self._outputs = (*INPUTS, *channels.EXCITATION)[: model["output"].shape[1] - len(MOTIONS)]
        self._unmodelled = model["sensing_rest"].mean(axis=0)
        self._bank = FilterBank(filters_of(model), HASTE, FLOORS / len(self._names))
        self._lines = StaticLines(mooring)
        self._sensors = Sensors(_SENSED)
        self._side_sea = SideSea(model["sea"][:, 1])
        self._measured: BoolArray = np.zeros(len(_SENSED), dtype=bool)
        self._running_steps = 0
        self._misfit_sums = np.zeros((1, 2))

    @property
    def lag_steps(self) -> int:
        return LAG_STEPS

    def update(self, sensed: Series) -> Series:
        if not len(sensed):
            return Series(sensed.time_s, {})
        readings = np.column_stack([sensed[name] for name in _SENSED])
        readings = np.where(np.isfinite(readings), readings, np.nan)
        variances, silent_s = self._sensors.update(readings)
        self._side_sea.update(readings[:, _PLANES], variances[:, _PLANES], silent_s[:, _PLANES])
        blend = self._bank.update(readings[:, _USED], variances[:, _USED] + self._unmodelled)
        measured = silent_s < _SILENCE_S
        in_use = measured[:, _USED].sum(axis=1)
        running, placed = in_use > 0, in_use == len(MOTIONS)
        self._note(measured, running, blend.misfit)

        mean = np.where(running[:, None], blend.mean[:, : len(self._outputs)], np.nan)
        # The filters hold the lines' slope at rest. Far from there the catenaries stiffen.
        offsets = blend.mean[placed, len(self._outputs) :]
        mean[placed, TOTALS] += self._lines.totals(offsets) - offsets @ self._lines.slope.T
        mean[~placed, TOTALS] = np.nan
        deviation = np.where(np.isnan(mean), np.nan, blend.deviation[:, : len(self._outputs)])
        names = (*self._outputs, *map(channels.deviation, self._outputs))
        return Series(
            sensed.time_s - LAG_STEPS * STEP_S, dict(zip(names, [*mean.T, *deviation.T], strict=True))
        )

    def report(self) -> MethodReport:
        squares, count = self._misfit_sums[0]
        misfit = float(squares / count) if self._running_steps * STEP_S >= _WARM_UP_S else None
        sensors = ", ".join(word for word, on in zip(_WORDS, self._measured[_USED], strict=True) if on)
        weights = dict(zip(self._names, self._bank.weights.tolist(), strict=True))
        return MethodReport(self._status(misfit), sensors, weights, misfit)

    def _note(self, measured: BoolArray, running: BoolArray, misfit: FloatArray) -> None:
        self._measured = measured[-1]
        self._running_steps = (
            self._running_steps + len(running) if running.all() else int(running[::-1].argmin())
        )
        terms = np.column_stack([np.nan_to_num(misfit), np.isfinite(misfit)])
        _, self._misfit_sums = signal.lfilter(
            [1], [1, STEP_S / _MISFIT_MEMORY_S - 1], terms, axis=0, zi=self._misfit_sums
        )

    def _status(self, misfit: float | None) -> Status:
        missing = [word for word, on in zip(_WORDS, self._measured[_USED], strict=True) if not on]
        if len(missing) == len(_WORDS):
            return Status(Quality.UNAVAILABLE, "No position, heave or pitch is arriving.")
        if misfit is None:
            return Status(Quality.WARMING_UP, "The filters are settling on the motion.")
        if self._side_sea.is_seen(self._measured[_PLANES]):
            reason = "Sway and roll show a sea from the side. This method models only waves along the hull."
        elif misfit > _MOST_MISFIT:
            reason = "The motion fits none of the sea states that the filters were trained on."
        elif missing:
            reason = (
                f"With no {' or '.join(missing)}, the waves are less certain and the mooring load is unknown."
            )
        else:
            return Status(Quality.GOOD)
        return Status(Quality.DEGRADED, reason)


def filters_of(model: Model) -> Filters:
    return Filters(**{field.name: model[field.name] for field in fields(Filters)})


def _sea_names(seas: FloatArray) -> list[str]:
    """Runs in like seas are told apart by a number."""
    names = [f"Hs {hs_m:.1f} m, Tp {tp_s:.1f} s" for hs_m, tp_s in seas]
    return [
        f"{name} ({names[:n].count(name) + 1})" if name in names[:n] else name for n, name in enumerate(names)
    ]
