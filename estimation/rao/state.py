"""The evidence as a JSON value, to outlive a restart."""

import base64
from dataclasses import fields
from typing import Any

import numpy as np

from estimation.rao.evidence import Evidence, Pool
from estimation.rao.period import BINS, CALM_M2, Period, WaveSource, variance_m2
from estimation.stored_numbers import finite

_VERSION = 1
_SIGNED = ("end_s", "heading_rad")


def to_state(evidence: Evidence, counted_until_s: float) -> dict[str, Any]:
    return {
        "version": _VERSION,
        "counted_until_s": counted_until_s,
        "seconds": evidence.seconds,
        "since_s": evidence.since_s,
        "recent": [_packed(period) for period in evidence.recent],
        "pools": [_packed(pool) for pool in evidence.pools],
    }


def from_state(state: Any) -> tuple[Evidence, float] | None:
    """The evidence and the time up to which heave is in it; None if damaged, or of another version."""
    try:
        if state["version"] != _VERSION:
            return None
        recent = tuple(Period(**_unpacked(Period, packed)) for packed in state["recent"])
        pools = tuple(Pool(**_unpacked(Pool, packed)) for packed in state["pools"])
        since_s = None if state["since_s"] is None else finite(state["since_s"])
        divisors = [pool.weight * pool.waves.max() for pool in pools]
        divisors += [p.heave_s * p.waves_s * (variance_m2(p.waves_m2_per_hz) > CALM_M2 / 2) for p in recent]
        if not all(divisors):
            return None
        return Evidence(recent, pools, finite(state["seconds"]), since_s), finite(state["counted_until_s"])
    except (KeyError, TypeError, ValueError):
        return None


def _packed(record: Period | Pool) -> dict[str, Any]:
    """Spectra go as little-endian 32-bit floats in base 64: a quarter the size of their digits."""
    return {
        name: base64.b64encode(value.astype("<f4").tobytes()).decode()
        if isinstance(value, np.ndarray)
        else value
        for name, value in vars(record).items()
    }


def _unpacked(kind: type[Period] | type[Pool], packed: dict[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for field in fields(kind):
        value = packed[field.name]
        if field.type in (WaveSource, bool):
            value = field.type(value)
        elif field.name in _SIGNED:
            value = None if value is None and field.name == "heading_rad" else finite(value)
        else:
            is_number = field.type is float
            value = float(value) if is_number else np.frombuffer(base64.b64decode(value), "<f4").astype(float)
            if not (np.all(np.isfinite(value) & (value >= 0)) and (is_number or np.size(value) == len(BINS))):
                raise ValueError(field.name)
        values[field.name] = value
    return values
