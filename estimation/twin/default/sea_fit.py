"""The sea, the other loads and the sensors' errors that together best explain the motion's cross-spectra.

Each is a source v with a variance w at each frequency, so the sensors' spectrum is C = Σ w·v·vᴴ. Whittle's
likelihood of a periodogram Ŝ rises when each w is multiplied by (vᴴC⁻¹ŜC⁻¹v) / (vᴴC⁻¹v): what is seen of
that source over what is expected. Sources that share a level pool those two sums.
"""

import math

import numpy as np

from estimation.series import BoolArray, ComplexArray, FloatArray, IndexArray
from estimation.twin.default.frames import FRAME_S, Habits
from estimation.twin.default.periodogram import BLUR, Periodogram
from estimation.twin.default.responses import BIN_RADPS, OMEGA_RADPS, TOWARDS_RAD, Responses
from estimation.twin.default.sea_shapes import IN_WAVES, STEEPEST_M2, likeliest_shape, usual_sea
from estimation.twin.default.sensors import SENSED, SENSORS

_SIDES = len(TOWARDS_RAD)
_PUSH_SHAPES = 1 / (1 + (OMEGA_RADPS[:, None] / 0.15) ** [6, 2, 0])
"""Of wave drift and the lines; of wind and thrust; and of the overtones of drag and rotor."""
_WANDERING = (BIN_RADPS / OMEGA_RADPS[:, None]) ** 2
_FIRST_PUSH = np.outer([1, 1e-2, 1e-4], [1e-6, 1e-6, 1e-7, 1e-9, 1e-9, 1e-9, 1e-7])
_MODEL_ERROR = (0.02**2, 0.15**2)
"""The least and the most of each mode's loads that the model may have wrong, as shares of their variance."""
_SENSOR_ERROR = 0.01**2
_SHAPE_SEGMENTS = 2.0
"""The usual shape of a sea counts for this many segments of record."""
_BLUNTING = 0.3
_FULLY_FELT = 0.12
"""About the share of one periodogram bin that falls to one of the model's finer bins."""
_LEAST_SIDE = 1e-4
_SIDE_STEP = 1.5
_SIDE_DOUBT = 0.05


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
        self._pushes = _FIRST_PUSH.copy()
        self._model_error = np.full(6, 0.05**2)
        self._wander, self._noise = np.ones(len(SENSED)), np.ones(len(SENSED))
        """As multiples of the noise that each sensor's roughness shows."""

    @property
    def waves_m2(self) -> FloatArray:
        return np.asarray(self.variance_m2[:, None] * self.sides)

    def noise(self, habits: Habits) -> FloatArray:
        """The variance of a frame's own error."""
        return np.asarray(habits.noise * self._noise[habits.live])

    def spectrum(self, responses: Responses, habits: Habits) -> ComplexArray:
        """The frames' cross-spectra without that error, as (frequencies, live, live)."""
        sources = _sources(responses, habits)
        return self._spectra(sources, sources.conj(), self._at_stake(responses), habits, slice(None), 0.0)[1]

    def refine(self, seen: Periodogram, responses: Responses, habits: Habits, rounds: int) -> float:
        """Returns the log-likelihood per segment, less a constant, as the last round found it."""
        sources = np.ascontiguousarray(_sources(responses, habits)[..., seen.used])
        conjugate, used = sources.conj(), habits.live[seen.used]
        all_round = (np.abs(sources[:, :_SIDES]) ** 2).mean(axis=1)
        per_bin = (habits.stride * FRAME_S * BIN_RADPS / math.pi)[seen.used]
        least_noise = np.where(habits.stride[seen.used] > 1, 0.01, 1.0)
        # One mode alone cannot tell a direction from a height, so what was known of it only fades.
        tells_sides = len({SENSORS[channel].mode for channel in used}) > 1
        log = 0.8 * np.log(self.sides) + 0.2 * _NEIGHBOURS @ np.log(self.sides)
        self.sides = _shared(np.exp(log * (1.0 if tells_sides else 0.8)))
        for _ in range(rounds):
            at_stake, white = self._at_stake(responses), self.noise(habits)[seen.used] * per_bin
            of_waves, spectrum = self._spectra(sources, conjugate, at_stake, habits, seen.used, white)
            expected = _blurred(BLUR, spectrum)
            inverse = np.linalg.inv(expected)
            both = _blurred(BLUR.T, np.stack([inverse @ seen.power @ inverse, inverse], axis=1))
            sums = np.array([_real_dot(conjugate @ both[:, each], conjugate) for each in (0, 1)])
            own = both.diagonal(axis1=2, axis2=3).real.swapaxes(0, 1)
            pushes = sums[..., _SIDES:]
            shown, due = _PUSH_SHAPES.T @ pushes + 1e-30
            self._pushes = (self._pushes * shown / due).clip(_FIRST_PUSH * 1e-3)
            self._model_error = (self._model_error * _ratio(pushes[..., :6], at_stake)).clip(*_MODEL_ERROR)
            self._wander[used] = (self._wander[used] * _ratio(own, _WANDERING)).clip(0.01)
            self._noise[used] = (self._noise[used] * _ratio(own, np.ones((1, 1)))).clip(least_noise, 2.0)
            if tells_sides:
                shown, due = _NEIGHBOURS @ (sums[..., :_SIDES] * self.variance_m2[:, None]) + _SIDE_DOUBT
                self.sides = _shared(self.sides * (shown / due) ** _SIDE_STEP)
            self._move_heights(seen, expected, of_waves, all_round)
        self._judge(own, used)
        return -float(np.linalg.slogdet(expected)[1].sum() + np.einsum("fab,fba", inverse, seen.power).real)

    def _at_stake(self, responses: Responses) -> FloatArray:
        return np.asarray((self.waves_m2[:, None] @ responses.at_stake)[:, 0])

    def _spectra(
        self,
        sources: ComplexArray,
        conjugate: ComplexArray,
        at_stake: FloatArray,
        habits: Habits,
        used: slice | BoolArray,
        white: FloatArray | float,
    ) -> tuple[ComplexArray, ComplexArray]:
        """Of the waves alone, and of everything."""
        pushes = _PUSH_SHAPES @ self._pushes
        pushes[:, :6] += at_stake * self._model_error
        weighted = (sources * np.hstack([self.waves_m2, pushes])[..., None]).mT
        of_waves = weighted[..., :_SIDES] @ conjugate[:, :_SIDES]
        spectrum = of_waves + weighted[..., _SIDES:] @ conjugate[:, _SIDES:]
        own = np.arange(spectrum.shape[1])
        wander = _WANDERING * (self._wander[habits.live] * habits.noise)[used]
        spectrum[:, own, own] += _SENSOR_ERROR * spectrum[:, own, own] + wander + white
        return of_waves, spectrum

    def _move_heights(
        self, seen: Periodogram, expected: ComplexArray, of_waves: ComplexArray, all_round: FloatArray
    ) -> None:
        """With a blunted C⁻¹. The sharp one would lower the sea to make up for spread that is not there."""
        blunting = _BLUNTING * BLUR @ (self.variance_m2[:, None] * all_round)
        blunt = np.linalg.inv(expected + blunting[..., None] * np.eye(expected.shape[1]))[:, None]
        both = _blurred(BLUR.T, blunt @ np.stack([seen.power, expected], axis=1) @ blunt)
        shown, due = np.einsum("fkab,fba->kf", both, of_waves).real.clip(1e-15)
        self.faintest_m2 = self.variance_m2 * _FULLY_FELT / due
        share = (due / _FULLY_FELT).clip(0, 1)
        self.felt = share**2
        shape = likeliest_shape(self.variance_m2, _CLOSE @ self.felt)
        pull = _SHAPE_SEGMENTS * _FULLY_FELT / seen.segments
        slope = due * np.log(shown / due) + pull * np.log(shape / self.variance_m2).clip(-3, 3)
        moved = self.variance_m2 * np.exp((slope / (due * np.maximum(share, 0.3) + pull)).clip(-2, 3))
        self.variance_m2 = IN_WAVES * np.minimum(moved, np.maximum(2 * STEEPEST_M2, 4 * shape)) + 1e-12

    def _judge(self, own: FloatArray, used: IndexArray) -> None:
        """Each channel's squared innovation on all the others, over that expected, where the waves are."""
        self.misfits[:] = 0.0
        weight = self.variance_m2 * self.felt + 1e-30
        self.misfits[used] = weight @ (own[0] / own[1]) / weight.sum()


def _sources(responses: Responses, habits: Habits) -> ComplexArray:
    every = np.concatenate([responses.waves, responses.pushes], axis=1)
    return np.asarray(every[..., habits.live] * habits.gain(OMEGA_RADPS)[:, None])


def _blurred(blur: FloatArray, matrices: ComplexArray) -> ComplexArray:
    flat = np.ascontiguousarray(matrices).view(float).reshape(len(matrices), -1)
    return np.asarray(blur @ flat).view(complex).reshape(-1, *matrices.shape[1:])


def _real_dot(one: ComplexArray, other: ComplexArray) -> FloatArray:
    """Re Σ one·conj(other) along the last axis."""
    return np.asarray(np.einsum("fkc,fkc->fk", one.view(float), other.view(float)))


def _ratio(sums: FloatArray, shape: FloatArray) -> FloatArray:
    seen, expected = (sums * shape).sum(axis=1) + 1e-30
    return np.asarray(seen / expected)


def _shared(sides: FloatArray) -> FloatArray:
    shares = (sides / sides.sum(axis=1, keepdims=True)).clip(_LEAST_SIDE)
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))
