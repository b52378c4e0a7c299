"""Works the real Setup page as a crew would."""

import os
import socket
import threading
import time
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.feeds.formats import tss1
from widgets.setup.inputs import ChoiceInput


def until(condition, timeout_s=60):
    end_s = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < end_s, "it never happened"
        QTest.qWait(5)
        time.sleep(0.02)


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def sensor(target, heave_rate_mps=0.2):
    """TSS1 at 20 Hz to a loopback port or a terminal's file, with heave changing steadily from zero."""
    stop, start_s = threading.Event(), time.monotonic()

    def send():
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
            while not stop.wait(0.05):
                telegram = tss1.encode(heave_rate_mps * (time.monotonic() - start_s))
                if isinstance(target, int):
                    out.sendto(telegram, ("127.0.0.1", target))
                else:
                    os.write(target.fileno(), telegram)

    thread = threading.Thread(target=send)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def retype(box, text):
    box.selectAll()
    QTest.keyClick(box, Qt.Key.Key_Delete)
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)


def pick(chooser, words):
    index = chooser.findText(words, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0, words
    chooser.setCurrentIndex(index)
    chooser.activated.emit(index)


class Crew:
    def __init__(self, current_page):
        self._current_page = current_page

    @property
    def page(self):
        return self._current_page()

    @property
    def site(self):
        until(lambda: self.page.site is not None)
        return self.page.site

    @property
    def status(self):
        return self.page.status.text()

    def open(self, sheet):
        self.site.tabs[sheet].click()

    def field(self, label, number=0):
        return [each for each in self.site.form.inputs if each.field.label == label][number]

    def enter(self, label, text, number=0):
        field = self.field(label, number)
        (pick if isinstance(field, ChoiceInput) else retype)(field.box, text)

    def listen_on(self, port):
        retype(self.field("Port").host, "127.0.0.1")
        retype(self.field("Port").port, str(port))

    def mistake_at(self, label, number=0):
        until(lambda: self.field(label, number).remark.text().startswith("▲"))
        return self.field(label, number).remark.text().removeprefix("▲ ")

    def apply(self):
        until(self.page.apply.isEnabled)
        self.page.apply.click()
