"""A method at work, with the default beside it to tell the sea state and to check the sensors."""

from dataclasses import replace
from itertools import pairwise

from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.twin.default.estimator import WienerSmoother
from estimation.twin.method import Method, Model
from estimation.twin.outlook import MethodReport, SeaFromMotion
from estimation.twin.subject import Subject

_WEIGHTS_STEPS = 100


class Running:
    def __init__(self, subject: Subject, method: Method, model: Model) -> None:
        self._estimator = method.start(subject, model)
        self._default = (
            self._estimator if isinstance(self._estimator, WienerSmoother) else WienerSmoother(subject)
        )
        self._is_default, self._steps = self._default is self._estimator, 0
        self.lag_steps = self._estimator.lag_steps

    def update(self, sensed: Series) -> tuple[Series, Series]:
        """The estimates, and the weights of the method's models at fixed steps, whatever the blocks."""
        if self._is_default:
            return self._estimator.update(sensed), Series.concatenate([])
        self._default.update(sensed)
        cuts = range(_WEIGHTS_STEPS - self._steps % _WEIGHTS_STEPS, len(sensed), _WEIGHTS_STEPS)
        parts, times_s, weights = [], [], []
        for first, end in pairwise([0, *cuts, len(sensed)]):
            parts.append(self._estimator.update(sensed.rows(slice(first, end))))
            self._steps += end - first
            if not self._steps % _WEIGHTS_STEPS and (now := self._estimator.report().weights):
                times_s.append(float(sensed.time_s[end - 1]))
                weights.append(now)
        return Series.concatenate(parts), Series.from_rows(times_s, weights)

    @property
    def sea(self) -> SeaFromMotion | None:
        return self._default.sea

    def report(self) -> MethodReport:
        report = self._estimator.report()
        if not self._is_default and report.status.quality is Quality.GOOD and (doubt := self._default.doubt):
            return replace(report, status=Status(Quality.DEGRADED, doubt))
        return report
