"""The thread that plays the demo's sensors."""

import math
import socket
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from desktop.demo.units import RATE_HZ, DemoUnit


@contextmanager
def sending(
    units: Sequence[DemoUnit], ports: Mapping[tuple[str, str], int], start_s: float
) -> Iterator[None]:
    """`ports` are on loopback, keyed by the names of the unit and the feed."""
    stop = threading.Event()

    def send() -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
            while True:
                tick = math.floor((time.time() - start_s) * RATE_HZ) + 1
                due_s = start_s + tick / RATE_HZ
                if stop.wait(min(due_s - time.time(), 1.0)):
                    return
                for unit in units:
                    for feed, data in unit.telegrams(tick, due_s).items():
                        out.sendto(data, ("127.0.0.1", ports[unit.site_unit.unit.name, feed]))

    thread = threading.Thread(target=send, name="demo sensors", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
