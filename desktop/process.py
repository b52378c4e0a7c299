"""Settings of the whole process, for many threads that each do a little."""

import ctypes
import gc
import os
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_THREAD_SLICE_S = 0.001
_M_ARENA_MAX = -8


def tune_process() -> None:
    """Before numpy is imported, and before any thread starts."""
    # The matrices are small: a pool of threads for each only burns the cores that the feeds need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A full collection stops every thread for tenths of a second, and we make few cycles for it to find.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # A thread that wakes for a telegram or a database row waits this long for each busy one ahead of it.
    sys.setswitchinterval(_THREAD_SLICE_S)
    # glibc would give the threads heaps of their own, whose gaps cost a farm a sixth of its memory.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)
