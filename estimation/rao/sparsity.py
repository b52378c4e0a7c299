"""Whether an RAO's periods can hold the heave resonance."""

import numpy as np

from estimation.rao.rao import Rao

_RISEN_M_PER_M = 0.8
"""Heave is below this in short waves, passes it on the way to resonance, and ends at 1 in long waves."""
_PEAKED_M_PER_M = 1.1
_WIDEST_STEP = 1.13
"""The ratio of neighbouring periods. A resonance with 6 % of critical damping is about this wide."""


def sparsity_warning(rao: Rao) -> str:
    """A sentence for the user, or "" if the periods span the resonance and lie closely round it."""
    period_s = 1 / rao.frequency_hz[::-1]
    amplitude = rao.amplitude_m_per_m.max(axis=0)[::-1]
    rise, peak = int(np.argmax(amplitude >= _RISEN_M_PER_M)), int(np.argmax(amplitude))
    is_peaked = amplitude[peak] > _PEAKED_M_PER_M
    if amplitude[peak] < _RISEN_M_PER_M or (is_peaked and peak == len(period_s) - 1):
        return (
            f"The RAO ends at {period_s[-1]:.3g} s, short of the heave resonance, so heave in long swell "
            "may be underestimated: add longer periods."
        )
    if rise == 0:
        return (
            f"The RAO starts at {period_s[0]:.3g} s, too late to hold the heave resonance, so heave in "
            "shorter waves is a guess: add shorter periods."
        )
    steps = [rise - 1, peak - 1, peak] if is_peaked else [rise - 1]
    widest = max(steps, key=lambda step: period_s[step + 1] / period_s[step])
    if period_s[widest + 1] / period_s[widest] > _WIDEST_STEP:
        return (
            f"The RAO has no period between {period_s[widest]:.3g} and {period_s[widest + 1]:.3g} s, where "
            "the heave resonance may lie, so heave in swell may be underestimated: add periods there."
        )
    return ""
