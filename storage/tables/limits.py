"""How large a user's file may be. docs/tables.md lists the same figures."""

from dataclasses import dataclass
from pathlib import Path

from storage.errors import InputError

MAX_LINE_CHARACTERS = 65_535
MAX_COLUMNS = 2_000

_MAX_PACKING = 300
"""Real tables pack about tenfold. Only the same bytes over and over come near deflate's 1,032."""
_NEVER_TOO_PACKED_BYTES = 2_000_000


@dataclass(frozen=True)
class Limits:
    """`most_bytes` holds for the file both as it lies and unpacked."""

    most_bytes: int
    most_rows: int

    def check(self, path: Path, size_bytes: int, rows: int = 0) -> None:
        if size_bytes > self.most_bytes:
            excess = f"{self.most_bytes / 1e6:,.0f} MB"
        elif rows > self.most_rows:
            excess = f"{self.most_rows:,} rows"
        else:
            return
        raise InputError(f"{path} holds over {excess}, the limit for such a file. Split it, or shorten it.")


LOG = Limits(20_000_000_000, 500_000_000)
"""For what is read a row at a time."""
HELD = Limits(500_000_000, 5_000_000)
"""For what is kept in memory."""
WORKBOOK = Limits(1_000_000_000, 1_048_576)


def check_packing(path: Path, packed_bytes: int, unpacked_bytes: int) -> None:
    if unpacked_bytes > max(_NEVER_TOO_PACKED_BYTES, _MAX_PACKING * packed_bytes):
        raise InputError(
            f"{path} unpacks to over {_MAX_PACKING} times its size, which no real table does. "
            "Check that it is the right file."
        )
