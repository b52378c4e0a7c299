"""Day, dusk and night, after OpenBridge's conventions.

They depart from its values where red-green colour blindness would merge two signals: GO leans to
blue, and alarm, warning and caution step up in lightness.
"""

from dataclasses import dataclass


@dataclass
class Palette:
    """`attention` is caution as text. `on_light` and `on_dark` are the inks for filled shapes."""

    name: str
    window: str
    panel: str
    raised: str
    rule: str
    text: str
    secondary: str
    muted: str
    accent: str
    attention: str
    go: str
    caution: str
    warning: str
    alarm: str
    on_light: str
    on_dark: str


_DAY = Palette(
    name="day",
    window="#e0e0e0",
    panel="#f7f7f7",
    raised="#e6e6e6",
    rule="#bdbdbd",
    text="#1e1e1e",
    secondary="#535353",
    muted="#808080",
    accent="#2d60b0",
    attention="#8f4700",
    go="#007a6c",
    caution="#ffe04a",
    warning="#f58410",
    alarm="#c80016",
    on_light="#101010",
    on_dark="#ffffff",
)
_DUSK = Palette(
    name="dusk",
    window="#141414",
    panel="#1f1f1f",
    raised="#303030",
    rule="#414141",
    text="#e9e9e9",
    secondary="#b0b0b0",
    muted="#787878",
    accent="#84b3ef",
    attention="#ffcc16",
    go="#00827c",
    caution="#ffe45c",
    warning="#f58008",
    alarm="#dc000e",
    on_light="#101010",
    on_dark="#ffffff",
)
_NIGHT = Palette(
    name="night",
    window="#000000",
    panel="#0c0906",
    raised="#21180e",
    rule="#352a20",
    text="#eaa75e",
    secondary="#b87d3c",
    muted="#80592c",
    accent="#38a7a0",
    attention="#dcd23c",
    go="#006c68",
    caution="#d8dc78",
    warning="#d87c10",
    alarm="#c00a14",
    on_light="#020100",
    on_dark="#ffdcb0",
)
PALETTES = {palette.name: palette for palette in (_DAY, _DUSK, _NIGHT)}
DEFAULT_PALETTE = "dusk"


def luminance(colour: str) -> float:
    """WCAG's relative luminance of "#rrggbb"."""
    levels = [byte / 255 for byte in bytes.fromhex(colour[1:])]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in levels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(one: str, other: str) -> float:
    """WCAG's ratio, from 1 to 21."""
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)
