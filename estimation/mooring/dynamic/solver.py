"""One lumped-mass line, stepped by the second-order backward difference formula (BDF2).

The formula takes any rate as ẏ = α·(y − base), with `base` made from the last two steps; α = 0 is a
line at rest. It is stable at any step. Springs that only pull, the seabed, the surface and drag all
have convex potentials, so a step has one solution, which Newton's method finds.
"""

import math

from estimation.compiler import kernel
from estimation.mooring.dynamic.mesh import Records
from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import FloatArray

_FULL_STEPS = 6
"""Newton steps taken on trust, before each is shortened to where the potential stops falling."""

_EVALUATIONS = 1500
_MOST_STEPS = 2000
"""Between two samples, so that a leap in time costs little."""


@kernel
def settle(record: Records, nodes: Records, time_s: float, path: FloatArray) -> None:
    """Hangs the line in equilibrium from `path`: the fairlead's place and velocity."""
    line = record[0]
    for i in range(len(nodes)):
        for k in range(3):
            nodes[i].at_m[k] = path[k] + (line.anchor_m[k] - path[k]) * i / (len(nodes) - 1)
            nodes[i].base_m[k] = nodes[i].base_mps[k] = 0.0
        nodes[i].base_length_m = nodes[i].string_N_per_m = 0.0
    _freeze(nodes)
    _stiffen(record, nodes, 0.0)
    # Where the line cuts the surface depends on its slope there.
    for _ in range(8):
        _freeze(nodes)
        found = _solve(record, nodes, 0.0, math.inf) or _stiffen(record, nodes, 0.0)
        if not found:
            break
    line.time_s, line.last_step_s = time_s, line.step_s
    for k in range(3):
        line.fairlead_mps[k] = path[k + 3]
        line.pull_N[k] = line.last_pull_N[k] = nodes[0].force_N[k] if found else math.nan
        for i in range(len(nodes)):
            nodes[i].force_N[k] = 0.0
        for j in range(3):
            nodes[1].force_N[k] += nodes[0].link_N_per_m[k, j] * path[j + 3]
    # A still line would be jerked by a moving fairlead, so it starts at the speed of its equilibrium.
    _newton_move(nodes, line.tolerance_N / line.length_m)
    for i in range(len(nodes)):
        node = nodes[i]
        node.last_length_m = node.length_m
        for k in range(3):
            node.velocity_mps[k] = node.last_mps[k] = node.move_m[k] if i > 0 else path[k + 3]
            node.last_m[k] = node.at_m[k] - node.velocity_mps[k] * line.step_s


@kernel
def follow(record: Records, nodes: Records, time_s: FloatArray, path: FloatArray, pull_N: FloatArray) -> None:
    """Moves the fairlead along `path` by cubic Hermite curves, and fills `pull_N` with the force on it.

    A sample that comes well within a step of the last one used is answered by extrapolation.
    """
    line, top = record[0], nodes[0]
    for row in range(len(time_s)):
        span_s, check = time_s[row] - line.time_s, 0.0
        for k in range(6):
            check += path[row, k]
        if not (math.isfinite(check + span_s) and span_s >= 0):
            line.pull_N[0] = math.nan
        if span_s >= 0.75 * line.step_s:
            steps = int(min(span_s / line.step_s + 0.51, _MOST_STEPS))
            start_m = (top.at_m[0], top.at_m[1], top.at_m[2])
            for step in range(steps):
                if math.isnan(line.pull_N[0]):
                    break
                alpha = _predict(nodes, span_s / steps, line.last_step_s)
                u = (step + 1) / steps
                for k in range(3):
                    bulge_m = span_s * u * (1 - u) * ((1 - u) * line.fairlead_mps[k] - u * path[row, k + 3])
                    top.at_m[k] = start_m[k] + (path[row, k] - start_m[k]) * u * u * (3 - 2 * u) + bulge_m
                _freeze(nodes)
                found = _solve(record, nodes, alpha, math.inf) or _stiffen(record, nodes, alpha)
                line.last_step_s = span_s / steps
                for k in range(3):
                    line.last_pull_N[k] = line.pull_N[k]
                    line.pull_N[k] = top.force_N[k] if found else math.nan
            line.time_s, span_s = time_s[row], 0.0
            for k in range(3):
                line.fairlead_mps[k] = path[row, k + 3]
        for k in range(3):
            ahead_N = (line.pull_N[k] - line.last_pull_N[k]) * span_s / line.last_step_s
            pull_N[row, k] = math.nan if math.isnan(line.pull_N[0]) else line.pull_N[k] + ahead_N


@kernel
def _predict(nodes: Records, step_s: float, last_step_s: float) -> float:
    """Opens a step: sets each base, guesses each place, and gives α."""
    ratio = step_s / last_step_s
    lead = ratio * ratio / (1 + 2 * ratio)
    for i in range(len(nodes)):
        node = nodes[i]
        node.base_length_m = node.length_m + lead * (node.length_m - node.last_length_m)
        node.last_length_m = node.length_m
        for k in range(3):
            at, velocity = node.at_m[k], node.velocity_mps[k]
            change = velocity - node.last_mps[k]
            node.base_m[k] = at + lead * (at - node.last_m[k])
            node.base_mps[k] = velocity + lead * change
            node.last_m[k], node.last_mps[k] = at, velocity
            node.at_m[k] = at + step_s * (velocity + 0.5 * ratio * change)
    return (1 + 2 * ratio) / ((1 + ratio) * step_s)


@kernel
def _freeze(nodes: Records) -> None:
    """Fixes for one step each node's direction, the heights that it spans, its wetness and its cushion."""
    for i in range(len(nodes)):
        node, above, below = nodes[i], nodes[max(i - 1, 0)], nodes[min(i + 1, len(nodes) - 1)]
        square = 1e-30
        for k in range(3):
            node.tangent[k] = below.at_m[k] - above.at_m[k]
            square += node.tangent[k] * node.tangent[k]
        scale = 1 / math.sqrt(square)
        for k in range(3):
            node.tangent[k] *= scale
        z = node.at_m[2]
        up, down = (above.at_m[2] - z) / 2, (below.at_m[2] - z) / 2
        node.lowest_m = min(min(up, down), -node.diameter_m / 2)
        node.extent_m = max(max(up, down), node.diameter_m / 2) - node.lowest_m
        node.wet = min(max(-(z + node.lowest_m) / node.extent_m, 0.0), 1.0)
        node.body_wet = min(max(0.5 - z / node.body_height_m, 0.0), 1.0)
        if node.line_weight_N > 0:
            node.per_cushion_m = 2 * node.string_N_per_m / node.line_weight_N + 1 / node.rest_m


@kernel
def _stiffen(record: Records, nodes: Records, alpha: float) -> bool:
    """Solves from a poor guess, by way of ever stiffer lines: Newton's method is at ease on a soft one."""
    stiffest, cap_N_per_m = 0.0, 1e6 * record[0].tolerance_N / record[0].length_m
    for i in range(len(nodes)):
        stiffest = max(stiffest, nodes[i].stiffness_N_per_m + alpha * nodes[i].damping_Ns_per_m)
    while 0 < cap_N_per_m < stiffest:
        _solve(record, nodes, alpha, cap_N_per_m)
        cap_N_per_m *= 4
    return _solve(record, nodes, alpha, math.inf)


@kernel
def _solve(record: Records, nodes: Records, alpha: float, cap_N_per_m: float) -> bool:
    """Moves the inner nodes until their forces balance. False if they never do, or the place is absurd."""
    line, top = record[0], nodes[0].at_m
    span_m = math.hypot(top[0] - line.anchor_m[0], top[1] - line.anchor_m[1])
    if not (top[2] > line.anchor_m[2] and math.hypot(span_m, top[2] - line.anchor_m[2]) < 2 * line.length_m):
        return False
    steps, start, share, low, high = 0, 0.0, 1.0, 0.0, 1.0
    for _ in range(_EVALUATIONS):
        _forces(nodes, line.anchor_m[2], alpha, cap_N_per_m)
        miss_N, push, top_N = 0.0, 0.0, 0.0
        for k in range(3):
            top_N += abs(nodes[0].force_N[k])
            for i in range(1, len(nodes) - 1):
                miss_N += abs(nodes[i].force_N[k])
                push += nodes[i].force_N[k] * nodes[i].move_m[k]
        if not math.isfinite(miss_N):
            return False
        if miss_N < (line.tolerance_N + 1e-5 * top_N) * (10.0 if alpha > 0 and steps > 0 else 1.0):
            return True
        searching = steps > _FULL_STEPS and high - low > 1e-9
        if searching and (push < -0.2 * start or (share < 1 and push > 0.5 * start)):
            low, high = (low, share) if push < 0 else (share, high)
            change = (low + high) / 2 - share
            share += change
        else:
            # The tether keeps a slack node, which nothing else holds, from being sent far away.
            start = _newton_move(nodes, miss_N / line.length_m / len(nodes))
            steps, change, share, low, high = steps + 1, 1.0, 1.0, 0.0, 1.0
        for i in range(1, len(nodes) - 1):
            for k in range(3):
                nodes[i].at_m[k] += change * nodes[i].move_m[k]
    return False


@kernel
def _forces(nodes: Records, seabed_m: float, alpha: float, cap_N_per_m: float) -> None:
    """Each node's unbalanced force, and its stiffness against its own move and the next node's.

    Drag and added mass are Morison's, in still water. The fairlead's force leaves out its node's inertia.
    """
    for i in range(len(nodes) - 1):
        node = nodes[i]
        along = surge = square = 0.0
        for k in range(3):
            node.velocity_mps[k] = velocity = alpha * (node.at_m[k] - node.base_m[k])
            along += velocity * node.tangent[k]
            surge += (velocity - node.base_mps[k]) * node.tangent[k]
            square += velocity * velocity
        across = math.sqrt(max(square - along * along, 1e-18))
        drag = node.wet * node.drag_across_kg_per_m * across
        more_drag = node.wet * node.drag_along_kg_per_m * abs(along) - drag
        body_drag = node.body_wet * node.body_drag_kg_per_m * math.sqrt(square)
        inertia = alpha if i > 0 else 0.0
        mass = inertia * (node.mass_kg + node.wet * node.added_across_kg + node.body_wet * node.body_added_kg)
        more_mass = inertia * node.wet * (node.added_along_kg - node.added_across_kg)
        bend = alpha * drag / (across * across)
        for k in range(3):
            velocity, tangent = node.velocity_mps[k], node.tangent[k]
            node.force_N[k] = -(drag + body_drag) * velocity - mass * (velocity - node.base_mps[k])
            node.force_N[k] -= (more_drag * along + more_mass * surge) * tangent
            for j in range(3):
                sideways = (velocity - along * tangent) * (node.velocity_mps[j] - along * node.tangent[j])
                lengthways = alpha * (2 * more_drag + drag + more_mass) * tangent * node.tangent[j]
                node.own_N_per_m[k, j] = bend * sideways + lengthways
            node.own_N_per_m[k, k] += alpha * (drag + 2 * body_drag + mass)

        z = node.at_m[2]
        lift, spring = -node.mass_kg * GRAVITY_MPS2, 0.0
        for buoyancy, under, height in (
            (node.buoyancy_N, -z - node.lowest_m, node.extent_m),
            (node.body_buoyancy_N, node.body_height_m / 2 - z, node.body_height_m),
        ):
            if under >= height:
                lift += buoyancy
            elif under > 0:
                lift, spring = lift + buoyancy * under / height, spring + buoyancy / height
        # A catenary leaves the seabed as a parabola, between nodes. Nodes of weight W lie on it if the seabed
        # bears W/2·(1 − √u)² at a height of u·W·l/2H. This quartic has the same area and a finite slope.
        near = 1 - max(z - seabed_m, 0.0) * node.per_cushion_m
        if near > 0:
            cushion = 5 / 12 * node.line_weight_N * near * near * near
            lift += cushion * near
            spring += 4 * cushion * node.per_cushion_m if z > seabed_m else 0.0
        if z < seabed_m:
            seabed = min(node.seabed_N_per_m, cap_N_per_m)
            lift, spring = lift + seabed * (seabed_m - z), spring + seabed
        node.force_N[2] += lift
        node.own_N_per_m[2, 2] += spring

    for i in range(len(nodes) - 1):
        node, below = nodes[i], nodes[i + 1]
        d = (below.at_m[0] - node.at_m[0], below.at_m[1] - node.at_m[1], below.at_m[2] - node.at_m[2])
        node.length_m = length = math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + 1e-30)
        viscous = alpha * node.damping_Ns_per_m
        tension = node.stiffness_N_per_m * (length - node.rest_m) + viscous * (length - node.base_length_m)
        axial = node.stiffness_N_per_m + viscous
        if axial > cap_N_per_m:
            tension, axial = tension * cap_N_per_m / axial, cap_N_per_m
        node.string_N_per_m = string = min(max(tension, 0.0) / length, axial)
        stretch = (axial - string) / (length * length) if tension > 0 else 0.0
        for k in range(3):
            node.force_N[k] += string * d[k]
            below.force_N[k] -= string * d[k]
            for j in range(3):
                node.link_N_per_m[k, j] = stretch * d[k] * d[j]
            node.link_N_per_m[k, k] += string


@kernel
def _newton_move(nodes: Records, tether_N_per_m: float) -> float:
    """Solves the block-tridiagonal stiffness for each node's move, and gives Σ force·move."""
    for i in range(1, len(nodes) - 1):
        node, above = nodes[i], nodes[i - 1]
        s, link = node.own_N_per_m, above.link_N_per_m
        # The fairlead's gain and move are never written, and stay zero.
        for k in range(3):
            load = node.force_N[k]
            for j in range(3):
                load += link[k, j] * above.move_m[j]
                s[k, j] += link[k, j] + node.link_N_per_m[k, j]
                for m in range(3):
                    s[k, j] -= link[k, m] * above.gain[m, j]
            s[k, k] += tether_N_per_m + 1e-14 * s[k, k]
            node.move_m[k] = load
        # As L·D·Lᵀ: cofactors would lose the soft directions to rounding beside the stiff one.
        d0 = 1 / s[0, 0]
        l1, l2 = s[0, 1] * d0, s[0, 2] * d0
        d1 = 1 / (s[1, 1] - l1 * s[0, 1])
        rest = s[1, 2] - l1 * s[0, 2]
        l3 = rest * d1
        d2 = 1 / (s[2, 2] - l2 * s[0, 2] - l3 * rest)
        for j in range(4):
            if j < 3:
                b = (node.link_N_per_m[0, j], node.link_N_per_m[1, j], node.link_N_per_m[2, j])
            else:
                b = (node.move_m[0], node.move_m[1], node.move_m[2])
            y = b[1] - l1 * b[0]
            x2 = (b[2] - l2 * b[0] - l3 * y) * d2
            x1 = y * d1 - l3 * x2
            x0 = b[0] * d0 - l1 * x1 - l2 * x2
            if j < 3:
                node.gain[0, j], node.gain[1, j], node.gain[2, j] = x0, x1, x2
            else:
                node.move_m[0], node.move_m[1], node.move_m[2] = x0, x1, x2
    work = 0.0
    for i in range(len(nodes) - 2, 0, -1):
        for k in range(3):
            for j in range(3):
                nodes[i].move_m[k] += nodes[i].gain[k, j] * nodes[i + 1].move_m[j]
            work += nodes[i].force_N[k] * nodes[i].move_m[k]
    return work
