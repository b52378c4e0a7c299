"""Qt's application object and event loop."""

import logging
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files

from PySide6.QtCore import QMessageLogContext, Qt, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox

from desktop.display import Display
from desktop.running.station import Station
from desktop.window.layout import LayoutMemory, layout_path
from desktop.window.main_window import MainWindow
from desktop.window.speaker import Speaker
from storage.errors import InputError

_POLL_MS = 50
_REMEMBER_MS = 5000
_EXPOSED_WITHIN_S = 0.5


def run_window(
    station: Station, display: Display, title: str, badge: Callable[[], str], stop: threading.Event
) -> None:
    application = _application(display.on_screen)
    window = open_window(station, display, title, badge)
    end_s = time.monotonic() + (math.inf if display.duration_s is None else display.duration_s)

    def close_when_due() -> None:
        if stop.is_set() or time.monotonic() >= end_s:
            application.exit()

    # The timer also gives Python the chance to see a signal, which Qt's loop would not.
    timer = QTimer(interval=_POLL_MS)
    timer.timeout.connect(close_when_due)
    timer.start()
    application.exec()
    timer.stop()
    saved = display.screenshot is None or window.grab().save(str(display.screenshot), "PNG")
    window.close()
    if not saved:
        raise InputError(f"Cannot write {display.screenshot}. Check that its disk has space.")


def open_window(station: Station, display: Display, title: str, badge: Callable[[], str]) -> MainWindow:
    """As it was last left, except for what the command line asks for."""
    window = MainWindow(station, title, badge)
    if display.screenshot is None:
        window.horn.speaker = Speaker()
    maximise = False
    if display.remembers_layout:
        memory = LayoutMemory(window, layout_path())
        maximise = not memory.restore()
        timer = QTimer(window, interval=_REMEMBER_MS)
        timer.timeout.connect(lambda: memory.save() if window.isVisible() else None)
        timer.start()
        window.closed.connect(lambda: memory.save() if window.isVisible() else None)
    if display.palette is not None:
        window.set_palette(display.palette)
    if display.page is not None:
        window.show_page(display.page)
    if display.size_px is not None:
        window.resize(*display.size_px)
    if maximise:
        window.setWindowState(Qt.WindowState.WindowMaximized)
    for each in (window, *window.detached):
        each.show()
    return window


@contextmanager
def showing_notice(words: str) -> Iterator[None]:
    """For work that comes before the window. It is painted once, and then stands still."""
    application = _application(on_screen=True)
    notice = QLabel(words, margin=32, alignment=Qt.AlignmentFlag.AlignCenter)
    notice.setWindowFlags(Qt.WindowType.SplashScreen)
    notice.show()
    end_s = time.monotonic() + _EXPOSED_WITHIN_S
    while not notice.windowHandle().isExposed() and time.monotonic() < end_s:
        application.processEvents()
    application.processEvents()
    try:
        yield
    finally:
        notice.hide()


def can_be_seen() -> bool:
    return _application(on_screen=True).platformName() not in ("offscreen", "minimal")


def run_error_box(message: str, duration_s: float | None) -> None:
    if not can_be_seen():
        return
    box = QMessageBox(QMessageBox.Icon.Critical, "Heavewatch cannot go on", "")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(message)
    if duration_s is not None:
        QTimer.singleShot(round(1000 * min(duration_s, 3600)), box.accept)
    box.exec()


def _application(on_screen: bool) -> QApplication:
    running = QApplication.instance()
    if isinstance(running, QApplication):
        return running
    qInstallMessageHandler(_explain_failed_start)
    application = QApplication(["heavewatch"] if on_screen else ["heavewatch", "-platform", "offscreen"])
    qInstallMessageHandler(_log_message)
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(files("desktop") / "icon.svg")))
    application.setDesktopFileName("heavewatch")
    return application


def _log_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    is_remark = kind in (QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg)
    logging.getLogger(__name__).log(logging.INFO if is_remark else logging.WARNING, "Qt: %s", message)


def _explain_failed_start(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt would abort the process, with advice to reinstall."""
    if kind is not QtMsgType.QtFatalMsg:
        _log_message(kind, context, message)
        return
    print(
        "heavewatch: The window cannot be opened. Check that DISPLAY names a running screen and that "
        "Qt's system libraries are installed (packaging/setup does that), or add --headless.",
        file=sys.stderr,
        flush=True,
    )
    os._exit(2)
