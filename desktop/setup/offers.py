"""What can be chosen in each field of the Setup page."""

from pathlib import Path

from serial.tools.list_ports import comports

from desktop.feeds import miros
from desktop.feeds.formats.table import FORMATS
from desktop.forecast.products import PRODUCTS
from estimation.display_units import FORCES, LENGTHS, METRIC, PRESSURES, SPEEDS, DisplayUnits
from storage.presets import preset_names, preset_summary
from storage.site.line_types import catalogue
from widgets.setup.fields import Draft, Key
from widgets.setup.inputs import Options

_MEASURES = {"length": LENGTHS, "force": FORCES, "pressure": PRESSURES, "speed": SPEEDS}
_STABLE_NAMES = Path("/dev/serial/by-id")


def offers(draft: Draft, path: Key) -> Options:
    match path[-1]:
        case "preset":
            return [(None, "None"), *((name, f"{name}\n{preset_summary(name)}") for name in preset_names())]
        case "product":
            return [*((name, product.title) for name, product in PRODUCTS.items()), ("none", "Nothing")]
        case "format":
            return [(None, "Recognise it"), *((name, name.upper()) for name in (*FORMATS, miros.NAME))]
        case "kind":
            return [(None, "Other"), *((k, k.replace("-", " ").capitalize()) for k in catalogue()["kinds"])]
        case "grade":
            return [(None, "None"), *((grade, grade) for grade in catalogue()["grades"])]
        case "type":
            types = draft.value((*path[:3], "line_types"))
            return [(name, name) for name in types] if isinstance(types, dict) else []
        case "url":
            return serial_ports()
        case key:
            return [(name, name) for name in _MEASURES.get(str(key), ())]


def serial_ports() -> Options:
    """Those present. USB adapters are numbered as they are found, so a name that stays is preferred."""
    stable = {str(link.resolve()): str(link) for link in _STABLE_NAMES.glob("*")}
    return [
        (stable.get(port.device, port.device), f"{port.device}  {port.description}".removesuffix("  n/a"))
        for port in sorted(comports())
    ]


def chosen_units(draft: Draft) -> DisplayUnits:
    return DisplayUnits(
        **{
            key: measures.get(str(draft.value(("display", key))).strip(), getattr(METRIC, key))
            for key, measures in _MEASURES.items()
        }
    )
