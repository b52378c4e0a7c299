"""A simulated mooring that has lost stiffness."""

from dataclasses import replace

from estimation.mooring.layout import GRAVITY_MPS2, Mooring, Segment


def softened(mooring: Mooring, ratio: float) -> Mooring:
    """Wet weight and axial stiffness times `ratio`, and so every pull of a line with no buoy or clump."""

    def scaled(segment: Segment) -> Segment:
        lost_kg_per_m = (1 - ratio) * segment.wet_weight_N_per_m / GRAVITY_MPS2
        return replace(
            segment,
            mass_kg_per_m=segment.mass_kg_per_m - lost_kg_per_m,
            axial_stiffness_N=ratio * segment.axial_stiffness_N,
        )

    lines = (replace(line, segments=tuple(map(scaled, line.segments))) for line in mooring.lines)
    return replace(mooring, lines=tuple(lines))
