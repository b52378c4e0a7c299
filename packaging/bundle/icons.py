"""`icons.py ICON.svg FOLDER` draws the icon as heavewatch.png and heavewatch.ico."""

import struct
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

_SIZES_PX = (16, 24, 32, 48, 64, 256)


def png(drawing: QSvgRenderer, size_px: int) -> bytes:
    image = QImage(size_px, size_px, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        drawing.render(painter)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def ico(images: dict[int, bytes]) -> bytes:
    """Qt would write one size only. The format is a directory, in which 0 means 256, and then the PNGs."""
    directory, offset = struct.pack("<3H", 0, 1, len(images)), 6 + 16 * len(images)
    for size_px, image in images.items():
        directory += struct.pack("<4B2H2I", size_px % 256, size_px % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images.values())


def main(source: str, folder: str) -> None:
    if not (drawing := QSvgRenderer(source)).isValid():
        sys.exit(f"{source} is not an SVG drawing.")
    images = {size_px: png(drawing, size_px) for size_px in _SIZES_PX}
    Path(folder, "heavewatch.png").write_bytes(images[max(images)])
    Path(folder, "heavewatch.ico").write_bytes(ico(images))


if __name__ == "__main__":
    main(*sys.argv[1:])
