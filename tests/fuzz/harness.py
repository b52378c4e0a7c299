"""Runs one target under atheris for so many CPU seconds, and keeps an input for each way that it fails."""

import os
import random
import re
import resource
import signal
import sys
import time
import traceback
import warnings
from importlib import import_module
from pathlib import Path

import atheris

_HANG_S = 5
_MEMORY_BYTES = 3 << 30
_NUMBER = re.compile(rb"-?\d*\.?\d+(?:[eE][+-]?\d+)?")
_EDGES = ("0", "-1", "nan", "inf", "1e308", "-1e308", "1e999", "1e-320", "0001", "9999", "9" * 12, "²", "")


class _Hang(BaseException):
    """No reader's `except Exception` may swallow it."""


def _hang(*_):
    raise _Hang


def _mutate(data, most_bytes, seed):
    """Half of the time a number gives way to one at an edge, and the file keeps its form."""
    chance = random.Random(seed)
    if chance.random() < 0.5 or not (numbers := list(_NUMBER.finditer(data))):
        return atheris.Mutate(data, most_bytes)
    number, edge = chance.choice(numbers), chance.choice(_EDGES).encode()
    if chance.random() < 0.2:
        return _NUMBER.sub(lambda found: edge if found[0] == number[0] else found[0], data)[:most_bytes]
    return (data[: number.start()] + edge + data[number.end() :])[:most_bytes]


def fuzz(module):
    """`module` has SEEDS, the inputs of each target. The command line is TARGET FOLDER CPU_SECONDS."""
    with atheris.instrument_imports(include=["desktop", "storage"]):
        seeds = import_module(module).SEEDS
    _, name, folder, seconds = sys.argv
    target = next(target for target in seeds if target.__name__ == name)
    corpus = Path(folder) / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds[target]):
        target(seed)
        (corpus / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("error", RuntimeWarning)
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    signal.signal(signal.SIGPROF, _hang)
    failures, runs, until_s = set(), 0, time.process_time() + float(seconds)

    def run(data):
        nonlocal runs
        runs += 1
        signal.setitimer(signal.ITIMER_PROF, _HANG_S)
        try:
            target(data)
        except (Exception, _Hang) as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (place := f"{Path(frame.filename).stem}-{frame.lineno}") not in failures:
                failures.add(place)
                Path(f"{corpus}-failed-{place}").write_bytes(data)
                print(f"{name}: {error!r:.200} at {place}", flush=True)
        if time.process_time() > until_s:
            print(f"{name}: {runs:,} runs, {len(failures)} ways of failing", flush=True)
            # libFuzzer can count only runs or the wall clock, and takes any exception for a finding.
            os._exit(bool(failures))

    atheris.Setup(
        [sys.argv[0], str(corpus), "-seed=1", f"-artifact_prefix={corpus}-"], run, custom_mutator=_mutate
    )
    atheris.Fuzz()
