"""Showing a running station: in the window, or as lines of text. Qt is imported only for a window."""

import argparse
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from desktop.commands.options import number_between
from desktop.headless import narrate
from desktop.running.station import Station
from desktop.window.page_table import PAGES
from storage.errors import InputError
from widgets.palettes import PALETTES

_SCREENSHOT_AFTER_S = 5.0


@dataclass(frozen=True)
class Display:
    headless: bool
    duration_s: float | None
    screenshot: Path | None
    page: str | None
    size_px: tuple[int, int] | None
    palette: str | None = None

    @property
    def remembers_layout(self) -> bool:
        """A picture must come out the same on every run, and leave the crew's layout alone."""
        return self.screenshot is None and self.size_px is None

    @property
    def is_attended(self) -> bool:
        """Someone is there to answer a question."""
        return self.on_screen and self.duration_s is None

    @property
    def on_screen(self) -> bool:
        return not self.headless and _has_screen()


def add_display_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--headless", action="store_true", help="open no window; print decisions and alarms")
    parser.add_argument(
        "--duration", type=number_between(0, 1e9, "s"), metavar="S", help="stop after this long"
    )
    parser.add_argument(
        "--screenshot",
        type=Path,
        metavar="FILE.png",
        help=f"save the window on stopping, by default after {_SCREENSHOT_AFTER_S:g} s; needs no screen",
    )
    parser.add_argument("--page", type=str.lower, choices=list(PAGES), help="the page to open")
    parser.add_argument("--palette", type=str.lower, choices=list(PALETTES), help="the screen's colours")
    parser.add_argument("--size", type=_size, metavar="WxH", help="the window's size, such as 1920x1080")


def chosen_display(arguments: argparse.Namespace) -> Display:
    """Checked before anything is started."""
    display = _display(arguments)
    if display.screenshot is not None:
        folder = display.screenshot.parent
        if display.screenshot.is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"--screenshot {display.screenshot}: give a file in a folder you can write to.")
    elif not display.headless and not _has_screen():
        raise InputError("There is no screen to open the window on. Add --headless to run without one.")
    return display


def present(station: Station, display: Display, title: str, badge: Callable[[], str]) -> None:
    """Until the time is up, the window is closed, or the process is asked to end."""
    with stop_on_signals() as stop:
        if display.headless and display.screenshot is None:
            narrate(station, badge(), display.duration_s, stop)
        else:
            from desktop.window.application import run_window

            run_window(station, display, title, badge, stop)


def show_error(message: str, arguments: argparse.Namespace) -> None:
    """Someone who started the console from a menu has no terminal to read it in."""
    if "headless" in arguments and getattr(arguments, "gui", True) and _display(arguments).on_screen:
        from desktop.window.application import run_error_box

        run_error_box(message, _display(arguments).duration_s)


def _display(arguments: argparse.Namespace) -> Display:
    duration_s = arguments.duration
    if duration_s is None and arguments.screenshot is not None:
        duration_s = _SCREENSHOT_AFTER_S
    return Display(
        arguments.headless,
        duration_s,
        arguments.screenshot,
        arguments.page,
        arguments.size,
        arguments.palette,
    )


def _size(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"(\d{3,4})[x×](\d{3,4})", text)):
        raise argparse.ArgumentTypeError(f"give a width and height such as 1920x1080, not {text!r}")
    return int(match[1]), int(match[2])


def _has_screen() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform != "linux"


@contextmanager
def stop_on_signals() -> Iterator[threading.Event]:
    """So that Ctrl+C and a service manager end the run as cleanly as closing the window does."""
    stop = threading.Event()
    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    previous = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
