"""What the coming weather will do to the moorings."""

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from estimation.load_forecast import state as names
from estimation.load_forecast.state import LoadForecast, LoadProspect
from estimation.quality import Quality
from estimation.series import Series
from estimation.snapshot import Snapshot
from estimation.windows.plan import BAND_PROBABILITY, UNTIL
from widgets import wording
from widgets.forecast import load_wording
from widgets.forecast.load_plots import OffsetForecastPlot, TensionForecastPlot
from widgets.painting import level_colour
from widgets.parts import Card, button, label, spaced
from widgets.table import TextTable

_REDRAW_S = 60


def outlook_words(prospect: LoadProspect, now_s: float) -> tuple[str, bool]:
    """One line for the top of the page, and whether it is abnormal."""
    status, forecast = prospect.status, prospect.forecast
    done = "" if prospect.progress is None else f"{100 * prospect.progress:.0f} % done"
    if forecast is None or forecast.done_share < 1:
        return f"{wording.sentence(status.reason)} {done}".strip(), status.quality is not Quality.WARMING_UP
    case = forecast.moored.after(now_s)
    words, abnormal = load_wording.headline(case, wording.day_and_hour)
    ahead_h = min(case.hours[UNTIL][-1] - now_s, names.HORIZON_S) / 3600
    return (
        f"{wording.sentence(status.reason)} Next {ahead_h:.0f} h. {words}".strip(),
        abnormal or status.quality is not Quality.GOOD,
    )


class LoadForecastPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.tension, self.offset = TensionForecastPlot(), OffsetForecastPlot()
        self.peaks = TextTable(load_wording.TITLES, stretch=len(load_wording.TITLES) - 1)
        self.record = TextTable(("Ahead", "Hours", "Mean came", "Maximum came", "In band"), stretch=4)
        self.loss, self.about = label(wrap=True), label(role="note", wrap=True)
        self.missing = label(role="figure", wrap=True)
        self.what_if = button("Show with that line lost")
        self.what_if.setCheckable(True)
        self.peaks.cellPressed.connect(self._pick)
        self._picked: dict[str, int] = {}
        self._unit = ""
        self._drawn: tuple[object, ...] = ()
        self._forecast: LoadForecast | None = None

        self._tension, self._offset, self._peaks = Card(""), Card("OFFSET"), Card("")
        self._record = Card("PAST LOAD FORECASTS")
        loss, source = Card("IF A LINE WERE LOST"), Card("THIS FORECAST")
        left, right = spaced(QVBoxLayout()), spaced(QVBoxLayout())
        for column, card, content, share in (
            (left, self._tension, self.tension, 3),
            (left, self._offset, self.offset, 2),
            (left, source, self.about, 0),
            (right, self._peaks, self.peaks, 12),
            (right, loss, self.loss, 0),
            (right, self._record, self.record, 8),
        ):
            card.body.addWidget(content)
            column.addWidget(card, share)
        loss.heading.addWidget(self.what_if)
        self._cards = QWidget()
        columns = spaced(QHBoxLayout(self._cards))
        columns.addLayout(left, 41)
        columns.addLayout(right, 59)
        layout = spaced(QVBoxLayout(self))
        layout.addWidget(self.missing)
        layout.addWidget(self._cards, 1)

    def draw(self, snapshot: Snapshot, prospect: LoadProspect) -> None:
        forecast, now_s, self._unit = prospect.forecast, snapshot.time_s, snapshot.unit.name
        self.missing.setText(f"NO LOAD FORECAST. {wording.sentence(prospect.status.reason)}")
        self.missing.setVisible(forecast is None)
        self._cards.setVisible(forecast is not None)
        picked = self._picked.get(self._unit)
        drawn = (
            self._unit,
            now_s // _REDRAW_S,
            picked,
            self.what_if.isChecked(),
            prospect.progress,
            self.size(),
        )
        if forecast is None or (drawn == self._drawn and forecast is self._forecast):
            return
        self._drawn, self._forecast = drawn, forecast
        one_lost = forecast.one_lost.after(now_s)
        self.loss.setText(load_wording.loss_words(one_lost, wording.day_and_hour))
        has_figures = load_wording.highest_row(one_lost.highest_share(names.MAX)) is not None
        self.what_if.setVisible(has_figures)
        supposed = has_figures and self.what_if.isChecked()
        self.what_if.setText("Back to the lines as they are" if supposed else "Show these loads")
        case = one_lost if supposed else forecast.moored.after(now_s)

        shown = "MOST LOADED LINE" if picked is None else case.mooring.lines[picked].name.upper()
        past = prospect.max_record.recent if picked is None and not supposed else Series.concatenate([])
        suffix = ", IF A LINE WERE LOST" if supposed else ""
        self._tension.title.setText(shown + suffix)
        self._tension.set_note(
            f"thick: hourly maximum · thin: mean{' · until now: what came' if len(past) else ''}"
        )
        self._offset.title.setText(f"OFFSET{suffix}")
        self._offset.set_note(f"shaded: {100 * BAND_PROBABILITY:.0f} % band of the maximum · times in UTC")
        self.tension.draw(case, picked, past, now_s)
        self.offset.draw(case, now_s)

        peaks = load_wording.peaks(case, forecast.lost, wording.day_and_hour)
        self.peaks.set_rows([peak.cells for peak in peaks], 1.45)
        for row, peak in enumerate(peaks):
            self.peaks.mark(row, load_wording.LEVEL_CELL, level_colour(peak.level, ""))
        self._peaks.title.setText(f"PEAKS{suffix or ' AHEAD'}")
        if forecast.done_share < 1:
            self._peaks.set_note("so far: the later hours are still to come", abnormal=True)
        elif (case.hours[names.ANY_LINE] == 1).any():
            self._peaks.set_note("direction unknown: each line as the worst", abnormal=True)
        else:
            click = "a line to plot it" if picked is None else "it again for all"
            self._peaks.set_note(f"% of breaking load, and of life · click {click}")
        self._draw_record(prospect)
        renewal = (
            ""
            if prospect.progress is None or forecast.done_share < 1
            else f"It is being renewed: {100 * prospect.progress:.0f} % done."
        )
        source = f"{forecast.source}, issued {wording.day_and_hour(forecast.issued_s)} UTC."
        self.about.setText(
            " ".join(
                filter(
                    None,
                    (source, renewal, *map(wording.sentence, forecast.notes), snapshot.unit.example_note),
                )
            )
        )

    def hideEvent(self, event: QHideEvent) -> None:
        """Supposed loads must not greet the next person as the forecast."""
        self.what_if.setChecked(False)
        super().hideEvent(event)

    def _draw_record(self, prospect: LoadProspect) -> None:
        rows = [
            (
                wording.lead(peak),
                f"{peak.count:,}",
                wording.came(mean.bias),
                wording.came(peak.bias),
                wording.UNKNOWN if peak.share_in_band is None else load_wording.percent(peak.share_in_band),
            )
            for mean, peak in zip(prospect.mean_record.rows, prospect.max_record.rows, strict=True)
        ]
        self.record.set_rows(rows, 1.3)
        corrects = prospect.max_record.sets_bands
        self._record.set_note(
            "this record corrects the forecast" if corrects else "too few yet to correct it"
        )

    def _pick(self, row: int, column: int) -> None:
        if self._picked.pop(self._unit, None) != row and row < self.peaks.rowCount() - 1:
            self._picked[self._unit] = row
