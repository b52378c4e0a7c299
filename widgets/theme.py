"""Colours and sizes. Greys carry the normal; colour is kept for the abnormal and the decision."""

from dataclasses import replace
from functools import cache

from PySide6.QtWidgets import QLayout, QWidget

from widgets.palettes import DEFAULT_PALETTE, PALETTES, Palette, contrast

DESIGN_SIZE_PX = (1366, 768)
"""Sizes are given for this window, and grow with a larger one."""
FONT_FAMILIES = ("Noto Sans", "Segoe UI", "DejaVu Sans")
_BASE_FONT_PX = 15

PALETTE = replace(PALETTES[DEFAULT_PALETTE])
"""The one in use. Read it when painting; a colour that is kept must go through `in_use` at each restyle."""
_ROLES = {colour: role for palette in PALETTES.values() for role, colour in vars(palette).items()}


def use_palette(name: str) -> None:
    """Each window then needs `apply_theme`."""
    vars(PALETTE).update(vars(PALETTES[name]))


def in_use(colour: str) -> str:
    """What stands now for a colour that was taken from any of the palettes."""
    return str(getattr(PALETTE, _ROLES[colour])) if colour in _ROLES else colour


def ink_on(colour: str) -> str:
    return _clearest(colour, PALETTE.on_light, PALETTE.on_dark)


@cache
def _clearest(ground: str, *inks: str) -> str:
    return max(inks, key=lambda ink: contrast(ink, ground))


def scale_for(width_px: int, height_px: int) -> float:
    """In steps, so that dragging an edge does not restyle the window at every pixel."""
    fit = min(width_px / DESIGN_SIZE_PX[0], height_px / DESIGN_SIZE_PX[1])
    return max(0.8, int(fit * 10 + 0.6) / 10)


def em(widget: QWidget) -> float:
    """The size of body text, which painted widgets use as their unit of length."""
    size_px = widget.font().pixelSize()
    return size_px if size_px > 0 else _BASE_FONT_PX


def apply_theme(window: QWidget, scale: float) -> None:
    window.setStyleSheet(_stylesheet(PALETTE, scale))
    scale_gaps(window, scale)


def scale_gaps(widget: QWidget, scale: float) -> None:
    for layout in widget.findChildren(QLayout):
        if (gaps := layout.property("gaps")) is not None:
            margin, spacing = (round(gap * scale) for gap in gaps)
            layout.setContentsMargins(margin, margin, margin, margin)
            layout.setSpacing(spacing)


def _stylesheet(p: Palette, scale: float) -> str:
    def px(size: float) -> str:
        return f"{max(1, round(size * scale))}px"

    families = ", ".join(f'"{family}"' for family in FONT_FAMILIES)
    return f"""
        QWidget {{ color: {p.text}; font-family: {families}; font-size: {px(_BASE_FONT_PX)}; }}
        QMainWindow, QDialog, QScrollArea, #scrolled {{ background: {p.window}; border: none; }}
        QFrame[role="card"] {{ background: {p.panel}; border-radius: {px(6)}; }}
        QFrame[role="question"] {{
            background: {p.panel}; border: {px(2)} solid {p.alarm}; border-radius: {px(6)};
        }}
        QLabel[role="title"] {{ color: {p.secondary}; font-size: {px(14)}; font-weight: 600; }}
        QLabel[role="note"] {{ color: {p.secondary}; font-size: {px(13)}; }}
        QLabel[role="abnormal"] {{ color: {p.attention}; font-size: {px(13)}; font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: {px(25)}; font-weight: 600; }}
        QLabel[role="lead"] {{ font-size: {px(17)}; }}
        QLabel[role="clock"] {{ font-size: {px(19)}; font-weight: 600; }}
        QLabel[role="badge"] {{
            background: {p.accent}; color: {ink_on(p.accent)}; font-weight: 700;
            border-radius: {px(4)}; padding: {px(4)} {px(10)};
        }}
        QPushButton, QComboBox, QAbstractSpinBox, QLineEdit, QPlainTextEdit {{
            background: {p.raised}; border: {px(1)} solid {p.rule}; border-radius: {px(4)};
            min-height: {px(34)}; padding: 0 {px(12)};
            selection-background-color: {p.accent}; selection-color: {ink_on(p.accent)};
        }}
        QAbstractSpinBox QLineEdit {{ background: transparent; border: none; padding: 0; }}
        QPushButton:hover, QComboBox:hover {{ border-color: {p.secondary}; }}
        QPushButton:focus, QComboBox:focus, QAbstractSpinBox:focus {{
            border-color: {p.accent}; outline: none;
        }}
        QPushButton:disabled {{ color: {p.muted}; background: transparent; border-color: {p.raised}; }}
        QPushButton[role="primary"]:enabled {{ background: {p.text}; color: {p.panel}; font-weight: 600; }}
        QPushButton[role="abnormal"] {{ background: {p.warning}; color: {p.on_light}; font-weight: 600; }}
        QPushButton[role="quiet"] {{
            background: transparent; border-color: transparent; color: {p.secondary};
        }}
        QPushButton[role="tab"] {{
            background: transparent; color: {p.secondary}; padding: 0 {px(5)};
            border: none; border-radius: 0; border-bottom: {px(3)} solid transparent;
        }}
        QPushButton[role="tab"]:checked {{ color: {p.text}; border-bottom-color: {p.text}; }}
        QPushButton[role="tab"]:hover, QPushButton[role="tab"]:focus {{ color: {p.text}; }}
        QPushButton[role="rail"], QPushButton[role="tool"] {{
            background: transparent; color: {p.secondary}; text-align: left; padding: 0 {px(6)};
            border: none; border-radius: 0; border-left: {px(3)} solid transparent; min-height: {px(38)};
        }}
        QPushButton[role="tool"] {{ font-size: {px(13)}; min-height: {px(32)}; }}
        QPushButton[role="tool"]:disabled {{ color: {p.muted}; }}
        QPushButton[role="rail"]:checked {{
            background: {p.panel}; color: {p.text}; border-left-color: {p.text};
        }}
        QPushButton[role="rail"]:hover, QPushButton[role="tool"]:hover {{ color: {p.text}; }}
        QPushButton[role="rail"]:focus, QPushButton[role="tool"]:focus {{ border-left-color: {p.accent}; }}
        QToolTip, QMenu {{ background: {p.raised}; color: {p.text}; border: 1px solid {p.rule}; }}
        QAbstractSpinBox {{ font-size: {px(18)}; font-weight: 600; padding: 0 {px(6)}; }}
        QAbstractSpinBox[role="pending"] {{ border: {px(2)} solid {p.accent}; color: {p.accent}; }}
        QComboBox {{ font-size: {px(18)}; font-weight: 600; }}
        QComboBox[role="field"], QComboBox[role="wrong"] {{
            font-size: {px(_BASE_FONT_PX)}; font-weight: 400;
        }}
        QComboBox QLineEdit {{ background: transparent; border: none; padding: 0; }}
        QLineEdit:focus {{ border-color: {p.accent}; }}
        QLineEdit:disabled, QComboBox:disabled {{ background: transparent; color: {p.secondary}; }}
        QLineEdit[role="inherited"] {{ color: {p.secondary}; font-style: italic; }}
        QLineEdit[role="wrong"], QComboBox[role="wrong"] {{ border-color: {p.attention}; }}
        QLabel[role="raw"] {{
            font-family: "DejaVu Sans Mono", "Consolas", monospace; font-size: {px(13)};
            background: {p.window}; padding: {px(4)};
        }}
        QComboBox {{ combobox-popup: 0; }}
        QComboBox::drop-down {{ border: none; width: {px(22)}; }}
        QAbstractItemView {{
            background: {p.panel}; border: none; outline: none;
            selection-background-color: {p.rule}; selection-color: {p.text};
        }}
        QTableView::item {{ border-bottom: 1px solid {p.raised}; padding: 0 {px(8)}; }}
        QHeaderView {{ background: {p.panel}; }}
        QHeaderView::section {{
            background: {p.panel}; color: {p.secondary}; font-size: {px(13)};
            border: none; border-bottom: 1px solid {p.rule}; padding: {px(4)} {px(8)};
        }}
        QScrollBar:vertical {{ background: transparent; width: {px(12)}; }}
        QScrollBar::handle:vertical {{ background: {p.rule}; border-radius: {px(6)}; min-height: {px(30)}; }}
        QScrollBar::add-line, QScrollBar::sub-line {{ height: 0; }}
        QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
    """
