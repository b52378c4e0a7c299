"""The operator's changes to the heave limit and the job's duration: logging them, and keeping them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from estimation.heave.outlook import HeaveCriteria
from estimation.records import Action, Records
from estimation.unit import Unit

CRITERIA_STATE = "criteria"


def criteria_change(unit: Unit, old: HeaveCriteria, new: HeaveCriteria, now_s: float) -> Records:
    changes = (
        ("heave_limit", "Heave limit", old.limit_m, new.limit_m, "m"),
        ("job_duration", "Job duration", old.job_duration_s, new.job_duration_s, "s"),
    )
    actions = tuple(
        Action(now_s, kind, f"{name} changed from {before:g} {symbol} to {after:g} {symbol}.")
        for kind, name, before, after, symbol in changes
        if before != after
    )
    state = {"site": _settable(unit.criteria), "operator": _settable(new)}
    return Records(unit.name, actions=actions, states={CRITERIA_STATE: state})


def criteria_in_force(site: HeaveCriteria, states: Mapping[str, Any]) -> HeaveCriteria:
    """The operator's, except where the site file has been edited since: that is the later word."""
    stored = states.get(CRITERIA_STATE)
    if stored is None:
        return site
    unedited = [name for name, value in _settable(site).items() if stored["site"][name] == value]
    return replace(site, **{name: stored["operator"][name] for name in unedited})


def _settable(criteria: HeaveCriteria) -> dict[str, float]:
    return {"limit_m": criteria.limit_m, "job_duration_s": criteria.job_duration_s}
