"""One unit's twin: the estimate of the waves, the watch on its parameters, and what passes between them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.layout import Mooring
from estimation.motion.merged import MergedMotion
from estimation.operator_requests import ParameterRequest
from estimation.quality import Quality, Status
from estimation.records import Action
from estimation.series import Series
from estimation.twin import monitor
from estimation.twin.method import Method, Model
from estimation.twin.methods import METHODS
from estimation.twin.outlook import TwinOutlook
from estimation.twin.parameters.state import DriftOutlook
from estimation.twin.settings import TwinSettings
from estimation.twin.subject import Subject
from estimation.unit import Unit

if TYPE_CHECKING:
    from estimation.twin.parameters.watch import ParameterWatch

OWN_TOTALS = {name: f"twin_{name}" for name in channels.MOORING_TOTALS}
_STATE = "parameters"


class Twin:
    """Its estimates go to the screen and the history only: no other estimator learns from them."""

    def __init__(
        self, subject: Subject, settings: TwinSettings, states: Mapping[str, Any], ready: bool
    ) -> None:
        self._subject, self._settings, self._stored = subject, settings, states.get(_STATE)
        self._lost: frozenset[int] = frozenset()
        self._name, method, model = _usable(settings)
        self._monitor = monitor.TwinMonitor(subject, self._name, method, model, ready=False)
        self._watch: ParameterWatch | None = None
        if ready:
            self.enable()

    def enable(self) -> None:
        """Slow, unless `precompile` has been called."""
        if self._watch is None:
            self._watch = _new_watch(self._subject, self._settings.law)
            self._watch.set_mooring(self._subject.mooring, self._lost)
            if self._stored is not None:
                self._watch.restore(self._stored)
            self._follow(self._subject.mooring)
            self._monitor.enable()

    def resume(self, motion: Series) -> None:
        self._monitor.resume(motion)

    def set_lines(self, mooring: Mooring, lost: frozenset[int]) -> None:
        if mooring is not self._subject.mooring or lost != self._lost:
            self._lost = lost
            if self._watch is not None:
                self._watch.set_mooring(mooring, lost)
            self._follow(mooring)

    def update(self, merged: MergedMotion, now_s: float) -> Series:
        """A row for each row of motion, about three seconds after it."""
        rows = self._monitor.update(merged, now_s)
        if self._watch is not None:
            self._watch.update(self._monitor.take_sensed(), now_s)
        return _named(rows)

    def finish(self) -> Series:
        return _named(self._monitor.finish())

    def handle(self, request: ParameterRequest, now_s: float) -> tuple[Action, ...]:
        actions = self._watch.handle(request, now_s) if self._watch else ()
        self._follow(self._subject.mooring)
        return actions

    def take_conditions(self) -> list[Condition]:
        return self._watch.take_conditions() if self._watch else []

    def take_states(self, final: bool) -> dict[str, Any]:
        state = self._watch.take_state(final) if self._watch else None
        return {} if state is None else {_STATE: state}

    def outlook(self, now_s: float) -> TwinOutlook:
        outlook = self._monitor.outlook(now_s)
        if self._name == self._settings.method or outlook.report.status.quality is not Quality.GOOD:
            return outlook
        reason = f"Method {self._settings.method} has no model for this unit: run heavewatch train."
        return replace(outlook, report=replace(outlook.report, status=Status(Quality.DEGRADED, reason)))

    def drift(self) -> DriftOutlook | None:
        return self._watch.outlook() if self._watch else None

    def _follow(self, mooring: Mooring) -> None:
        correction = self._watch.correction if self._watch else self._subject.correction
        if mooring is not self._subject.mooring or correction != self._subject.correction:
            self._subject = Subject(self._subject.floater, mooring, correction)
            self._monitor.set_subject(self._subject)


def twin_of(unit: Unit, states: Mapping[str, Any], ready: bool) -> Twin | None:
    if unit.twin is None or unit.floater is None or unit.mooring is None:
        return None
    return Twin(Subject(unit.floater, unit.mooring), unit.twin, states, ready)


def precompile(unit: Unit) -> None:
    """Does on any thread what would hold up this unit's engine the first time."""
    if unit.twin is not None and unit.floater is not None and unit.mooring is not None:
        subject = Subject(unit.floater, unit.mooring)
        monitor.precompile(subject, *_usable(unit.twin)[1:])
        _new_watch(subject, unit.twin.law)


def _new_watch(subject: Subject, law: str) -> "ParameterWatch":
    """Imported here, since scipy.signal would hold up the window."""
    from estimation.twin.parameters.watch import ParameterWatch

    return ParameterWatch(subject, law)


def _named(rows: Series) -> Series:
    """A method's own mooring totals stand beside the line model's, not in their place."""
    return Series(rows.time_s, {OWN_TOTALS.get(name, name): values for name, values in rows.columns.items()})


def _usable(settings: TwinSettings) -> tuple[str, Method, Model]:
    """The default stands in for a method that has not been trained."""
    name = settings.method
    if METHODS[name].train is not None and name not in settings.models:
        name = TwinSettings.method
    return name, METHODS[name], settings.models.get(name, {})
