"""When a job can be done in the coming days, and how sure that is."""

import math

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from estimation.quality import Quality
from estimation.series import Series
from estimation.snapshot import Prospect, Snapshot
from estimation.windows import plan as columns
from estimation.windows.plan import LeadSkill, Plan, Window
from widgets import wording
from widgets.forecast.window_plots import DownholePlot, HeaveForecastPlot, SeaPlot
from widgets.forecast.window_strip import WindowStripCard
from widgets.parts import Card, label, spaced
from widgets.table import TextTable
from widgets.view import Page, View

_REDRAW_S = 60


class WindowsPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.strip = WindowStripCard()
        self.heave, self.sea, self.downhole = HeaveForecastPlot(), SeaPlot(), DownholePlot()
        self.windows = TextTable(("From", "To", "Length", "Worst risk", "Ended by"), stretch=4)
        self.skill = TextTable(("Ahead", "Hours", "Heave came", "Scatter", "In band"), stretch=2)
        self.warning = label(role="abnormal", wrap=True)
        self.about = label(role="note", wrap=True)
        self._drawn: tuple[str, int] | None = None
        self._plan: Plan | None = None

        band = f"{100 * columns.BAND_PROBABILITY:.0f} % band"
        heave, sea, self._downhole = Card("SIGNIFICANT HEAVE"), Card("SEA"), Card("DOWNHOLE")
        heave.set_note(f"crest to trough · measured until now · dotted: day-old forecast · {band}")
        sea.set_note(f"significant wave height, with its {band}")
        self._windows, self._skill, source = Card("WINDOWS"), Card("PAST FORECASTS"), Card("THIS FORECAST")
        left, right = spaced(QVBoxLayout()), spaced(QVBoxLayout())
        for column, card, content, share in (
            (left, heave, self.heave, 4),
            (left, self._downhole, self.downhole, 3),
            (left, sea, self.sea, 3),
            (right, self._windows, self.windows, 4),
            (right, self._skill, self.skill, 5),
            (right, source, self.warning, 0),
        ):
            card.body.addWidget(content)
            column.addWidget(card, share)
        source.body.addWidget(self.about)
        lower = spaced(QHBoxLayout())
        lower.addLayout(left, 59)
        lower.addLayout(right, 41)
        layout = spaced(QVBoxLayout(self))
        layout.addWidget(self.strip)
        layout.addLayout(lower, 1)

    def draw(self, view: View) -> None:
        snapshot, prospect = view.snapshot, view.snapshot.prospect
        plan, now_s, well = prospect.plan, snapshot.time_s, snapshot.unit.well
        self.strip.draw(snapshot)
        self._draw_source(snapshot, prospect)
        self.windows.set_rows([_window_row(w, plan, now_s) for w in plan.windows] if plan else [], 1.8)
        self.skill.set_rows([_skill_row(row) for row in prospect.skill.rows], 1.7)
        drawn = (snapshot.unit.name, int(now_s // _REDRAW_S))
        if drawn == self._drawn and plan is self._plan:
            return
        self._drawn, self._plan = drawn, plan
        hours = plan.hours if plan else Series.concatenate([])
        self.heave.draw(hours, prospect.skill.recent, now_s)
        self.sea.draw(hours, now_s)
        self._downhole.setVisible(well is not None)
        if well is not None:
            self.downhole.draw(hours, well, now_s)
        if snapshot.downhole is not None:
            resonance = f"the well resonates at {snapshot.downhole.resonant_period_s:.0f} s"
            self._downhole.set_note(f"the largest swing to expect in a job, in slips · {resonance}")
        criteria = snapshot.criteria
        limit = wording.length(criteria.limit_m, 2)
        terms = f"for ±{limit} and a job of {wording.duration(criteria.job_duration_s)}"
        self._windows.set_note(terms if plan is None or plan.windows else f"none {terms}")
        self._skill.set_note(
            "this record sets the bands" if prospect.skill.sets_bands else "too few yet to set the bands"
        )

    def _draw_source(self, snapshot: Snapshot, prospect: Prospect) -> None:
        self.warning.setText(wording.sentence(prospect.status.reason))
        self.warning.setVisible(prospect.status.quality is not Quality.GOOD)
        sentences = []
        if (forecast := prospect.forecast) is not None:
            sentences = [
                f"{forecast.source}, issued {wording.day_and_hour(forecast.issued_s)} UTC.",
                forecast.credit and f"{forecast.credit.rstrip('.')}.",
            ]
        sentences += [
            *map(wording.sentence, prospect.plan.notes if prospect.plan else ()),
            snapshot.unit.rao_note,
        ]
        self.about.setText(" ".join(filter(None, sentences)))


def _window_row(window: Window, plan: Plan, now_s: float) -> tuple[str, ...]:
    start_s = max(window.start_s, now_s)
    after = plan.hours.rows(plan.hours.time_s == window.end_s)
    if window.open_ended or not len(after) or math.isnan(after[columns.HEAVE][0]):
        cause = "No data"
    else:
        cause = "Downhole" if after[columns.DOWNHOLE_BINDS][0] == 1 else "Heave"
    return (
        "now" if window.start_s <= now_s else wording.day_and_hour(start_s),
        wording.day_and_hour(window.end_s),
        wording.duration(360 * round((window.end_s - start_s) / 360)) + (" +" if window.open_ended else ""),
        wording.chance(window.p_exceed),
        cause,
    )


def _skill_row(row: LeadSkill) -> tuple[str, ...]:
    ahead = wording.lead(row)
    if row.bias is None or row.scatter is None or row.share_in_band is None:
        return ahead, "0", *[wording.UNKNOWN] * 3
    came = wording.came(row.bias)
    return ahead, f"{row.count:,}", came, f"±{100 * row.scatter:.0f} %", f"{100 * row.share_in_band:.0f} %"
