"""The sea, the other loads and the sensors' errors that together best explain the motion's cross-spectra.

Each is a source v with a variance w at each frequency, so the sensors' spectrum is C = Σ w·v·vᴴ. Whittle's
likelihood of a periodogram Ŝ rises when each w is multiplied by (vᴴC⁻¹ŜC⁻¹v) / (vᴴC⁻¹v): what is seen of
that source over what is expected. Sources that share a level pool those two sums.
"""

import math

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.twin.default.frames import FRAME_S, SENSED, Habits
from estimation.twin.default.periodogram import BLUR, Periodogram
from estimation.twin.default.responses import BIN_RADPS, OMEGA_RADPS, TOWARDS_RAD, Responses
from estimation.twin.default.sea_shapes import IN_WAVES, likeliest_shape, usual_sea

_SIDES = len(TOWARDS_RAD)
_PUSHES = 7
_CORNER_RADPS = 0.15
_SLOW = 1 / (1 + (OMEGA_RADPS[:, None] / _CORNER_RADPS) ** 6)
"""Wave drift, and what the lines do beyond their stiffness."""
_GUSTY = 1 / (1 + (OMEGA_RADPS[:, None] / _CORNER_RADPS) ** 2)
"""Wind and thrust, which reach into the waves' frequencies."""
_WANDERING = (BIN_RADPS / OMEGA_RADPS[:, None]) ** 2
_FIRST_PUSH = np.array([1e-6, 1e-6, 1e-7, 1e-9, 1e-9, 1e-9, 1e-7])
_MODEL_ERROR = (0.02**2, 0.15**2)
"""The least and the most of each mode's loads that the model may have wrong, as shares of their variance."""
_SENSOR_ERROR = 0.01**2
_SHAPE_WEIGHT = 0.3
_LEAST_SIDE = 1e-4
_SIDE_STEP = 1.5


def _pooling(width: float, everywhere: float) -> FloatArray:
    log = np.log(OMEGA_RADPS)
    near = np.exp(-(((log[:, None] - log) / width) ** 2) / 2) + everywhere
    return np.asarray(near / near.sum(axis=1, keepdims=True))


_NEIGHBOURS = _pooling(0.2, 0.03)
_CLOSE = _pooling(0.03, 0.0)


class SeaFit:
    """`variance_m2` is the sea's in each bin of `OMEGA_RADPS`, and `sides` shares that among `TOWARDS_RAD`.

    `felt` says how far each bin rests on the motion and not on the usual shape of a sea, from 0 to 1.
    `faintest_m2` is the variance that would there just show. `misfits` is per channel: see `_judge`.
    """

    def __init__(self) -> None:
        self.variance_m2 = usual_sea()
        self.sides = np.full((len(OMEGA_RADPS), _SIDES), 1 / _SIDES)
        self.felt = np.zeros(len(OMEGA_RADPS))
        self.faintest_m2 = np.full(len(OMEGA_RADPS), np.inf)
        self.misfits = np.zeros(len(SENSED))
        self._slow, self._gusty = _FIRST_PUSH.copy(), _FIRST_PUSH / 100
        self._model_error = np.full(6, 0.05**2)
        self._wander, self._noise = np.ones(len(SENSED)), np.ones(len(SENSED))
        """As multiples of the noise that each sensor's roughness shows."""

    @property
    def waves_m2(self) -> FloatArray:
        return self.variance_m2[:, None] * self.sides

    def noise(self, habits: Habits) -> FloatArray:
        """The variance of a frame's own error."""
        return habits.noise * self._noise[habits.live]

    def spectrum(self, responses: Responses, habits: Habits) -> ComplexArray:
        """The frames' cross-spectra without that error, as (frequencies, live, live)."""
        sources = _sources(responses, habits)
        return self._spectrum(sources, sources.conj(), self._at_stake(responses), habits, slice(None), 0.0)

    def refine(self, seen: Periodogram, responses: Responses, habits: Habits, rounds: int) -> None:
        sources = np.ascontiguousarray(_sources(responses, habits)[..., seen.used])
        conjugate, used = sources.conj(), habits.live[seen.used]
        per_bin = (habits.stride * FRAME_S * BIN_RADPS / math.pi)[seen.used]
        least_noise = np.where(habits.stride[seen.used] > 1, 0.01, 1.0)
        self.sides = _shared(np.exp(0.8 * np.log(self.sides) + 0.2 * _NEIGHBOURS @ np.log(self.sides)))
        for _ in range(rounds):
            at_stake, white = self._at_stake(responses), self.noise(habits)[seen.used] * per_bin
            spectrum = self._spectrum(sources, conjugate, at_stake, habits, seen.used, white)
            inverse = np.linalg.inv(_blurred(BLUR, spectrum))
            both = [_blurred(BLUR.T, each) for each in (inverse @ seen.power @ inverse, inverse)]
            sums = np.array([_real_dot(conjugate @ each, conjugate) for each in both]) * seen.segments
            own = np.array([each.diagonal(axis1=1, axis2=2).real for each in both])
            waves, pushes = sums[..., :_SIDES], sums[..., _SIDES:]
            self._slow = (self._slow * _ratio(pushes, _SLOW)).clip(_FIRST_PUSH * 1e-4)
            self._gusty = (self._gusty * _ratio(pushes, _GUSTY)).clip(_FIRST_PUSH * 1e-5)
            self._model_error = (self._model_error * _ratio(pushes[..., :6], at_stake)).clip(*_MODEL_ERROR)
            self._wander[used] = (self._wander[used] * _ratio(own, _WANDERING)).clip(0.01)
            self._noise[used] = (self._noise[used] * _ratio(own, np.ones((1, 1)))).clip(least_noise, 2.0)
            self._move_sea(waves, seen.segments)
        self._judge(own, used)

    def _at_stake(self, responses: Responses) -> FloatArray:
        return np.asarray((self.waves_m2[:, None] @ responses.at_stake)[:, 0])

    def _spectrum(
        self,
        sources: ComplexArray,
        conjugate: ComplexArray,
        at_stake: FloatArray,
        habits: Habits,
        used: slice | np.ndarray,
        white: FloatArray | float,
    ) -> ComplexArray:
        pushes = _SLOW * self._slow + _GUSTY * self._gusty
        pushes[:, :6] += at_stake * self._model_error
        spectrum: ComplexArray = (sources * np.hstack([self.waves_m2, pushes])[..., None]).mT @ conjugate
        own = np.arange(spectrum.shape[1])
        wander = _WANDERING * (self._wander[habits.live] * habits.noise)[used]
        spectrum[:, own, own] += _SENSOR_ERROR * spectrum[:, own, own] + wander + white
        return spectrum

    def _move_sea(self, sums: FloatArray, segments: float) -> None:
        weighted = sums * self.waves_m2
        seen, expected = _NEIGHBOURS @ weighted + 1e-12
        seen_all, expected_all = weighted.sum(axis=2) + 1e-12
        self.faintest_m2 = self.variance_m2 / expected_all * segments / 4
        self.felt = (4 * expected_all / segments).clip(0, 1) ** 2
        shape = likeliest_shape(self.variance_m2, _CLOSE @ self.felt)
        pull = _SHAPE_WEIGHT * 0.25
        step = expected_all * np.log(seen_all / expected_all) + pull * np.log(shape / self.variance_m2).clip(
            -3, 3
        )
        self.variance_m2 = (
            np.where(IN_WAVES, self.variance_m2 * np.exp(step / (expected_all + pull)), 0) + 1e-12
        )
        self.sides = _shared(self.sides * (seen / expected) ** _SIDE_STEP)

    def _judge(self, own: FloatArray, used: np.ndarray) -> None:
        """Each channel's innovation on all the others, squared, over what is expected, where the waves are."""
        self.misfits[:] = 0.0
        weight = self.variance_m2 * self.felt + 1e-30
        self.misfits[used] = weight @ (own[0] / own[1]) / weight.sum()


def _sources(responses: Responses, habits: Habits) -> ComplexArray:
    every = np.concatenate([responses.waves, responses.pushes], axis=1)
    return np.asarray(every[..., habits.live] * habits.gain(OMEGA_RADPS)[:, None])


def _blurred(blur: FloatArray, matrices: ComplexArray) -> ComplexArray:
    flat = np.ascontiguousarray(matrices).view(float).reshape(len(matrices), -1)
    return (blur @ flat).view(complex).reshape(-1, *matrices.shape[1:])


def _real_dot(one: ComplexArray, other: ComplexArray) -> FloatArray:
    """Re Σ one·conj(other) along the last axis."""
    return np.asarray(np.einsum("fkc,fkc->fk", one.view(float), other.view(float)))


def _ratio(sums: FloatArray, shape: FloatArray) -> FloatArray:
    seen, expected = (sums * shape).sum(axis=1) + 1e-30
    return np.asarray(seen / expected)


def _shared(sides: FloatArray) -> FloatArray:
    shares = (sides / sides.sum(axis=1, keepdims=True)).clip(_LEAST_SIDE)
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))
