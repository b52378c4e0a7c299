"""Compiling the line dynamics and the twin without holding up the first advice."""

import logging
import threading
from collections.abc import Hashable, Sequence

from desktop.running.unit_worker import UnitWorker
from estimation.engine import DynamicsReady
from estimation.mooring.tension.estimator import compile_kernels
from estimation.twin.twin import precompile
from estimation.unit import Unit

_log = logging.getLogger(__name__)


def start_dynamics(workers: Sequence[UnitWorker]) -> threading.Event:
    """The first start after an install compiles for some seconds. Until then the catenary stands in.

    The event is set once that is over, whether or not it went well.
    """
    over = threading.Event()

    def warm_up() -> None:
        try:
            compile_kernels()
            # A farm's units are mostly alike, and what is slow the first time is then kept for them all.
            for unit in {_kind(worker.unit): worker.unit for worker in workers}.values():
                precompile(unit)
        except Exception:
            _log.exception("Compiling failed, so tensions stay quasi-static and the twin is off")
            return
        finally:
            over.set()
        for worker in workers:
            worker.post(DynamicsReady())

    if workers:
        threading.Thread(target=warm_up, name="compiler", daemon=True).start()
    else:
        over.set()
    return over


def _kind(unit: Unit) -> Hashable:
    return unit.floater and unit.floater.hydrodynamics, unit.mooring, unit.twin and unit.twin.method
