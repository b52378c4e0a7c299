"""A short name under which to store what holds only for a line as it is now."""

from zlib import crc32

from estimation.mooring.layout import Line


def line_key(line: Line) -> str:
    """Of all that sets the line's tension at rest."""
    numbers = [*line.fairlead_m, *line.anchor_m]
    for segment in line.segments:
        hung_N = segment.attachment.wet_weight_N if segment.attachment else 0.0
        numbers += [segment.length_m, segment.wet_weight_N_per_m, segment.axial_stiffness_N, hung_N]
    return f"{crc32(' '.join(f'{number:z.7g}' for number in numbers).encode()):08x}"
