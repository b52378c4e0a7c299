"""Joins the Setup page to the site file and to the running station."""

import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor
from copy import deepcopy
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QVBoxLayout

from desktop.running.station import Station
from desktop.setup.changes import Changes
from desktop.setup.checking import mistakes_in, remark_on
from desktop.setup.desk import Desk, free_folder
from desktop.setup.host import Host
from desktop.setup.offers import chosen_units, offers
from desktop.setup.standing import draw_footer, draw_start
from desktop.setup.watcher import Watcher
from storage.site.editor import SiteEditor
from storage.site.problems import Mistake
from widgets.parts import label
from widgets.setup.fields import Remark
from widgets.setup.page import SetupPage
from widgets.setup.site_form import SiteForm
from widgets.view import Page

_QUIET_S = 0.5
"""After the last key, so that a number is not called wrong while it is being typed."""

_log = logging.getLogger(__name__)


def setup_page(station: Station) -> Page:
    if station.host is None:
        page = Page()
        layout = QVBoxLayout(page)
        layout.addWidget(
            label("A replay has nothing to set up. Start Heavewatch by itself for that.", "lead")
        )
        layout.addStretch()
        return page
    return Controller(station.host, SetupPage()).page


class Controller(QObject):
    """It lives as long as its page. Checking and restarting go on in other threads, which `tick` looks at."""

    def __init__(self, host: Host, page: SetupPage) -> None:
        super().__init__(page)
        self.page, self._host = page, host
        if host.desk is None:
            host.desk = Desk()
            self._desk = host.desk
            self._reopen()
        self._desk = host.desk
        self._shown: SiteEditor | None = None
        self._watcher: Watcher | None = None
        self._pool = ThreadPoolExecutor(1, "set-up check")
        self._check: Future[list[Mistake]] | None = None
        self._remarks: list[Remark] = []
        self._seen = self._checking = self._checked = -1
        self._edited_s = 0.0
        page.start.folder.setText(str(free_folder()))
        page.start.demo_card.hide()
        page.drawn.connect(self.tick)
        page.left.connect(self._stop_watching)
        page.ended.connect(self._end)
        page.apply.clicked.connect(self._apply)
        page.discard.confirmed.connect(self._discard)
        page.other_site.clicked.connect(self._leave_site)
        page.find_mistake.clicked.connect(self._show_mistake)
        page.start.back.clicked.connect(self._reopen)
        page.start.new_wanted.connect(self._begin)
        page.start.open_wanted.connect(self._open)

    def tick(self) -> None:
        host, desk, page = self._host, self._desk, self.page
        page.setEnabled(not host.is_busy)
        if host.is_busy:
            page.say("Applying the settings…")
            return
        desk.follow_disk()
        if desk.editor is not self._shown:
            self._show(desk.editor)
        if (editor := desk.editor) is None or page.site is None or self._watcher is None:
            draw_start(page, host, desk.problem)
            return
        if editor.revision != self._seen:
            page.site.go(page.site.spot)
            self._note_edit()
        desk.spot = page.site.spot
        self._watcher.draw()
        self._keep_checking(editor, page.site)
        draw_footer(page, host, editor, self._remarks, is_checked=self._checked == editor.revision)

    def _show(self, editor: SiteEditor | None) -> None:
        self._stop_watching()
        self._shown, self._watcher, self._check, self._remarks, self._checked = editor, None, None, [], -1
        if editor is None:
            self.page.show_form(None)
            return
        form = SiteForm(editor, partial(chosen_units, editor), partial(offers, editor), self._desk.spot)
        form.edited.connect(self._note_edit)
        self._watcher, self._seen = Watcher(self._host, self._desk, editor, form), editor.revision
        self.page.show_form(form)
        # Again, now that it has a window to take its scale from.
        form.go(form.spot)

    def _note_edit(self) -> None:
        if self._shown is not None and self._shown.revision != self._seen:
            self._seen, self._edited_s, self._host.outcome = self._shown.revision, time.monotonic(), None
            self.page.apply.setEnabled(False)

    def _keep_checking(self, editor: SiteEditor, form: SiteForm) -> None:
        if self._check is not None and self._check.done():
            check, self._check = self._check, None
            if self._checking == editor.revision:
                units = chosen_units(editor)
                self._remarks = [remark_on(mistake, editor, units) for mistake in _verdict(check)]
                self._checked = self._checking
                form.mark(self._remarks)
        is_due = self._checked != editor.revision and time.monotonic() - self._edited_s >= _QUIET_S
        if is_due and self._check is None:
            self._checking = editor.revision
            self._check = self._pool.submit(mistakes_in, deepcopy(editor.document), editor.path)

    def _apply(self) -> None:
        if (editor := self._desk.editor) is None:
            return
        if self._desk.stop_watching is not None:
            self._desk.stop_watching()
        self._host.apply(editor, Changes.made_in(editor))
        self.tick()

    def _discard(self) -> None:
        editor = self._desk.editor
        self._leave_site()
        if editor is not None and not editor.is_new:
            self._desk.open(editor.path)

    def _leave_site(self) -> None:
        self._desk.editor, self._desk.problem, self._host.outcome = None, "", None

    def _reopen(self) -> None:
        if self._host.site is not None:
            self._desk.open(self._host.site.path)

    def _begin(self, folder: str) -> None:
        self._desk.begin(Path(folder))

    def _open(self, file: str) -> None:
        self._desk.open(Path(file))
        if not file:
            self._desk.problem = "Give the site file, or press Browse."

    def _show_mistake(self) -> None:
        if self.page.site is not None and self._remarks:
            self.page.site.show_remark(self._remarks[0])

    def _stop_watching(self) -> None:
        if self._watcher is not None:
            self._watcher.stop()

    def _end(self) -> None:
        self._stop_watching()
        self._pool.shutdown(wait=False, cancel_futures=True)


def _verdict(check: Future[list[Mistake]]) -> list[Mistake]:
    try:
        return check.result()
    except Exception as error:
        _log.exception("The settings could not be checked")
        return [Mistake((), "", f"These settings could not be checked ({type(error).__name__}).")]
