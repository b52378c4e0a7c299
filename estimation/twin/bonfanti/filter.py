"""The Kalman filter with harmonic force states. Importing this imports numba."""

import numpy as np

from estimation.series import FloatArray, Series
from estimation.twin.bonfanti.harmonics import state_space, usual_loads
from estimation.twin.bonfanti.kalman import Belief, advance
from estimation.twin.bonfanti.readout import Readout
from estimation.twin.bonfanti.response import Response
from estimation.twin.bonfanti.sensors import MOMENT, MOTIONS, set_name
from estimation.twin.bonfanti.survey import Heard
from estimation.twin.bonfanti.watch import OUTPUTS, SPELL_STEPS, Watch, as_series
from estimation.twin.method import Model
from estimation.twin.outlook import MethodReport
from estimation.twin.subject import Subject

LAG_STEPS = 25
_SEA_MEMORY_SPELLS = 24
_SEAS = (1e-4, 1e3)
_WORST_MISFIT = 3.0


class HarmonicFilter:
    """With no lag it is the paper's filter. With one, later rows refine each load before it is given out."""

    def __init__(self, subject: Subject, model: Model, lag_steps: int = LAG_STEPS) -> None:
        response = Response(subject, model)
        self.lag_steps = lag_steps
        self._watch, self._model = Watch(response), state_space(response, model)
        self._readout = Readout(response, usual_loads(model), lag_steps)
        states, kept, sensors = len(self._model.transition), 3 * (lag_steps + 1), len(MOTIONS)
        covariance = np.hstack([self._model.first_covariance, np.zeros((states, kept))])
        self._belief = Belief(
            np.zeros(states + kept),
            covariance,
            np.ones(kept),
            np.ones(sensors),
            np.zeros(sensors),
            np.zeros(1),
        )
        self._settled = np.zeros((self._readout.delays[-1] - lag_steps, 3))
        self._sea, self._spells = 1.0, 0
        """The loads' variance, over that in training."""
        self._powers = np.full(SPELL_STEPS, np.nan)
        # A rotor's gusts do not die down with the waves.
        self._least_slow = float(subject.floater.turbine is not None)
        self._weights: dict[int, tuple[FloatArray, FloatArray]] = {}

    def update(self, sensed: Series) -> Series:
        blocks = [self._spell(heard, warm) for heard, warm in self._watch.spells(sensed)]
        return as_series(sensed, self.lag_steps, blocks)

    def report(self) -> MethodReport:
        """The misfit is that of the sensor which fits worst."""
        live = self._watch.live
        misfit = float(self._belief.misfit[live].max()) if live.any() else None
        fault = "The sensors disagree with each other or with the hull's model."
        status = self._watch.status(fault if (misfit or 0) > _WORST_MISFIT else "")
        return MethodReport(status, set_name(live, self._watch.variance), misfit=misfit)

    def _spell(self, heard: Heard, warm: FloatArray) -> FloatArray:
        rows, axes, first = len(warm), heard.axes, self._watch.steps % SPELL_STEPS
        if not first:
            self._follow_sea()
        out = np.empty((2, rows, len(self._belief.load_variance)))
        measured = np.array([heard.values, heard.variance, heard.interval])
        moment_Nm, slow = np.nan_to_num(heard.held[:, MOMENT]), max(self._sea, self._least_slow)
        advance(self._model, self._belief, measured, moment_Nm, axes, self._sea, slow, out)
        loads, variances = out.reshape(2, rows, -1, 3)
        power = ((loads[:, -1] ** 2 + variances[:, -1]) * axes).sum(axis=1) / axes.sum(axis=1).clip(1)
        self._powers[first : first + rows] = warm * power

        taps, result = self._taps(loads), np.full((rows, len(OUTPUTS)), np.nan)
        moment_known = heard.live[:, MOMENT]
        kinds = np.where(np.isnan(warm), 0, axes @ [1, 2, 4] + 8 * moment_known)
        for kind in set(kinds.tolist()) - {0}:
            chosen = kinds == kind
            if kind not in self._weights:
                row = chosen.argmax()
                errors = variances[row, self._readout.delays.clip(max=self.lag_steps)] / self._sea
                end = self._watch.bearing.end
                self._weights[kind] = self._readout.weights(end, axes[row], bool(moment_known[row]), errors)
            weights, usual_variances = self._weights[kind]
            result[chosen, :4], result[chosen, 4:] = (
                taps[chosen] @ weights,
                np.sqrt(self._sea * usual_variances),
            )
        return result

    def _taps(self, loads: FloatArray) -> FloatArray:
        """The newest taps are still being refined. The older ones are as they left the filter."""
        delays, kept = self._readout.delays, len(self._settled)
        settled = np.vstack([self._settled, loads[:, -1]])
        self._settled = settled[-kept:]
        older = kept + np.arange(len(loads))[:, None] + self.lag_steps - delays[delays > self.lag_steps]
        return np.hstack([loads[:, delays[delays <= self.lag_steps]], settled[older]]).reshape(len(loads), -1)

    def _follow_sea(self) -> None:
        """The oscillators' noise follows the loads, so that one tuning serves in any height of sea."""
        self._weights.clear()
        if np.isfinite(power := self._powers.mean()):
            self._spells += 1
            change = (power - self._sea) / min(self._spells + 1, _SEA_MEMORY_SPELLS)
            self._sea = float(np.clip(self._sea + change, *_SEAS))
