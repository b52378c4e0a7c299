"""A unit's parameters against their baseline, live."""

from typing import Any

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.layout import Mooring
from estimation.mooring.line_key import line_key
from estimation.operator_requests import AcceptParameters, NewBaseline, ParameterRequest, UndoParameters
from estimation.records import Action, Priority
from estimation.series import Series
from estimation.twin.outlook import Correction
from estimation.twin.parameters import quantities
from estimation.twin.parameters.acceptance import Acceptances, corrected, describe, is_plausible
from estimation.twin.parameters.evidence import Evidence
from estimation.twin.parameters.quantities import GAPS, Findings, Silence
from estimation.twin.parameters.slow_modes import SlowModes
from estimation.twin.parameters.state import DriftOutlook, Parameter, Tracking
from estimation.twin.parameters.wave_balance import WaveBalance
from estimation.twin.parameters.window import SPAN_S, Window, Windows
from estimation.twin.subject import Subject

_VERSION = 1
_MOORINGS_KEPT = 4
_STARTING = Silence(Tracking.LEARNING, "gathering half an hour")
_OF_THE_LINES = (quantities.MOORING, quantities.SURGE_PERIOD)
_CORRECTS = {
    "mooring_stiffness": (quantities.MOORING,),
    "mass": (quantities.MASS,),
    "tilt_stiffness": (quantities.ROLL_PERIOD, quantities.PITCH_PERIOD),
    "damping": (quantities.DAMPING,),
}


class ParameterWatch:
    """Every ratio is to the site file's figures, whatever has been accepted. `law` is a key of `LAWS`."""

    def __init__(self, subject: Subject, law: str = "adaptive") -> None:
        self._floater, self._law = subject.floater, law
        heard = (channels.WAVE_ELEVATION, channels.ROTOR_SPEED, *subject.floater.hinges)
        self._windows = Windows((*channels.POSE, *heard))
        self._balance = WaveBalance(subject.floater, law)
        self._quantities = quantities.quantities(len(subject.floater.hinges))
        self._evidence: dict[str, dict[str, Evidence]] = {}
        """By the key of the lines, the last used last. The hull's own is under the empty key."""
        self._accepted = Acceptances()
        self._has_waves = self._is_unsaved = False
        self._latest_s = -np.inf
        self._announced: set[str] = set()
        self._conditions: list[Condition] = []
        self._outlook: DriftOutlook | None = None
        self._lines = ""
        self.set_mooring(subject.mooring, frozenset())

    @property
    def correction(self) -> Correction:
        return self._accepted.in_force(self._lines) or Correction()

    def update(self, sensed: Series, now_s: float) -> None:
        """An advisory bears the time of the row that closed its window."""
        if self._outlook is None:
            self._announce(float(sensed.time_s[0]) if len(sensed) else now_s)
        for row, window in self._windows.add(sensed):
            self._take(self._read(window) if window else self._all(GAPS))
            self._announce(float(sensed.time_s[row]))
        if len(sensed):
            self._latest_s = now_s
        elif SPAN_S < now_s - self._latest_s < np.inf:
            self._latest_s = -np.inf
            self._take(self._all(quantities.frozen("no data")))

    def take_conditions(self) -> list[Condition]:
        conditions, self._conditions = self._conditions, []
        return conditions

    def outlook(self) -> DriftOutlook:
        return self._outlook or self._view()

    def handle(self, request: ParameterRequest, now_s: float) -> tuple[Action, ...]:
        """A request that can do nothing gives no action."""
        match request:
            case AcceptParameters() if (offer := self._offer()) is not None:
                self._accepted.add(offer, self._lines)
                kind, message = "accept_parameters", f"Accepted into the twin: {describe(offer)}"
            case UndoParameters() if self._accepted.made:
                self._accepted.made.pop()
                kind, message = "undo_parameters", f"The twin is back to {describe(self.correction)}"
            case NewBaseline():
                self._evidence = {}
                self._start_again()
                kind, message = "new_baseline", "A new baseline is being taken for parameter drift"
            case _:
                return ()
        self._is_unsaved = True
        self._announce(now_s)
        return (Action(now_s, kind, message),)

    def set_mooring(self, mooring: Mooring, lost: frozenset[int]) -> None:
        """Each set of lines has its own baseline, which it finds again if the change is taken back."""
        lines = " ".join("lost" if i in lost else line_key(line) for i, line in enumerate(mooring.lines))
        if lines != self._lines:
            self._lines, self._slow = lines, SlowModes(self._floater, mooring, lost)
            self._start_again()

    def take_state(self, final: bool = False) -> dict[str, Any] | None:
        """As a JSON value, if it has changed or when `final`."""
        if not (self._is_unsaved or final):
            return None
        self._is_unsaved = False
        evidence = {
            lines: {key: each.to_state() for key, each in kept.items()}
            for lines, kept in self._evidence.items()
        }
        return {
            "version": _VERSION,
            "hull": self._hull(),
            "evidence": evidence,
            "accepted": self._accepted.to_state(),
        }

    def restore(self, state: Any) -> None:
        """A damaged state is passed over, and so is one for other figures of the hull."""
        known = {each.key: each for each in self._quantities}
        try:
            if state["version"] != _VERSION or not np.allclose(state["hull"], self._hull(), rtol=1e-3):
                return
            evidence = {
                str(lines): {key: Evidence.from_state(known[key], each) for key, each in kept.items()}
                for lines, kept in state["evidence"].items()
            }
            self._evidence, self._accepted = evidence, Acceptances.from_state(state["accepted"])
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            return
        self._outlook = None

    def _hull(self) -> list[float]:
        return [*np.diag(self._floater.mass).tolist(), *np.diag(self._floater.stiffness).tolist()]

    def _start_again(self) -> None:
        self._windows.forget()
        self._silences: dict[str, Silence] = {each.key: _STARTING for each in self._quantities}
        self._outlook = None

    def _all(self, silence: Silence) -> Findings:
        return {each.key: silence for each in self._quantities}

    def _read(self, window: Window) -> Findings:
        self._has_waves = channels.WAVE_ELEVATION in window.heard
        return self._slow.read(window) | self._balance.read(window)

    def _take(self, findings: Findings) -> None:
        self._silences = {key: found for key, found in findings.items() if isinstance(found, Silence)}
        for quantity in self._quantities:
            if not isinstance(found := findings[quantity.key], Silence):
                evidence, lines = self._of(quantity), self._lines if quantity in _OF_THE_LINES else ""
                evidence.add(found)
                self._evidence[lines] = self._evidence.pop(lines, {}) | {quantity.key: evidence}
                self._is_unsaved = True
        for lines in [lines for lines in self._evidence if lines][:-_MOORINGS_KEPT]:
            del self._evidence[lines]
        self._outlook = None

    def _of(self, quantity: quantities.Quantity) -> Evidence:
        kept = self._evidence.get(self._lines if quantity in _OF_THE_LINES else "", {})
        return kept.get(quantity.key) or Evidence(quantity)

    def _offer(self) -> Correction | None:
        """What accepting would give, from the quantities that are being tracked."""
        ratios = {}
        for name, sources in _CORRECTS.items():
            tracked = [self._of(each) for each in sources if each.key not in self._silences]
            if pools := [pool for each in tracked if each.has_baseline and (pool := each.present)]:
                ratios[name] = sum(pool.total for pool in pools) / sum(pool.weight for pool in pools)
        if not ratios:
            return None
        own = np.diag(self._floater.mass)[:6] / np.diag(self._slow.mass())
        offer = corrected(self.correction, ratios, (float(own[0]), float(own[4])))
        return offer if is_plausible(offer) and describe(offer) != describe(self.correction) else None

    def _view(self) -> DriftOutlook:
        parameters = tuple(self._of(each).shown(self._silences.get(each.key)) for each in self._quantities)
        basis = f"From motion and a wave sensor ({self._law} law)."
        return DriftOutlook(
            parameters,
            basis if self._has_waves else "From motion alone, at the site file's mass.",
            None if self.correction == Correction() else self.correction,
            self._offer() is not None,
            bool(self._accepted.made),
        )

    def _announce(self, time_s: float) -> None:
        self._outlook = self._view()
        for quantity, parameter in zip(self._quantities, self._outlook.parameters, strict=True):
            tag = f"drift_{quantity.key}"
            if parameter.drifted != (tag in self._announced):
                self._announced ^= {tag}
                message = f"{_change(parameter)} {quantity.advice}" if parameter.drifted else ""
                self._conditions.append(Condition(time_s, tag, parameter.drifted, Priority.LOW, message))


def _change(parameter: Parameter) -> str:
    if parameter.value is None or parameter.baseline is None:
        return f"{parameter.name} has drifted from its baseline."
    share = parameter.value / parameter.baseline - 1
    return f"{parameter.name} is {100 * abs(share):.0f} % {'above' if share > 0 else 'below'} its baseline."
