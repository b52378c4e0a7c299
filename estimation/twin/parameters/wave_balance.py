"""Huang's law on board: heave and each hinge against the force that a wave sensor implies.

v̇ = θ·[wave force − restoring, −damping]/M. The waterplane does not change, so the restoring force is known.
A factor of its own could be told from the wave force's only in a sea that reaches the heave resonance.
"""

import math

import numpy as np
from scipy.ndimage import uniform_filter1d

from estimation import channels
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.linear import linearise
from estimation.simulation.wave_loads import WaveLoads
from estimation.simulation.weather import WaveTrain, jonswap_sea
from estimation.twin.parameters import quantities
from estimation.twin.parameters.laws import LAWS, Law, Tuning
from estimation.twin.parameters.quantities import GAPS, Findings, Reading, Silence, frozen, unobservable
from estimation.twin.parameters.window import FREQUENCY_HZ, HOP_S, SPAN_S, Window, harmonics
from estimation.waves.spectrum import Spectrum

_STEP_S = 0.5
_ROWS = round(SPAN_S / _STEP_S)
_MIDDLE = slice(round((SPAN_S - HOP_S) / 2 / _STEP_S), round((SPAN_S + HOP_S) / 2 / _STEP_S) + 1)
"""Filtering spoils a window's ends. The middles of successive windows join."""
_BAND = (FREQUENCY_HZ > 0.035) & (FREQUENCY_HZ < 0.15)
_OMEGA = math.tau * FREQUENCY_HZ[_BAND]
_HEADINGS = np.linspace(0, math.tau, 48, endpoint=False)
_SPREADING_EXPONENTS = (1000, 12, 4, 2)
_TUNING = Tuning(filter_s=0.5, forgetting_per_s=1 / 450, gradient_gain_per_s2=0.3, least_excitation=0.01)
_HEAVE = 2
_POOLED_HARMONICS = 15
_LEAST_HS_M = 1.0
_MOST_MISFIT, _MOST_DAMPING_SD = 0.05, 0.4
_UNEXCITED, _AT_ODDS = frozen("too little excitation"), frozen("waves and motion disagree")
_HEAVING = (quantities.MASS, quantities.HEAVE_PERIOD, quantities.DAMPING)


class WaveBalance:
    def __init__(self, floater: Floater, law: str) -> None:
        self._floater, self._law = floater, LAWS[law]
        self._names = (*channels.POSE, *floater.hinges)
        self._moored = np.zeros((6, 6))
        """The lines hardly matter at wave periods."""
        self._laws: dict[int, tuple[float, Law]] = {}
        self._tables: tuple[ComplexArray, ComplexArray] | None = None

    def read(self, window: Window) -> Findings:
        rows = self._rows(window)
        heave, *floats = (self._factors(window, rows, mode) for mode in (_HEAVE, *range(6, len(self._names))))
        findings: Findings = {
            quantities.take_off(number).key: found if isinstance(found, Silence) else found[1]
            for number, found in enumerate(floats, 1)
        }
        if isinstance(heave, Silence):
            return findings | {each.key: heave for each in _HEAVING}
        inertia, damping = heave
        floater = self._floater
        own_kg, endless_kg = (
            float(each[_HEAVE, _HEAVE]) for each in (floater.mass, floater.radiation.added_mass)
        )
        gained_kg = math.expm1(inertia.log_ratio) * (own_kg + endless_kg)
        if not gained_kg > -own_kg / 2:
            return findings | {each.key: _AT_ODDS for each in _HEAVING}
        period_s = self._heave_period_s(0.0)
        findings[quantities.MASS.key] = Reading(
            math.log1p(gained_kg / own_kg), inertia.sd * (1 + endless_kg / own_kg), own_kg / 1e3
        )
        longer = 2 * math.log(self._heave_period_s(gained_kg) / period_s)
        findings[quantities.HEAVE_PERIOD.key] = Reading(longer, inertia.sd, period_s)
        findings[quantities.DAMPING.key] = damping
        return findings

    def _heave_period_s(self, gained_kg: float) -> float:
        """With any floats free to swing."""
        floater, shape = self._floater, np.eye(len(self._names))[_HEAVE]
        shape[6:] = -np.linalg.solve(floater.stiffness[6:, 6:], floater.stiffness[6:, _HEAVE])
        stiffness = shape @ floater.stiffness @ shape
        mass_kg = gained_kg + shape @ (floater.mass + floater.radiation.added_mass) @ shape
        omega = math.sqrt(stiffness / mass_kg)
        added_kg = shape @ floater.radiation.impedance(np.array([omega]))[0].imag @ shape / omega
        return math.tau * math.sqrt((mass_kg + added_kg) / stiffness)

    def _factors(
        self, window: Window, rows: FloatArray | Silence, mode: int
    ) -> tuple[Reading, Reading | Silence] | Silence:
        """The mode's inertia and its damping, over the model's."""
        if isinstance(rows, Silence):
            return rows
        if self._names[mode] not in window.heard:
            return unobservable("needs heave" if mode == _HEAVE else "needs the arm's angle")
        if not window.has(self._names[mode]):
            return GAPS
        velocity, acceleration, regressors = rows[0, mode], rows[1, mode], rows[2:, mode].T
        best, *_ = np.linalg.lstsq(regressors, acceleration)
        left = np.mean((acceleration - regressors @ best) ** 2)
        misfit = float(left / np.mean((regressors[:, 0] * best[0]) ** 2))
        if not misfit < _MOST_MISFIT:
            return _AT_ODDS
        fed_s, law = self._laws.get(mode) or (-math.inf, self._law(np.ones(2), _STEP_S, _TUNING))
        if window.end_s - fed_s != HOP_S:
            law = self._law(law.theta, _STEP_S, _TUNING)
        self._laws[mode] = window.end_s, law
        law.update(velocity, regressors)
        if law.frozen or not law.theta[0] > 0:
            return _UNEXCITED
        # What is left unexplained is narrow-banded, so little of it averages away.
        driven_sd, damped_sd = (np.sqrt(left / np.mean(regressors**2, axis=0)) / 3).tolist()
        driven, damped = law.theta.tolist()
        inertia = Reading(-math.log(driven), driven_sd / driven)
        if not damped * _MOST_DAMPING_SD > damped_sd:
            return inertia, _UNEXCITED
        return inertia, Reading(math.log(damped / driven), damped_sd / damped)

    def _rows(self, window: Window) -> FloatArray | Silence:
        """Velocity, acceleration and the two regressors, as (4, modes, rows)."""
        if channels.WAVE_ELEVATION not in window.heard:
            return unobservable("needs a wave sensor")
        if not window.has(channels.WAVE_ELEVATION):
            return GAPS
        waves = harmonics(window.columns[channels.WAVE_ELEVATION])[_BAND]
        spectrum = Spectrum(FREQUENCY_HZ[_BAND], 2 * SPAN_S * np.abs(waves) ** 2)
        if spectrum.significant_height_m < _LEAST_HS_M:
            return frozen("the sea is too low")
        # A position is too noisy, and often too slow, to be used at wave periods.
        measured = [i for i, name in enumerate(self._names) if i not in (0, 1, 5) and window.has(name)]
        moved = harmonics(window.table(self._names))[:, _BAND].T
        towards_rad, force, motion = self._sea(waves, moved, measured)
        motion[:, measured] += _following(waves, moved[:, measured] - motion[:, measured])
        linear = linearise(self._floater, self._moored, WaveTrain(spectrum, towards_rad))
        water = WaveLoads(self._floater).water_mps(_OMEGA, np.full(len(_OMEGA), towards_rad)) * waves
        s, inertia = 1j * _OMEGA[:, None], np.diag(linear.mass)
        rubbing = s * motion @ linear.damping.T
        restoring = (
            np.einsum("fij,fj->fi", linear.impedance(_OMEGA), motion) - rubbing - s**2 * inertia * motion
        )
        rubbing -= np.einsum("pk,pkj,pkf->fj", linear.drag_Ns_per_m, self._floater.drag.lever, water)
        # The velocity whose trapezoidal rate is exactly the acceleration.
        velocity = s**2 * motion * _STEP_S / (2 * np.tanh(s * _STEP_S / 2))
        terms = np.zeros((4, len(self._names), _ROWS // 2 + 1), complex)
        loads = np.array([force - restoring, -rubbing]) / inertia
        terms[..., _BAND[: _ROWS // 2 + 1]] = np.array([velocity, s**2 * motion, *loads]).transpose(0, 2, 1)
        return np.fft.irfft(terms, norm="forward")[..., _MIDDLE]

    def _sea(
        self, waves: ComplexArray, moved: ComplexArray, measured: list[int]
    ) -> tuple[float, ComplexArray, ComplexArray]:
        """The direction that best explains the motion, and the force and motion expected of such a sea."""
        if self._tables is None:
            linear, loads = (
                linearise(self._floater, self._moored, *jonswap_sea(3, 10)),
                WaveLoads(self._floater),
            )
            self._tables = (
                np.array([loads.per_metre(_OMEGA, np.full(len(_OMEGA), to))[:-3].T for to in _HEADINGS]),
                np.array([linear.response(_OMEGA, to) for to in _HEADINGS]),
            )
        forces, responses = self._tables
        off = np.maximum(np.cos(_HEADINGS[:, None] - _HEADINGS), 0)
        shares = np.concatenate([off**exponent for exponent in _SPREADING_EXPONENTS])
        shares /= shares.sum(axis=1, keepdims=True)
        weight = np.sqrt(np.diag(self._floater.mass))[measured] * _OMEGA[:, None] ** 2
        each = (weight * responses[..., measured] * waves[:, None]).reshape(len(_HEADINGS), -1)
        alike, seen = (each @ each.conj().T).real, (each.conj() @ (weight * moved[:, measured]).ravel()).real
        best = int(np.argmin(((shares @ alike) * shares).sum(axis=1) - 2 * shares @ seen))
        force, motion = (
            np.tensordot(shares[best], table, 1) * waves[:, None] for table in (forces, responses)
        )
        return float(_HEADINGS[best % len(_HEADINGS)]), force, motion


def _following(waves: ComplexArray, motion: ComplexArray) -> ComplexArray:
    """The motion's part that is coherent with the waves. Noise and waves from other sides would bias θ."""
    cross = uniform_filter1d(motion * waves.conj()[:, None], _POOLED_HARMONICS, axis=0)
    power = uniform_filter1d(np.abs(waves) ** 2, _POOLED_HARMONICS)
    coherent: ComplexArray = cross * (waves / (power + 0.01 * power.max()))[:, None]
    return coherent
