"""Logs through an engine, as fast as it goes."""

from collections.abc import Iterator
from itertools import islice

from tqdm import tqdm

from desktop.replay.logs import Logs
from estimation.engine import Engine
from estimation.records import Records
from estimation.unit import Unit
from storage.errors import InputError

_BLOCK_READINGS = 4000


class Replay:
    """Iterable once. A long one shows its progress on a terminal."""

    def __init__(self, logs: Logs, unit: Unit) -> None:
        self._logs, self._readings = logs, iter(logs)
        self._first = list(islice(self._readings, _BLOCK_READINGS))
        if not self._first:
            raise InputError(f"{', '.join(map(str, logs.sources))}: there are no samples below the header.")
        self.start_s = self._first[0].time_s
        self.engine = Engine(unit, self._first[0].arrived_s)

    def __iter__(self) -> Iterator[Records]:
        block = self._first
        with tqdm(total=1.0, delay=2, disable=None, leave=False, bar_format="{l_bar}{bar}") as bar:
            while block:
                yield self.engine.step(block, block[-1].arrived_s)
                bar.update(self._logs.progress - bar.n)
                block = list(islice(self._readings, _BLOCK_READINGS))
        yield self.engine.finish()
