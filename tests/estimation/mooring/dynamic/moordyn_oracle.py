"""The same lines, simulated by MoorDyn."""

import ctypes
import os
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import moordyn
import numpy as np

from estimation.rigid_body import rotation


@dataclass(frozen=True)
class Run:
    tension_N: np.ndarray
    process_s: float


def simulate(mooring, motion, time_s, element_m, step_s, couplings=5, scheme="RK2"):
    """Tensions as (lines, times), for even times from 0. `motion` gives poses at any times.

    MoorDyn moves a fairlead at a steady speed through each of the `couplings` between two times.
    """
    fine_s = np.linspace(0, time_s[-1], couplings * (len(time_s) - 1) + 1)
    pose = motion(fine_s)
    turn = rotation(*pose[:, 3:].T)
    places = np.hstack([pose[:, :3] + turn @ line.fairlead_m for line in mooring.lines])
    speeds = (np.diff(places, axis=0) / fine_s[1]).tolist()
    places, forces = places.tolist(), []
    with tempfile.TemporaryDirectory() as folder, _silence():
        path = Path(folder) / "lines.txt"
        path.write_text(_deck(mooring, element_m, step_s, scheme))
        system = moordyn.Create(str(path))
        try:
            moordyn.Init(system, places[0], [0.0] * len(places[0]))
            started_s = time.process_time()
            for place, speed, now_s in zip(places, speeds, fine_s.tolist(), strict=False):
                forces.append(moordyn.Step(system, place, speed, now_s, fine_s[1]))
            process_s = time.process_time() - started_s
        finally:
            moordyn.Close(system)
    tension = np.linalg.norm(np.reshape(forces, (len(forces), -1, 3)), axis=2)
    return Run(np.vstack([tension[0], tension[couplings - 1 :: couplings]]).T, process_s)


def _deck(mooring, element_m, step_s, scheme):
    kinds, points, lines = [], [], []
    for line in mooring.lines:
        points.append(f"{len(points) + 1} Coupled {_words(*line.fairlead_m)} 0 0 0 0")
        along_m = 0.0
        for number, part in enumerate(line.segments, 1):
            along_m += part.length_m
            place = np.add(
                line.fairlead_m, np.subtract(line.anchor_m, line.fairlead_m) * along_m / line.length_m
            )
            body = part.attachment
            load = (
                _words(body.mass_kg, body.volume_m3, body.drag_area_m2, body.added_mass)
                if body
                else "0 0 0 0"
            )
            hold = "Fixed" if number == len(line.segments) else "Free"
            points.append(f"{len(points) + 1} {hold} {_words(*place)} {load}")
            make = _words(part.diameter_m, part.mass_kg_per_m, part.axial_stiffness_N, -1, 0)
            water = _words(part.drag_across, part.added_mass_across, part.drag_along, part.added_mass_along)
            kinds.append(f"kind{len(kinds)} {make} {water}")
            ends = _words(
                len(points), len(points) - 1, part.length_m, max(round(part.length_m / element_m), 2)
            )
            lines.append(f"{len(lines) + 1} kind{len(lines)} {ends} -")
    options = {
        "dtM": step_s,
        "tScheme": scheme,
        "g": 9.80665,
        "WtrDnsty": 1025,
        "WtrDpth": -mooring.lines[0].anchor_m[2],
        "kBot": 3e6,
        "cBot": 3e5,
        "ICgenDynamic": 1,
        "TmaxIC": 60,
        "CdScaleIC": 2,
        "threshIC": 1e-4,
        "disableOutput": 1,
        "disableOutTime": 1,
    }
    rows = ["--- MoorDyn input file ---", "A test mooring"]
    for title, table in {"LINE TYPES": kinds, "POINT PROPERTIES": points, "LINES": lines}.items():
        rows += [f"------ {title} ------", "names", "(units)", *table]
    rows += ["------ OPTIONS ------", *(f"{value} {name}" for name, value in options.items()), "-" * 20]
    return "\n".join(rows) + "\n"


def _words(*numbers):
    return " ".join(f"{number:.10g}" for number in numbers)


@contextmanager
def _silence():
    """MoorDyn prints from C++, past sys.stdout."""
    kept = {stream: os.dup(stream) for stream in (1, 2)}
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        for stream in kept:
            os.dup2(nowhere.fileno(), stream)
    try:
        yield
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        for stream, copy in kept.items():
            os.dup2(copy, stream)
            os.close(copy)
