"""Where a moored unit comes to rest in the horizontal plane under a steady load.

A place is (surge, sway, yaw × radius), all in metres, and a load is what does work on it, all in newtons.
The unit settles at a minimum of the potential Π = Σ Uᵢ(spanᵢ) − load·place, with Uᵢ the energy in line i.
Points of the plane are complex numbers.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.mooring.springs import Springs, Stretch
from estimation.series import BoolArray, FloatArray

ComplexArray = NDArray[np.complex128]

_MOST_STEPS = 80
_BALANCED_N = 10.0
_SOFTEST_N_PER_M = 1e-2
_LONGEST_STEP_M = 200.0
_STEP_SHARES = 0.5 ** np.arange(14)[:, None, None]
_SWING_SHARES = np.concatenate([np.linspace(0, 1, 16, endpoint=False), np.geomspace(1, 64, 48)])
_LONGEST_RUN_UP_M = 100.0
"""Drag takes a hull's speed away over some tens of metres, so a longer drift builds up no more of it."""


@dataclass(frozen=True)
class Settled:
    """One row for each case. A unit that `spins` cannot resist the load's moment at any heading."""

    place_m: FloatArray
    balanced: BoolArray
    spins: BoolArray


class Plan:
    """The lines seen from above. `holding` is (cases, lines), and places end in (cases, 3)."""

    def __init__(self, springs: Springs, arms_m: ComplexArray, anchors_m: ComplexArray) -> None:
        self._springs = springs
        self._arms_m = arms_m
        self._anchors_m = anchors_m
        self.radius_m = max(float(np.abs(arms_m).max()), 1.0)

    def stretch(self, place_m: FloatArray) -> Stretch:
        return self._springs.at(np.abs(self._geometry(place_m)[1]))

    def resistance(self, place_m: FloatArray, holding: BoolArray) -> tuple[FloatArray, FloatArray]:
        """The load that the lines balance, and their stiffness matrix: ΣU's first and second derivatives."""
        arm, from_anchor = self._geometry(place_m)
        span = np.maximum(np.abs(from_anchor), 1e-6)
        stretch = self._springs.at(span)
        pull, stiffness = holding * stretch.horizontal_N, holding * stretch.stiffness_N_per_m
        # How a fairlead moves with each coordinate: along its line, and across it.
        moves = np.stack(np.broadcast_arrays(1, 1j, 1j * arm / self.radius_m), axis=-1)
        moves = moves * np.conj(from_anchor / span)[..., None]
        along, across = moves.real, moves.imag
        matrix = np.einsum("cl,cli,clj->cij", stiffness, along, along)
        matrix += np.einsum("cl,cli,clj->cij", pull / span, across, across)
        matrix[:, 2, 2] -= (pull * across[..., 2]).sum(axis=1) / self.radius_m
        return np.einsum("cl,cli->ci", pull, along), matrix

    def settle(self, start_m: FloatArray, holding: BoolArray, load_N: FloatArray) -> Settled:
        """Newton's method, made to go downhill only, so that it ends at a stable balance."""
        place = np.tile(start_m, (len(holding), 1))
        for _ in range(_MOST_STEPS):
            resistance, matrix = self.resistance(place, holding)
            stiffness, modes = np.linalg.eigh(matrix)
            force = np.einsum("ci,cim->cm", load_N - resistance, modes)
            unstable = stiffness < -_SOFTEST_N_PER_M
            balanced = (np.abs(force) < _BALANCED_N).all(axis=1) & ~unstable.any(axis=1)
            spins = np.abs(place[:, 2] - start_m[2]) > 2 * np.pi * self.radius_m
            if (balanced | spins).all():
                break
            reach = np.abs(force) / np.maximum(np.abs(stiffness), _SOFTEST_N_PER_M)
            reach = np.clip(reach, np.where(unstable, 1.0, 0.0), _LONGEST_STEP_M)
            step = np.einsum("cm,cim->ci", np.copysign(reach, force), modes)
            # A turn of more than half a radian could leap the ridge beside the nearest balance.
            step /= np.maximum(2 * np.abs(step[:, 2:]) / self.radius_m, 1.0)
            trials = place + _STEP_SHARES * step * ~(balanced | spins)[:, None]
            best = self._potential_J(trials, holding, load_N).argmin(axis=0)
            place = trials[best, np.arange(len(place))]
        return Settled(place, balanced & ~spins, spins)

    def highest_N(
        self, start_m: FloatArray, end_m: FloatArray, holding: BoolArray, load_N: FloatArray
    ) -> FloatArray:
        """Each line's highest tension in an undamped swing from rest, straight through `end_m`.

        The swing turns where Π is back at its value at the start of the run-up. NaN if it never is.
        """
        way_m = end_m - start_m
        shares = np.tile(_SWING_SHARES[:, None], len(holding))
        run_up = _LONGEST_RUN_UP_M / np.maximum(np.hypot(way_m[:, :1], way_m[:, 1:2]), _LONGEST_RUN_UP_M)
        start_J = self._potential_J(end_m - run_up * way_m, holding, load_N)
        cases = np.arange(len(holding))
        turns = np.ones(len(holding), dtype=bool)
        for _ in range(2):
            potential_J = self._potential_J(start_m + shares[..., None] * way_m, holding, load_N)
            beyond = (potential_J >= start_J) & (shares >= 1)
            turns &= beyond.any(axis=0)
            first = beyond.argmax(axis=0)
            turn = shares[first, cases]
            shares = np.linspace(shares[np.maximum(first - 1, 0), cases], turn, 48)
        path_m = start_m + np.linspace(0, turn, 16)[..., None] * way_m
        tension_N = self.stretch(np.concatenate([path_m, end_m[None]])).tension_N
        return np.where(turns[:, None], tension_N.max(axis=0), np.nan)

    def _potential_J(self, place_m: FloatArray, holding: BoolArray, load_N: FloatArray) -> FloatArray:
        potential_J: FloatArray = (holding * self.stretch(place_m).energy_J).sum(axis=-1) - place_m @ load_N
        return potential_J

    def _geometry(self, place_m: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        """Reference point to fairlead, and anchor to fairlead, with a last axis over the lines."""
        arm = self._arms_m * np.exp(1j * place_m[..., 2:] / self.radius_m)
        return arm, place_m[..., :1] + 1j * place_m[..., 1:2] + arm - self._anchors_m
