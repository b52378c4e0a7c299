"""Numbers and positions as crews type them. Each reader raises ValueError with advice."""

import re

import numpy as np

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)"
_GROUPED = r"\d{1,3}(?:\s\d{3})+(?:\.\d*)?"


def number_text(value: float, digits: int) -> str:
    return np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")


def read_number(text: str) -> float:
    """A comma is a decimal point, unless it could as well mark thousands."""
    text = _plain(text)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError(f"Is this {text.replace(',', '')} or {text.replace(',', '.')}? Type one of them.")
    text = text.replace(",", ".")
    if not re.fullmatch(rf"[+-]?(?:{_DECIMAL}|{_GROUPED})", text):
        raise ValueError("Type a number alone, such as 12.5 or 12,5.")
    return float("".join(text.split()))


def read_degrees(text: str, hemispheres: str) -> float:
    """Decimal degrees, or degrees, minutes and perhaps seconds. `hemispheres` is "NS" or "EW"."""
    positive, negative = hemispheres[0], hemispheres[1]
    advice = ValueError(f"Type degrees, such as 60.645, or degrees and minutes: 60 38.7 {positive}.")
    text = re.sub("[°º'′’\"″”]", " ", _plain(text).upper().replace(",", ".")).strip()
    found = re.fullmatch(rf"([+\-{hemispheres}]?)\s*([\d.\s]+)([{hemispheres}]?)", text)
    if found is None or (found[1] and found[3]):
        raise advice
    parts = found[2].split()
    if len(parts) > 3 or not re.fullmatch(_DECIMAL, parts[-1]) or not all(map(str.isdecimal, parts[:-1])):
        raise advice
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError("Minutes and seconds must be under 60.")
    size = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -size if (found[1] or found[3]) in ("-", negative) else size


def degrees_and_minutes(degrees: float, hemispheres: str) -> str:
    whole, minutes = divmod(round(60 * abs(degrees), 3), 60)
    return f"{whole:.0f}° {minutes:06.3f}′ {hemispheres[degrees < 0]}"


def _plain(text: str) -> str:
    return re.sub("[−–]", "-", text.strip())
