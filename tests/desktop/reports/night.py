"""A made-up night shift whose figures are known: the 13 hours in which Oslo's clocks go back."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from desktop.reports.briefing import Briefing, ComingLoad, LineState, Planned
from desktop.reports.setup import setup_of
from estimation.connection import Connection
from estimation.heave.outlook import Decision
from estimation.mooring.state import Levels
from estimation.records import NOTE, Action, AlarmEvent, Priority, Records
from estimation.series import Series
from estimation.windows.plan import LeadSkill, Window
from storage.history import History
from storage.site import load_site

HOUR = 3600.0
START = datetime(2025, 10, 25, 16, tzinfo=UTC).timestamp()
END = START + 13 * HOUR
GAP = (START + 5 * HOUR, START + 5.5 * HOUR)
TROUGH_S, SNATCH_S = START + 30_001, START + 30_002
RANGE_N = 4e5
NOTES = (
    '=HYPERLINK("x", "click")',
    "<b>bold</b> & <i>leaning</i>",
    "<r><t>rich</t></r>",
    "Crane 2 is at 12 m.\nØystein, Сергей, محمد, 海洋石油, समुद्र",
)
SITE = """
name = "Nordfelt"
[display]
length = "{length}"
force = "{force}"
[reports]
time_zone = "Europe/Oslo"
formats = ["csv"]
"""


def night_site(folder, names=("Rig",), length="m", force="kN"):
    units = "".join(f'[[units]]\nname = "{name}"\npreset = "drilling-semi"\n' for name in names)
    (path := folder / "site.toml").write_text(SITE.format(length=length, force=force) + units, "utf-8")
    return load_site(path)


def streams(step_s):
    """GO for 4 h, MARGINAL for 2 h less the gap, then NO-GO. Each line swings with a period of 8 s."""
    time_s = np.arange(START, END + step_s, step_s)
    time_s = time_s[(time_s <= GAP[0]) | (time_s >= GAP[1])]
    hours, rng = (time_s - START) / HOUR, np.random.default_rng(1)
    heave_m = (0.12 + 0.02 * hours) * rng.standard_normal(len(time_s)).clip(-4, 4)
    heave_m[np.searchsorted(time_s, TROUGH_S)] = -2.5
    swing_N = RANGE_N / 2 * np.sin(2 * np.pi * (time_s - START) / 8)
    loads = {f"tension_{n}_N": 1.5e6 + 1e5 * n + swing_N for n in range(1, 9)}
    loads["tension_3_N"][np.searchsorted(time_s, SNATCH_S)] = 4.2e6
    advice = {
        "decision": 1.0 + (hours >= 4) + (hours >= 6),
        "p_exceed": (hours / 13) ** 2,
        "heave_from_mean_m": heave_m,
        "heave_limit_m": np.where(hours < 2, 1.0, 1.2),
    }
    return {
        "motion": Series(time_s, {"heave_m": heave_m + 0.1}),
        "heave": Series(time_s, advice),
        "mooring": Series(
            time_s, {**loads, "offset_m": 5 + hours / 2 + heave_m, "line_model": 2 + 0 * hours}
        ),
    }


def logs(name):
    def event(hours, tag, word, message, priority=Priority.MEDIUM):
        return AlarmEvent(START + hours * HOUR, tag, word, priority, message)

    alarms = (
        event(-30, "wind_stale", "raised", "No wind reading.", Priority.LOW),
        event(
            -29, "wind_stale", "out_of_service", "Taken out of service: mast at 40 m is down", Priority.LOW
        ),
        event(5, "feed_stale", "raised", "No heave from the motion sensor.", Priority.HIGH),
        event(5.1, "feed_stale", "acknowledged", "No heave from the motion sensor.", Priority.HIGH),
        event(5.5, "feed_stale", "cleared", "No heave from the motion sensor.", Priority.HIGH),
        event(8.3, "tension_high_3", "raised", "Line 3 reached 4,200 kN.", Priority.HIGH),
        event(11, "offset_warning", "raised", "Offset passed the 10 m warning circle."),
        event(12, "offset_warning", "shelved", "Shelved for 2 h: thrusters are coming on"),
        event(14, "tension_high_3", "cleared", "Line 3 reached 4,200 kN.", Priority.HIGH),
    )
    actions = (
        Action(START + 2 * HOUR, "heave_limit", "Heave limit changed from 1 m to 1.2 m."),
        *(Action(START + (7 + n) * HOUR, NOTE, text) for n, text in enumerate(NOTES)),
    )
    begun = Connection(
        START + HOUR, Decision.GO, "Calm.", 0.02, 1.0, 300.0, 0.1, START + HOUR + 290, 0.5, None, 290
    )
    later = replace(begun, start_s=START + 7 * HOUR, end_s=START + 7.1 * HOUR, largest_heave_m=1.4)
    documents = (begun.document(), replace(later, decision=Decision.NO_GO, p_exceed=0.3).document())
    return Records(name, alarms=alarms, actions=actions, documents=documents)


def briefing(unit):
    steps = (
        (END, END + 9 * HOUR, 3),
        (END + 9 * HOUR, END + 12 * HOUR, 2),
        (END + 12 * HOUR, END + 60 * HOUR, 1),
    )
    window = Window(END + 12 * HOUR, END + 60 * HOUR, 0.04, open_ended=True)
    return Briefing(
        time_s=END - 60,
        criteria=replace(unit.criteria, limit_m=1.2),
        lines=tuple(LineState(line.name, None, 0.12) for line in unit.mooring.lines),
        levels=Levels(0.45, 0.6),
        planned=Planned("Simulated", END - 7 * HOUR, "", (window,), steps),
        moored=ComingLoad(END + 3 * HOUR, unit.mooring.lines[2].name, 4.4e6, 0.5, 1, 13.0),
        one_lost=ComingLoad(END + 3 * HOUR, unit.mooring.lines[3].name, 6.1e6, 0.69, 0, 31.0),
        scored_hours=tuple((START + n * HOUR, 0.5 + 0.08 * n, 0.45 + 0.08 * n, np.nan) for n in range(12)),
        heave_record=(
            LeadSkill(0, 12 * HOUR, 30, 0.1, 0.2, 0.87),
            LeadSkill(48 * HOUR, np.inf, 9, -0.1, 0.3, 1.0),
        ),
    )


def write_night(site, step_s=2.0, mode="simulated"):
    rows = streams(step_s)
    with History.open(site.history_path) as history:
        history.begin_run(START, mode, "test")
        for unit in (entry.unit for entry in site.units):
            stored = (setup_of(unit, site, START), briefing(unit))
            history.append(
                [Records(unit.name, rows), logs(unit.name), *(s.records(unit.name) for s in stored)]
            )
    return site.history_path
