"""Reading measured waves, whichever format their file has."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from estimation.waves.spectrum import MeasuredWaves
from storage.errors import InputError
from storage.tables.limits import LOG
from storage.tables.text import NotTextError, TextFile
from storage.tables.workbook import is_workbook
from storage.wave_files import datawell_raw, datawell_spt, df022, df037, df038, miros_sections, ndbc, table
from storage.wave_files.fields import Malformed
from storage.wave_files.plausibility import is_plausible

_HEAD_LINES = 20
_MIROS_STARTS = (df022.START, miros_sections.START)


@dataclass(frozen=True)
class WaveFormat:
    """`recognises` sees the first lines that are not blank. `parse` takes all lines, and the file's name."""

    recognises: Callable[[Sequence[str]], bool]
    parse: Callable[[Iterable[str], str], Iterable[MeasuredWaves]]


MIROS_FORMATS = (
    WaveFormat(df022.recognises, df022.parse),
    WaveFormat(df037.recognises, df037.parse),
    WaveFormat(df038.recognises, df038.parse),
)
FORMATS = (
    *MIROS_FORMATS,
    WaveFormat(datawell_spt.recognises, datawell_spt.parse),
    WaveFormat(datawell_raw.recognises, datawell_raw.parse),
    WaveFormat(ndbc.recognises, ndbc.parse),
)
"""A file that is none of these is read as a table."""


def _head(path: Path) -> list[str]:
    if is_workbook(path):
        return []
    return list(islice(filter(str.strip, TextFile(path, LOG).lines()), _HEAD_LINES))


def is_wave_file(path: Path) -> bool:
    """Whether a radar or a buoy wrote it; tables do not count. A radar's that cannot be read is refused."""
    try:
        head = _head(path)
    except NotTextError:
        return False
    if head and head[0].strip() in _MIROS_STARTS:
        return bool(read_waves(path))
    # A buoy's files have no mark, so any columns of numbers may look like one.
    with suppress(InputError):
        return bool(head and any(entry.recognises(head) for entry in FORMATS) and read_waves(path))
    return False


def read_waves(path: Path) -> list[MeasuredWaves]:
    """In time order, one for each time. Those that are missing, flagged or implausible are left out.

    A file with none left is refused.
    """
    head = _head(path)
    entry = next((entry for entry in FORMATS if head and entry.recognises(head)), None)
    if entry is None and head and head[0].strip() in _MIROS_STARTS:
        raise InputError(f"{path} is not a wave file that Heavewatch reads. Use Miros DF-022, 037 or 038.")
    try:
        found = entry.parse(TextFile(path).lines(), path.name) if entry else table.read(path)
        by_time = {waves.end_s: waves for waves in found if is_plausible(waves.spectrum)}
    except Malformed as problem:
        raise InputError(f"{path}{problem.place}: {problem}.") from problem
    if not by_time:
        raise InputError(
            f"{path} has no usable waves: they are missing, flagged as bad or not plausible. "
            "Check the sensor, and that densities are in m²/Hz and heights in metres."
        )
    return [by_time[end_s] for end_s in sorted(by_time)]
