"""The part of OPeNDAP's DAP 2 that a point forecast needs: numeric arrays, and attributes.

The NetCDF library speaks it too, but it turns a reply that was cut short into near-zero wave heights.
"""

import math
import re

import numpy as np

from estimation.series import FloatArray

Attributes = dict[str, dict[str, str | float]]

DATA_MARK = b"\nData:\n"

_WIRE_TYPES = {
    "float32": ">f4",
    "float64": ">f8",
    # XDR has nothing shorter than four bytes.
    "int16": ">i4",
    "uint16": ">u4",
    "int32": ">i4",
    "uint32": ">u4",
}
_DDS_TOKEN = re.compile(
    r"\s*(?:(?P<open>(?:dataset|structure|grid)\s*\{)|(?P<close>\}[^;{}]*;)|(?P<part>array|maps):"
    r"|(?P<type>\w+)\s+(?P<name>[\w.%-]+)(?P<shape>(?:\[(?:[\w.%-]+ *= *)?\d{1,9}\])*);)",
    re.IGNORECASE | re.ASCII,
)
_DAS_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[{};]|[^\s{};,"]+', re.DOTALL)


class DapError(ValueError):
    """The message completes the sentence "The reply ..."."""


def constraint(name: str, *ranges: range) -> str:
    """Asks for part of a grid's array, without its axes."""
    return f"{name}.{name}" + "".join(f"[{indices[0]}:1:{indices[-1]}]" for indices in ranges)


def decode_data(reply: bytes) -> dict[str, FloatArray]:
    """The arrays of a `.dods` reply, which must hold exactly the bytes that its own header announces."""
    header, mark, body = reply.partition(DATA_MARK)
    if not header.lstrip().lower().startswith(b"dataset"):
        raise DapError("is not forecast data")
    if not mark:
        raise DapError("was cut short")
    arrays: dict[str, FloatArray] = {}
    offset = 0
    for name, wire_type, shape in _declarations(header.decode("latin-1").rstrip()):
        count = math.prod(shape)
        start = offset + 8 * bool(shape)
        end = start + count * np.dtype(wire_type).itemsize
        if end > len(body):
            raise DapError("was cut short")
        if shape and body[offset:start] != count.to_bytes(4, "big") * 2:
            raise DapError("does not match its own header")
        with np.errstate(invalid="ignore"):
            arrays.setdefault(name, np.frombuffer(body[start:end], wire_type).astype(float).reshape(shape))
        offset = end
    if offset != len(body):
        raise DapError("does not match its own header")
    return arrays


def _declarations(dds: str) -> list[tuple[str, str, tuple[int, ...]]]:
    """Name, type and shape, in the order of the data. Grids and structures add no bytes of their own."""
    found, depth, offset = [], 0, 0
    while token := _DDS_TOKEN.match(dds, offset):
        offset = token.end()
        depth += bool(token["open"]) - bool(token["close"])
        if token["type"]:
            shape = tuple(map(int, re.findall(r"(\d+)\]", token["shape"])))
            if token["type"].lower() not in _WIRE_TYPES or len(shape) > 8 or 0 in shape:
                raise DapError(f"gives {token['name'][:40]} in a form that Heavewatch does not read")
            found.append((token["name"].rpartition(".")[2], _WIRE_TYPES[token["type"].lower()], shape))
    if depth or offset != len(dds):
        raise DapError("has a damaged header")
    return found


def decode_attributes(reply: bytes) -> Attributes:
    """Each variable's attributes, from a `.das` reply. Of a list of values, only the first is kept."""
    tokens = _DAS_TOKEN.findall(reply.decode("utf-8", "replace"))
    if [token.lower() for token in tokens[:2]] != ["attributes", "{"]:
        raise DapError("is not a description of forecast data")
    attributes: Attributes = {}
    owners, words = [""], list[str]()
    for token in tokens[2:]:
        if token not in ("{", "}", ";"):
            words.append(token)
            continue
        if token == "{":
            owners.append(" ".join(words))
            if len(owners) == 2:
                attributes[owners[1]] = {}
        elif token == "}":
            owners.pop()
            if not owners:
                return attributes
        elif len(owners) == 2 and len(words) >= 3:
            attributes[owners[1]][words[1]] = _value(words[0], words[2])
        words = []
    raise DapError("was cut short")


def _value(kind: str, text: str) -> str | float:
    if kind.lower() in ("string", "url"):
        return re.sub(r"\\(.)", r"\1", text.removeprefix('"').removesuffix('"'))
    try:
        return float(text)
    except ValueError:
        return text
