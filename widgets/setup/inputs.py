"""One field on the screen: its label, what is typed or chosen, and a hint or a mistake beneath."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QSizePolicy, QVBoxLayout, QWidget

from estimation.display_units import DisplayUnits
from widgets.chooser import Chooser
from widgets.parts import label, mark_note, set_role, spaced
from widgets.setup.fields import HEMISPHERES, Draft, Field, Key, Kind
from widgets.setup.typed_numbers import degrees_and_minutes

Options = Sequence[tuple[Any, str]]
"""Values for the file, each with its words. A second line of words is shown beneath, once it is chosen."""


class FormChooser(Chooser):
    def __init__(self, name: str, options: Options = (), letters: int = 6) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "field")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setMaxVisibleItems(16)
        self._values: list[Any] = []
        self.offer(options)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def offer(self, options: Options) -> None:
        self.clear()
        self._values = [value for value, _ in options]
        self.addItems([words.partition("\n")[0] for _, words in options])

    def show_value(self, value: Any) -> None:
        """One that is not on offer is added, so that the screen never shows another in its place."""
        if value not in self._values:
            self._values.append(value)
            self.addItem(str(value or "Choose…"))
        self.setCurrentIndex(self._values.index(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the form must not change what the pointer passes over."""
        event.ignore()


class Input(QWidget):
    edited = Signal()

    def __init__(self, field: Field, path: Key, draft: Draft, units: DisplayUnits) -> None:
        super().__init__()
        self.field, self.path, self._draft, self._units = field, path, draft, units
        self.title = label(field.title(units), "note")
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.remark = label(role="note", wrap=True)
        self._mistake = ""
        self._column = spaced(QVBoxLayout(self), spacing=2)
        self._column.addWidget(self.title)
        self._column.addWidget(self.remark)
        self._column.addStretch()

    def refresh(self) -> None:
        """Show what the draft holds."""
        hint = self._hint()
        self.remark.setText(f"▲ {self._mistake}" if self._mistake else hint)
        self.remark.setVisible(bool(self._mistake or hint))
        mark_note(self.remark, bool(self._mistake))

    def mark(self, mistake: str) -> None:
        self._mistake = mistake
        self.refresh()

    def _hint(self) -> str:
        return self.field.hint

    def _hold(self, control: QWidget) -> None:
        self._column.insertWidget(1, control)
        self.setFocusProxy(control)

    def _set(self, value: Any) -> None:
        self._draft.set(self.path, value)
        self.edited.emit()


class TextInput(Input):
    """Text that cannot be read goes into the draft as it is, where the loader refuses it."""

    def __init__(self, field: Field, path: Key, draft: Draft, units: DisplayUnits) -> None:
        super().__init__(field, path, draft, units)
        self.box = QLineEdit()
        self.box.setAccessibleName(field.title(units))
        self._hold(self.box)
        self._first = draft.value(path)
        self._is_typing = False
        self.box.textEdited.connect(self._take)
        self.box.editingFinished.connect(self._finish)

    def refresh(self) -> None:
        super().refresh()
        if not self._is_typing:
            self.box.setText(self.field.text(self._draft.value(self.path), self._units))
            self.box.setCursorPosition(0)
        is_own = self._is_typing or self._draft.owns(self.path)
        set_role(self.box, "wrong" if self._mistake else "" if is_own else "inherited")

    def _hint(self) -> str:
        value = self._draft.value(self.path)
        if self.field.kind is Kind.DEGREES and isinstance(value, int | float) and abs(value) <= 180:
            return degrees_and_minutes(value, HEMISPHERES[self.field.unit])
        return self.field.hint

    def _take(self, text: str) -> None:
        self._is_typing = True
        if not text.strip():
            value = "" if self.field.needed else None
        elif self._is_first_figure(text):
            # The screen rounds, so a figure that is typed back must not creep.
            value = self._first
        else:
            try:
                value = self.field.read(text, self._units)
            except ValueError:
                value = text
        self._set(value)

    def _is_first_figure(self, text: str) -> bool:
        is_figure = self.field.kind in (Kind.NUMBER, Kind.DEGREES) and type(self._first) in (int, float)
        return is_figure and text == self.field.text(self._first, self._units)

    def _finish(self) -> None:
        self._is_typing = False
        self.refresh()


class ChoiceInput(Input):
    def __init__(self, field: Field, path: Key, draft: Draft, units: DisplayUnits, options: Options) -> None:
        super().__init__(field, path, draft, units)
        if field.kind is Kind.SWITCH:
            options = [(False, "No"), (True, "Yes")]
        elif field.kind is Kind.INVERTED:
            options = [(False, "Normal"), (True, "Inverted")]
        self._options = options
        self.box = FormChooser(field.label, options)
        self._hold(self.box)
        self.box.activated.connect(self._take)

    def refresh(self) -> None:
        super().refresh()
        self.box.show_value(self._shown())
        set_role(self.box, "wrong" if self._mistake else "field")

    def choose(self, value: Any) -> None:
        field = self.field
        if value == self._shown():
            return
        if field.kind is Kind.SWITCH:
            value = field.on if value else False if field.on is True else None
        elif field.kind is Kind.INVERTED:
            others = [name for name in self._listed() if name != field.on]
            value = ([*others, field.on] if value else others) or None
        self._set(value)

    def _hint(self) -> str:
        return next(
            (words.partition("\n")[2] for value, words in self._options if value == self._shown()), ""
        )

    def _take(self) -> None:
        self.choose(self.box.value)

    def _shown(self) -> Any:
        if self.field.kind is Kind.INVERTED:
            return self.field.on in self._listed()
        value = self._draft.value(self.path)
        return bool(value) if self.field.kind is Kind.SWITCH else value

    def _listed(self) -> list[Any]:
        value = self._draft.value(self.path)
        return value if isinstance(value, list) else []
