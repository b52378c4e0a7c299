"""The parts that work from the heave: the advice for now, and the windows ahead."""

from collections.abc import Sequence

from estimation.advice import Advice, no_advice, without_data
from estimation.alarms.fault import Fault
from estimation.criteria_change import criteria_in_force
from estimation.heave.outlook import HeaveCriteria, HeaveOutlook
from estimation.motion.merged import MergedMotion
from estimation.parts import unavailable
from estimation.parts.context import Context
from estimation.parts.divergence import sound_outlook
from estimation.parts.guard import Guard
from estimation.planning import Planning
from estimation.records import Priority
from estimation.series import Series
from estimation.snapshot import Prospect
from estimation.waves.forecast import Forecast, supersedes
from estimation.waves.spectrum import MeasuredWaves
from estimation.well.outlook import DownholeOutlook

_ADVICE_FAULT = Fault("advice_fault", Priority.HIGH, "The heave advice has failed.")
_LONGEST_PUT_OFF_S = 120.0
_PLANNING_FAULT = Fault("planning_fault", Priority.LOW, "The planning of weather windows has failed.")


class AdvicePart:
    def __init__(self, context: Context) -> None:
        self.criteria = context.unit.criteria
        self._context = context
        self._guard: Guard[Advice] = context.guard(_ADVICE_FAULT)

    def build(self) -> None:
        self.criteria = criteria_in_force(self._context.unit.criteria, self._context.states)
        self._guard.build(self._make, self._context.now_s)

    def set_criteria(self, criteria: HeaveCriteria) -> None:
        self.criteria = criteria
        self._guard.call(lambda advice: advice.set_criteria(criteria), self._context.now_s)

    def update(self, merged: MergedMotion) -> dict[str, Series]:
        """Streams by name, with a row for each row of motion."""
        self._context.revive(self._guard, self._make)
        streams = self._guard.call(lambda advice: advice.update(merged), self._context.now_s)
        return streams or no_advice(self._context.unit, merged.motion)

    def outlook(self, problem: str, less_accurate: bool) -> tuple[HeaveOutlook, DownholeOutlook | None]:
        """`problem` says why the heave cannot be used just now, if it cannot."""

        def checked(advice: Advice) -> tuple[HeaveOutlook, DownholeOutlook | None]:
            heave, downhole = advice.outlook(less_accurate)
            return sound_outlook(heave), downhole

        outlooks = None if problem else self._guard.call(checked, self._context.now_s)
        return outlooks or (without_data(problem or self._guard.status.reason), None)

    def _make(self) -> Advice:
        return Advice(self._context.unit, self.criteria)


class PlanningPart:
    def __init__(self, context: Context) -> None:
        self._context, self._problem = context, ""
        self._guard: Guard[Planning] = context.guard(_PLANNING_FAULT)
        self._shown: Prospect | None = None
        self._shown_s = 0.0

    def build(self) -> None:
        self._guard.build(self._make, self._context.now_s)

    def update(self, trusted: Series, waves: Sequence[MeasuredWaves]) -> None:
        def add(planning: Planning) -> None:
            if len(trusted):
                planning.add_motion(trusted)
            for measured in waves:
                planning.add_waves(measured)

        self._context.revive(self._guard, self._make)
        self._guard.call(add, self._context.now_s)

    def set_forecast(self, forecast: Forecast) -> bool:
        """Says whether it was taken."""
        now_s = self._context.now_s
        if is_taken := supersedes(forecast, self._context.forecast, now_s):
            self._context.forecast = forecast
            self._guard.call(lambda planning: planning.set_forecast(forecast, now_s), now_s)
        return is_taken

    def set_problem(self, problem: str) -> None:
        self._problem = problem
        if self._guard.part is not None:
            self._guard.part.problem = problem

    def reset_rao(self) -> bool:
        """Says whether it was done."""
        self._guard.call(lambda planning: planning.reset_rao(self._context.now_s), self._context.now_s)
        return not self._guard.is_down

    def gather(self) -> None:
        self._guard.call(self._gather, self._context.now_s)

    def prospect(self, criteria: HeaveCriteria, pressed: bool) -> Prospect:
        context = self._context
        if not pressed or self._shown is None or context.now_s > self._shown_s + _LONGEST_PUT_OFF_S:
            self._shown_s = now_s = context.now_s
            self._shown = self._guard.call(lambda planning: planning.prospect(now_s, criteria), now_s)
        return self._shown or unavailable.prospect(
            self._guard.status, context.forecast, context.unit.rao_method
        )

    def _gather(self, planning: Planning) -> None:
        self._context.conditions += planning.conditions(self._context.now_s)
        self._context.save(planning.take_states())

    def _make(self) -> Planning:
        planning = Planning(self._context.unit)
        planning.restore(self._context.states)
        planning.problem = self._problem
        if self._context.forecast is not None:
            planning.set_forecast(self._context.forecast, self._context.now_s)
        return planning
