"""A feed's address, as a serial port and its baud rate or as a UDP address and port."""

from collections.abc import Callable
from urllib.parse import parse_qsl, unquote, urlencode

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QWidget

from estimation.display_units import DisplayUnits
from widgets.parts import label, spaced
from widgets.setup.fields import Draft, Field, Key
from widgets.setup.inputs import FormChooser, Input, Options

_BAUD_RATES = ("4800", "9600", "19200", "38400", "57600", "115200")
_USUAL_BAUD = "9600"
_BLANK = {"udp": "udp://0.0.0.0:", "serial": f"serial://?baud={_USUAL_BAUD}"}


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
        self.link = FormChooser("Connected by", [("udp", "Network (UDP)"), ("serial", "Serial cable")])
        self.host, self.port = QLineEdit(), QLineEdit()
        self.device = _DeviceChooser(present)
        self.baud = FormChooser("Baud rate", [(rate, rate) for rate in _BAUD_RATES])
        self._parts: dict[str, list[QWidget]] = {"": [], "udp": [], "serial": []}
        row = QWidget()
        grid = spaced(QGridLayout(row))
        for scheme, column, name, control in (
            ("", 0, "Connected by", self.link),
            ("udp", 1, "This computer's address", self.host),
            ("udp", 2, "UDP port", self.port),
            ("serial", 1, "Serial port", self.device),
            ("serial", 2, "Baud rate", self.baud),
        ):
            control.setAccessibleName(name)
            self._parts[scheme] += [title := label(name, "note"), control]
            grid.addWidget(title, 0, column)
            grid.addWidget(control, 1, column)
            grid.setColumnStretch(column, 1)
        self._hold(row)
        self._load()
        self.link.activated.connect(self._change_link)
        self.device.activated.connect(lambda: self.device.setEditText(self.device.value))
        for signal in (self.host.textEdited, self.port.textEdited, self.device.editTextChanged):
            signal.connect(self._take)
        self.baud.activated.connect(self._take)

    def _hint(self) -> str:
        if self.link.value != "serial":
            return "The address and port that the sensor sends to. 0.0.0.0 stands for every address."
        return "The list holds the ports that are present now."

    def _load(self) -> None:
        scheme, _, rest = str(self._draft.value(self.path) or _BLANK["udp"]).partition("://")
        place, _, query = rest.partition("?")
        scheme = "serial" if scheme.lower() == "serial" else "udp"
        self._options = dict(parse_qsl(query))
        self.link.show_value(scheme)
        if scheme == "serial":
            self.device.show_device(unquote(place))
            self.baud.show_value(self._options.get("baud", _USUAL_BAUD))
        else:
            host, _, port = place.partition(":")
            self.host.setText(host)
            self.port.setText(port)
        for other in _BLANK:
            for part in self._parts[other]:
                part.setVisible(other == scheme)

    def _change_link(self) -> None:
        if not str(self._draft.value(self.path)).lower().startswith(self.link.value):
            self._set(_BLANK[self.link.value])
            self._load()
            self.refresh()

    def _take(self) -> None:
        if self.link.value == "serial":
            place, options = self.device.currentText().strip(), self._options | {"baud": self.baud.value}
        else:
            place, options = f"{self.host.text().strip()}:{self.port.text().strip()}", self._options
        self._set(f"{self.link.value}://{place}?{urlencode(options)}".removesuffix("?"))
