"""The feed-forward networks, of which the best for the live sensors answers. Importing this imports numba."""

import numpy as np

from estimation.quality import Quality, Status
from estimation.series import FloatArray, IndexArray, Series
from estimation.twin.bonfanti.lessons import FREQUENCY_HZ
from estimation.twin.bonfanti.perceptron import Perceptron
from estimation.twin.bonfanti.response import Response
from estimation.twin.bonfanti.sensors import MRU, SETS, set_name
from estimation.twin.bonfanti.survey import Heard
from estimation.twin.bonfanti.taps import BRIDGE_STEPS, HISTORY_STEPS, INPUTS, Conditioner, means
from estimation.twin.bonfanti.watch import OUTPUTS, SPELL_STEPS, Watch, as_series
from estimation.twin.method import Model
from estimation.twin.outlook import MethodReport
from estimation.twin.subject import Subject

_MIRRORED_INPUTS = np.array([-1, 1, -1, -1, 1, -1, -1, 1, -1])
_MIRRORED_ESTIMATES = np.array([1, -1, 1, -1])
_LOPSIDED = 0.2
_HANDICAP = 0.03
"""For each input that a network goes without, so that a poorer set takes over only if clearly better."""
_SEA_MEMORY_SPELLS = 24
_HIGHEST_SEA = 2.5**2


class Networks:
    """They learnt a sea along +x. One from the other end is mirrored, if the hull's ends are alike."""

    def __init__(self, subject: Subject, model: Model) -> None:
        response = Response(subject, model)
        self._model, self._ahead = model, int(model["ahead_steps"][0])
        self.lag_steps = BRIDGE_STEPS + self._ahead
        self._watch, self._conditioner = Watch(response), Conditioner(response.middle_radps)
        self._widths = model["widths"].astype(np.intp)
        self._usual = np.trapezoid(model["spectra"], FREQUENCY_HZ)
        self._history = np.full((HISTORY_STEPS, INPUTS), np.nan)
        self._chosen = -1
        self._sea, self._spells = 1.0, 0
        """The estimates' variance, over that in training."""
        self._powers = np.full(SPELL_STEPS, np.nan)
        along, against = response.motions(0)[:, :3], response.motions(1)[:, :3] * _MIRRORED_INPUTS[:3]
        unlike, whole = (response.covariance(each).diagonal() for each in (along - against, along))
        self._lopsided = bool((unlike > _LOPSIDED**2 * whole).any())

    def update(self, sensed: Series) -> Series:
        blocks = [self._spell(heard, warm) for heard, warm in self._watch.spells(sensed)]
        return as_series(sensed, self.lag_steps, blocks)

    def report(self) -> MethodReport:
        watch, too_high = self._watch, "The sea is far higher than those that the network was trained in."
        status = watch.status(too_high if self._sea > _HIGHEST_SEA else "")
        if self._chosen >= 0:
            sensors = SETS[int(self._model["set"][self._chosen])]
            return MethodReport(
                status, set_name(MRU.mask, watch.variance) if sensors is MRU else sensors.name
            )
        if status.quality in (Quality.GOOD, Quality.DEGRADED):
            missing = "a sea from ahead" if self._from_unlike_end else "the sensors that are working"
            status = Status(Quality.UNAVAILABLE, f"No network was trained for {missing}.")
        return MethodReport(status)

    @property
    def _from_unlike_end(self) -> bool:
        return self._lopsided and self._watch.bearing.end == 1

    def _spell(self, heard: Heard, warm: FloatArray) -> FloatArray:
        model, count, first = self._model, len(warm), self._watch.steps % SPELL_STEPS
        if not first and np.isfinite(power := self._powers.mean()):
            self._spells += 1
            self._sea += (power - self._sea) / min(self._spells + 1, _SEA_MEMORY_SPELLS)
        rows = np.vstack([self._history, self._conditioner.update(heard.values)])
        self._history = rows[-HISTORY_STEPS:]
        gaps = np.isnan(rows).cumsum(axis=0)
        noise = (heard.variance * heard.interval)[:, :INPUTS]
        broken = (gaps[HISTORY_STEPS:] > gaps[:count]) | np.isnan(noise)

        variances = self._sea * model["variance"][:, None] + np.nan_to_num(noise) @ model["noise_gains"]
        errors = np.where((self._widths > 0) @ broken.T, np.inf, np.sqrt(variances / self._usual).sum(axis=2))
        errors *= 1 + _HANDICAP * (self._widths == 0).sum(axis=1, keepdims=True)
        usable = np.isfinite(errors.min(axis=0) * warm) & (not self._from_unlike_end)
        choices = np.where(usable, errors.argmin(axis=0), -1)
        self._chosen, end = int(choices[-1]), self._watch.bearing.end
        result = np.full((count, len(OUTPUTS)), np.nan)
        for choice in set(choices.tolist()) - {-1}:
            at = np.flatnonzero(choices == choice)
            estimates = self._answer(choice, rows * _MIRRORED_INPUTS**end, at + HISTORY_STEPS - self._ahead)
            result[at] = np.hstack([estimates * _MIRRORED_ESTIMATES**end, np.sqrt(variances[choice, at])])
        self._powers[first : first + count] = (result[:, :4] ** 2 / self._usual).mean(axis=1)
        return result

    def _answer(self, choice: int, rows: FloatArray, at: IndexArray) -> FloatArray:
        widths = self._widths[choice]
        taps = means(rows, at, np.arange(INPUTS), widths.clip(1), self._ahead)
        taps[:, widths == 0] = 0.0
        network = Perceptron(self._model["hidden"][choice], self._model["output"][choice])
        return network(taps.reshape(len(at), -1))
