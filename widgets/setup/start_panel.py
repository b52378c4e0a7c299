"""The ways to begin: a new site, a site file, or the demo."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from widgets.parts import Card, button, label, spaced


class StartPanel(QWidget):
    new_wanted = Signal(str)
    open_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.lead = label(role="lead", wrap=True)
        self.folder, self.file = QLineEdit(), QLineEdit()
        self.new, self.open = button("Set up a new site", "primary"), button("Open this site")
        self.demo, self.back = button("Start the demo"), button("Back to this site")
        new = _card("NEW SITE", "The folder that will hold its site file and its history.", self.new)
        existing = _card("SITE FILE", "A site that has been set up before: its .toml file.", self.open)
        self._ask_for(new, self.folder, "Folder of the new site", QFileDialog.FileMode.Directory)
        self._ask_for(existing, self.file, "Site file", QFileDialog.FileMode.ExistingFile)
        self.demo_card = _card("DEMO", "A simulated rig and turbine. It needs no sensor.", self.demo)
        top = spaced(QHBoxLayout())
        top.addWidget(self.lead, 1)
        top.addWidget(self.back)
        layout = spaced(QVBoxLayout(self))
        layout.addLayout(top)
        for card in (new, existing, self.demo_card):
            layout.addWidget(card)
        layout.addStretch()
        for signal in (self.new.clicked, self.folder.returnPressed):
            signal.connect(lambda: self.new_wanted.emit(self.folder.text().strip()))
        for signal in (self.open.clicked, self.file.returnPressed):
            signal.connect(lambda: self.open_wanted.emit(self.file.text().strip()))

    def _ask_for(self, card: Card, box: QLineEdit, name: str, mode: QFileDialog.FileMode) -> None:
        def browse() -> None:
            # Not modal: alarms must stay within reach.
            dialog = QFileDialog(self, name, box.text(), "Site files (*.toml *.toml.bak)")
            dialog.setFileMode(mode)
            dialog.setViewMode(QFileDialog.ViewMode.List)
            dialog.resize(self.size() * 0.7)
            dialog.fileSelected.connect(box.setText)
            dialog.finished.connect(dialog.deleteLater)
            dialog.show()

        box.setAccessibleName(name)
        find = button("Browse…")
        find.clicked.connect(browse)
        row = spaced(QHBoxLayout())
        row.addWidget(box, 1)
        row.addWidget(find)
        card.body.insertLayout(2, row)


def _card(title: str, words: str, action: QPushButton) -> Card:
    card = Card(title)
    card.body.addWidget(label(words, wrap=True))
    row = spaced(QHBoxLayout())
    row.addWidget(action)
    row.addStretch()
    card.body.addLayout(row)
    return card
