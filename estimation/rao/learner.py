"""Learns a unit's heave RAO on board."""

import math
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from estimation.rao import prior, thesis
from estimation.rao.evidence import Evidence
from estimation.rao.learning import RaoLearning
from estimation.rao.methods import METHODS as METHODS
from estimation.rao.methods import check_method as check_method
from estimation.rao.methods import periods_averaged
from estimation.rao.pairing import Pairing
from estimation.rao.period import BIN_HZ
from estimation.rao.pooled import PooledEstimator
from estimation.rao.rao import Rao
from estimation.rao.recorder import Recorder
from estimation.rao.report import curve, report
from estimation.rao.state import from_state, to_state
from estimation.series import FloatArray
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.waves.spectrum import MeasuredWaves

_SETTLE_EVERY_S = 60.0
_IDLE_S = 4 * 3600.0
_SHARED: WeakValueDictionary[int, PooledEstimator] = WeakValueDictionary()
"""By the identity of the design, which each keeps alive. One takes megabytes, and a farm has one design."""


class RaoLearner:
    """Gathering is cheap; the estimate is made when it is asked for, once for each new period."""

    _learnt_rao: Rao | None
    _learning: RaoLearning | None
    # The RAO before the newest period, or else the evidence from which to work it out.
    _earlier_rao: Rao | None
    _earlier: Evidence | None
    _was_idle: bool
    _is_unsaved: bool
    _is_estimated: bool

    def __init__(self, unit: Unit) -> None:
        self._design = unit.design_rao
        self._method = check_method(unit.rao_method)
        rough = curve(self._design or prior.ANY_HULL, None)
        self._rough_gain = np.interp(BIN_HZ, rough.frequency_hz, rough.amplitude_m_per_m) ** 2
        self._pairing = Pairing(unit.heading_rad)
        self._now_s = -math.inf
        self._begin(Evidence(), -math.inf)

    def add_motion(self, time_s: FloatArray, heave_m: FloatArray, wave_elevation_m: FloatArray) -> None:
        """Trusted heave, in order of time. The elevation is NaN where no sensor measures it."""
        for now_s, heave, elevation in zip(
            time_s.tolist(), heave_m.tolist(), wave_elevation_m.tolist(), strict=True
        ):
            if not math.isfinite(now_s + heave):
                continue
            if recording := self._recorder.add(now_s, heave, elevation):
                self._pairing.waiting.append(recording)
            is_new_minute = now_s // _SETTLE_EVERY_S != self._now_s // _SETTLE_EVERY_S
            self._now_s = now_s
            if is_new_minute:
                self._settle(now_s)

    def add_waves(self, waves: MeasuredWaves) -> None:
        self._pairing.add_waves(waves)
        if math.isfinite(self._now_s):
            self._settle(self._now_s)

    def set_forecast(self, forecast: Forecast) -> None:
        self._pairing.forecast = forecast

    def finish(self) -> None:
        """At the end of a log: learn from the last period too, and wait for no more waves."""
        if recording := self._recorder.close():
            self._pairing.waiting.append(recording)
        self._settle(math.inf)

    def reset(self, now_s: float) -> None:
        """Forget all heave up to now, as after a change of draught."""
        self._begin(Evidence(), now_s)
        self._is_unsaved = True

    @property
    def rao(self) -> Rao | None:
        """The design until something is learnt. It is the same object until it changes."""
        return self._learnt() or self._design

    def learning(self) -> RaoLearning:
        is_idle = self._now_s - self._counted_until_s > _IDLE_S
        if self._learning is None or is_idle != self._was_idle:
            learnt = self._learnt()
            if self._earlier is not None:
                self._earlier_rao, self._earlier = self._estimate(self._earlier), None
            earlier = self._earlier_rao or (self._design if len(self._evidence.recent) == 1 else None)
            self._learning = report(
                self._method, self._evidence, self._rough_gain, self._design, learnt, earlier, is_idle
            )
            self._was_idle = is_idle
        return self._learning

    def take_state(self) -> dict[str, Any] | None:
        """A JSON value for `restore`, if anything has changed since the last."""
        if not self._is_unsaved:
            return None
        self._is_unsaved = False
        return to_state(self._evidence, self._counted_until_s)

    def restore(self, state: Any) -> None:
        """Heave that the state holds is passed over if it comes again. A damaged state is ignored."""
        if restored := from_state(state):
            self._begin(*restored)

    def _begin(self, evidence: Evidence, counted_until_s: float) -> None:
        self._recorder = Recorder(math.nextafter(counted_until_s, -math.inf))
        self._pairing.waiting.clear()
        self._evidence, self._counted_until_s = evidence, counted_until_s
        self._is_unsaved = self._is_estimated = self._was_idle = False
        self._learnt_rao = self._earlier_rao = self._learning = None
        self._earlier = Evidence(evidence.recent[:-1], evidence.pools)

    def _settle(self, now_s: float) -> None:
        for period in self._pairing.settle(now_s):
            self._earlier_rao = self._learnt_rao if self._is_estimated else None
            self._earlier = None if self._is_estimated else self._evidence
            self._evidence = self._evidence.plus(period, self._rough_gain)
            self._counted_until_s = period.end_s
            self._is_unsaved, self._is_estimated, self._learning = True, False, None

    def _learnt(self) -> Rao | None:
        if not self._is_estimated:
            self._learnt_rao, self._is_estimated = self._estimate(self._evidence), True
        return self._learnt_rao

    def _estimate(self, evidence: Evidence) -> Rao | None:
        if not evidence.recent:
            return None
        if count := periods_averaged(self._method):
            return thesis.mean_ratio(evidence.recent[-count:])
        if self._method == "arx":
            return thesis.arx(evidence.recent[-1])
        pools = evidence.pooled(self._rough_gain)
        return self._pooled.estimate(pools) if pools else None

    @cached_property
    def _pooled(self) -> PooledEstimator:
        key = id(self._design)
        pooled = _SHARED[key] = _SHARED.get(key) or PooledEstimator(self._design)
        return pooled
