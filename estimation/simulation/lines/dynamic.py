"""Lumped-mass lines: those that the console runs live, here pulling back on the hull."""

from typing import NamedTuple

import numpy as np

from estimation.mooring.dynamic.mesh import Records, line_record, mesh
from estimation.mooring.dynamic.solver import follow, settle
from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Mooring
from estimation.series import FloatArray, IndexArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.lines.catenary import CatenaryLines
from estimation.simulation.lines.rigging import Rigging, apply_pulls, place_fairleads, rig
from estimation.simulation.part import Moment


class MovingLines(NamedTuple):
    """The lines' nodes lie end to end, each line's from its entry in `starts`."""

    rigging: Rigging
    records: Records
    nodes: Records
    starts: IndexArray
    time_s: FloatArray

    def act(self, now: Moment) -> None:
        rigging = self.rigging
        place_fairleads(rigging, now)
        for line in range(len(self.records)):
            if rigging.holding[now.step, line]:
                record, nodes = self.records[line], self.nodes[self.starts[line] : self.starts[line + 1]]
                if not self.time_s[0]:
                    settle(record, nodes, 0.0, rigging.paths[line, 0])
                follow(record, nodes, self.time_s, rigging.paths[line], rigging.pulls_N[line])
        apply_pulls(rigging, now)
        self.time_s[0] += now.step_s

    def columns(self) -> dict[str, FloatArray]:
        return self.rigging.columns()


class DynamicLines:
    """They hang in equilibrium at the first step. A broken line stays broken."""

    def __init__(self, mooring: Mooring) -> None:
        self._at_rest = CatenaryLines(mooring)
        meshes = [mesh(line, SEA_WATER_KG_PER_M3) for line in mooring.lines]
        self._records = np.array([line_record(*pair) for pair in zip(mooring.lines, meshes, strict=True)])
        self._nodes = np.concatenate(meshes, dtype=meshes[0].dtype)
        self._starts = np.cumsum([0, *map(len, meshes)], dtype=np.intp)
        self._time_s = np.zeros(1)

    def part(self, forcing: Forcing) -> MovingLines:
        rigging = rig(self._at_rest.mooring, forcing.holding)
        return MovingLines(rigging, self._records, self._nodes, self._starts, self._time_s)

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        return self._at_rest.steady_load(pose, forcing)
