"""Records for a history, with values that a test can recompute."""

import numpy as np

from estimation import channels
from estimation.records import AlarmEvent, Priority, Records
from estimation.series import Series

START_S = 20_000 * 86_400.0


def heave_at(time_s):
    return np.sin(0.6 * (np.asarray(time_s) - START_S))


def recorded(time_s, unit="Rig", heave_m=None, decision=1.0):
    time_s = np.asarray(time_s, float)
    heave_m, one = heave_at(time_s) if heave_m is None else heave_m, np.ones(len(time_s))
    judged = {channels.HEAVE_FROM_MEAN: heave_m, channels.HEAVE_LIMIT: 2 * one, "decision": decision * one}
    streams = {
        "motion": Series(time_s, {channels.HEAVE: heave_m}),
        "heave": Series(time_s, judged),
        "readings/tss1/MRU": Series(time_s, {channels.HEAVE: heave_m}),
    }
    return Records(unit, streams)


def alarm_at(time_s, unit="Rig", message="No heave."):
    return Records(unit, alarms=(AlarmEvent(time_s, "feed_stale", "raised", Priority.HIGH, message),))
