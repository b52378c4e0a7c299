"""Keeping a late stream in step with the motion, whatever becomes of its estimator."""

from collections.abc import Sequence

import numpy as np

from estimation.series import FloatArray, Series


class LateRows:
    """The rows that a lost estimator still owed, and those that come while there is none, are unknown."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._owed_s: FloatArray = np.empty(0)
        self._debtor: object = None

    def settle(self, estimator: object, time_s: FloatArray, given: Series | None) -> Series:
        """`time_s` is the motion that `estimator` has just had. `given` is its answer, if it gave one."""
        lost = len(self._owed_s) if estimator is not self._debtor else 0
        owed_s = np.concatenate([self._owed_s, time_s]) if len(time_s) else self._owed_s
        if given is None:
            lost, given = len(owed_s), Series.concatenate([])
        self._debtor, self._owed_s = estimator, owed_s[lost + len(given) :]
        if not lost:
            return given
        unknown = Series(owed_s[:lost], {name: np.full(lost, np.nan) for name in self._names})
        return Series.concatenate([unknown, given])
