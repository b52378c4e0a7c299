"""A feed's address, as a serial port and its baud rate or as a network address and port."""

from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QWidget

from estimation.display_units import DisplayUnits
from widgets.parts import label, spaced
from widgets.setup.fields import Draft, Field, Key
from widgets.setup.inputs import FormChooser, Input, Options

_BAUD_RATES = ("4800", "9600", "19200", "38400", "57600", "115200")
_USUAL_BAUD = "9600"


class _Link(NamedTuple):
    name: str
    blank: str
    place: str
    number: str
    hint: str


_LINKS = {
    "udp": _Link(
        "Network (UDP)", "udp://0.0.0.0:", "This computer's address", "UDP port",
        "The address and port that the sensor sends to. 0.0.0.0 stands for every address.",
    ),
    "serial": _Link(
        "Serial cable", f"serial://?baud={_USUAL_BAUD}", "Serial port", "Baud rate",
        "The list holds the ports that are present now.",
    ),
    "tcp": _Link(
        "Network (TCP)", "tcp://:", "The sensor's address", "TCP port",
        "Heavewatch connects to the sensor, or to its serial device server.",
    ),
    "modbus": _Link(
        "Modbus TCP", "modbus://:502", "The device's address", "TCP port",
        "Its registers are listed in the site file, with a text editor.",
    ),
}  # fmt: skip


class _DeviceChooser(FormChooser):
    """It looks for ports each time that it drops down, since an adapter may just have been plugged in."""

    def __init__(self, present: Callable[[], Options]) -> None:
        super().__init__("Serial port")
        self._present = present
        self.setEditable(True)
        self.setCompleter(QCompleter([], self))
        self.setInsertPolicy(self.InsertPolicy.NoInsert)

    def show_device(self, device: str) -> None:
        with QSignalBlocker(self):
            self.offer([*(self._present() or [("", "No port is found")]), ("", "Another: type its name")])
            self.setEditText(device)

    def showPopup(self) -> None:
        self.show_device(self.currentText())
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class PortInput(Input):
    """Options that it does not show, such as a parity, stay in the address."""

    def __init__(
        self, field: Field, path: Key, draft: Draft, units: DisplayUnits, present: Callable[[], Options]
    ) -> None:
        super().__init__(field, path, draft, units)
        self.title.hide()
        self.link = FormChooser("Connected by", [(scheme, link.name) for scheme, link in _LINKS.items()])
        self.host, self.port = QLineEdit(), QLineEdit()
        self.device = _DeviceChooser(present)
        self.baud = FormChooser("Baud rate", [(rate, rate) for rate in _BAUD_RATES])
        self._place, self._number = label(role="note"), label(role="note")
        row = QWidget()
        grid = spaced(QGridLayout(row))
        columns: list[tuple[QWidget, ...]] = [
            (label("Connected by", "note"), self.link),
            (self._place, self.host, self.device),
            (self._number, self.port, self.baud),
        ]
        for column, (title, *controls) in enumerate(columns):
            grid.addWidget(title, 0, column)
            grid.setColumnStretch(column, 1)
            for control in controls:
                grid.addWidget(control, 1, column)
        self._hold(row)
        self._load()
        self.link.activated.connect(self._change_link)
        self.device.activated.connect(lambda: self.device.setEditText(self.device.value))
        for signal in (self.host.textEdited, self.port.textEdited, self.device.editTextChanged):
            signal.connect(self._take)
        self.baud.activated.connect(self._take)

    def _hint(self) -> str:
        return _LINKS[self.link.value].hint

    def _load(self) -> None:
        scheme, _, rest = str(self._draft.value(self.path) or _LINKS["udp"].blank).partition("://")
        place, _, query = rest.partition("?")
        scheme = scheme.lower() if scheme.lower() in _LINKS else "udp"
        self._options = dict(parse_qsl(query))
        self.link.show_value(scheme)
        if scheme == "serial":
            self.device.show_device(unquote(place))
            self.baud.show_value(self._options.get("baud", _USUAL_BAUD))
        else:
            host, _, port = place.rpartition(":") if ":" in place else (place, "", "")
            self.host.setText(host)
            self.port.setText(port)
        link = _LINKS[scheme]
        for title, box, chooser, words in (
            (self._place, self.host, self.device, link.place),
            (self._number, self.port, self.baud, link.number),
        ):
            title.setText(words)
            box.setAccessibleName(words)
            box.setVisible(scheme != "serial")
            chooser.setVisible(scheme == "serial")

    def _change_link(self) -> None:
        if not str(self._draft.value(self.path)).lower().startswith(self.link.value):
            self._set(_LINKS[self.link.value].blank)
            self._load()
            self.refresh()

    def _take(self) -> None:
        if self.link.value == "serial":
            place, options = self.device.currentText().strip(), self._options | {"baud": self.baud.value}
        else:
            place, options = f"{self.host.text().strip()}:{self.port.text().strip()}", self._options
        self._set(f"{self.link.value}://{place.removesuffix(':')}?{urlencode(options)}".removesuffix("?"))
