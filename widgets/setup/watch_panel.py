"""What comes in on a port, as bytes and as values, and the sign check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy

from estimation.display_units import DisplayUnits
from widgets.measured import quantities
from widgets.parts import Card, button, label, set_role, spaced

RAW_LINES = 4
_MOST_VALUES = 8
_SIGHTS = {"heave": "The rig is rising now", "roll": "Port side rising now", "pitch": "Bow rising now"}
_HOW = "Watch the sea, and press while the movement is plain. Two presses that agree set the sign."


@dataclass(frozen=True)
class Heard:
    """`values` are fresh, in SI, and with the signs that the form gives."""

    state: str
    is_wrong: bool = False
    raw: Sequence[str] = ()
    values: Mapping[str, float] = field(default_factory=dict)


class WatchPanel(Card):
    sighted = Signal(str)
    """The crew sees "heave", "roll" or "pitch" move as its button says."""

    def __init__(self) -> None:
        super().__init__("WHAT COMES IN")
        self.watch = button("Watch this port")
        self.watch.setCheckable(True)
        self.heading.addWidget(self.watch)
        self.state = label(wrap=True)
        self.raw = label(role="raw")
        self.raw.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.raw.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.values = [label() for _ in range(_MOST_VALUES)]
        self.sights = {name: button(words) for name, words in _SIGHTS.items()}
        self.verdict = label(wrap=True)
        grid = spaced(QGridLayout(), spacing=2)
        for place, value in enumerate(self.values):
            value.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(value, *reversed(divmod(place, _MOST_VALUES // 2)))
        row = spaced(QHBoxLayout())
        for name, sight in self.sights.items():
            sight.pressed.connect(partial(self.sighted.emit, name))
            row.addWidget(sight)
        for widget in (self.state, label("Raw", "title"), self.raw, label("Decoded", "title")):
            self.body.addWidget(widget)
        self.body.addLayout(grid)
        self.body.addWidget(label("Sign check", "title"))
        self.body.addLayout(row)
        self.body.addWidget(self.verdict)
        self.body.addStretch()
        self.say("")

    def draw(self, heard: Heard | None, units: DisplayUnits) -> None:
        self.watch.setText("Stop watching" if self.watch.isChecked() else "Watch this port")
        heard = heard or Heard("The port is not being watched.")
        self.state.setText(heard.state)
        set_role(self.state, "abnormal" if heard.is_wrong else "")
        metrics, width = self.raw.fontMetrics(), self.raw.contentsRect().width()
        lines = [metrics.elidedText(line, Qt.TextElideMode.ElideRight, width) for line in heard.raw]
        self.raw.setText("\n".join([*lines, *[" "] * RAW_LINES][:RAW_LINES]))
        known = quantities(units)
        texts = [
            f"{q.name}  {q.text(heard.values[name])}" for name, q in known.items() if name in heard.values
        ]
        texts += [f"{name}  {value:.5g}" for name, value in heard.values.items() if name not in known]
        for value, text in zip(self.values, [*texts, *[""] * _MOST_VALUES], strict=False):
            value.setText(text)
        for sight in self.sights.values():
            sight.setEnabled(bool(heard.values))

    def say(self, verdict: str) -> None:
        self.verdict.setText(verdict or _HOW)
        set_role(self.verdict, "" if verdict else "note")
