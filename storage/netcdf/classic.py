"""Whether a classic NetCDF file is whole. The library reads a lost end as zeros, which would be a calm."""

import math
from pathlib import Path
from typing import BinaryIO

_TYPE_BYTES = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), 1))


class _Header:
    """Reads the fields in order. Versions 1, 2 and 5 differ in the width of counts and offsets."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        version = self.number(4) & 0xFF
        self.offset_bytes = 4 if version == 1 else 8
        self._count_bytes = 8 if version == 5 else 4

    def number(self, width: int) -> int:
        field = self._file.read(width)
        if len(field) < width:
            raise EOFError
        return int.from_bytes(field, "big")

    def count(self) -> int:
        return self.number(self._count_bytes)

    def entries(self) -> range:
        """Of a list of dimensions, attributes or variables, which starts with a tag."""
        self.number(4)
        return range(self.count())

    def skip_values(self, item_bytes: int = 1) -> None:
        self._file.seek(_padded(self.count() * item_bytes), 1)

    def skip_attributes(self) -> None:
        for _ in self.entries():
            self.skip_values()
            self.skip_values(_TYPE_BYTES[self.number(4)])


def _padded(size: int) -> int:
    return size + -size % 4


def announced_bytes(path: Path) -> int:
    """Where the header says that the last value ends, or zero for another kind of file.

    Raises EOFError if the header itself is cut.
    """
    with path.open("rb") as file:
        if not file.peek(3).startswith(b"CDF"):
            return 0
        header = _Header(file)
        records, lengths = header.count(), []
        for _ in header.entries():
            header.skip_values()
            lengths.append(header.count())
        header.skip_attributes()
        fixed_end = first_record_end = 0
        record_sizes = []
        for _ in header.entries():
            header.skip_values()
            shape = [lengths[header.count()] for _ in range(header.count())]
            header.skip_attributes()
            size = math.prod(filter(None, shape)) * _TYPE_BYTES[header.number(4)]
            header.count()
            end = header.number(header.offset_bytes) + size
            # A length of zero marks the unlimited dimension, whose variables are stored record by record.
            if 0 in shape:
                record_sizes.append(size)
                first_record_end = max(first_record_end, end)
            else:
                fixed_end = max(fixed_end, end)
    record_bytes = record_sizes[0] if len(record_sizes) == 1 else sum(map(_padded, record_sizes))
    return max(fixed_end, first_record_end + (records - 1) * record_bytes)
