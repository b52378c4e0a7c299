"""Keeps the watch panel on the feed that the form shows."""

from desktop.setup.checking import address_advice, feed_settings
from desktop.setup.desk import Desk
from desktop.setup.host import Host
from desktop.setup.offers import chosen_units
from desktop.setup.probe import Probe
from desktop.setup.sign_check import SignCheck
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from widgets.setup.fields import Draft, Kind
from widgets.setup.inputs import ChoiceInput
from widgets.setup.site_form import SiteForm
from widgets.setup.watch_panel import Heard


class Watcher:
    """Another port ends the watch: an address that is half typed must never be opened."""

    def __init__(self, host: Host, desk: Desk, draft: Draft, form: SiteForm) -> None:
        self._host, self._desk, self._draft, self._form = host, desk, draft, form
        self._probe: Probe | None = None
        self._wanted: FeedSettings | None = None
        self._refusal: Heard | None = None
        self._check = SignCheck()
        form.watch.watch.toggled.connect(self._toggle)
        form.watch.sighted.connect(self._judge)

    def stop(self) -> None:
        self._form.watch.watch.setChecked(False)

    def draw(self) -> None:
        wanted, panel = self._settings(), self._form.watch
        if panel.watch.isChecked() and wanted != self._wanted:
            same_device = _device(wanted) == _device(self._wanted)
            self.stop()
            panel.watch.setChecked(same_device)
        heard = self._refusal
        if self._probe is not None and (feed := self._form.feed) is not None:
            inverted = self._draft.value((*feed, "invert"))
            heard = self._probe.heard(list(map(str, inverted)) if isinstance(inverted, list) else ())
        panel.draw(heard, chosen_units(self._draft))

    def _settings(self) -> FeedSettings | None:
        return None if (feed := self._form.feed) is None else feed_settings(self._draft.value(feed))

    def _toggle(self, is_on: bool) -> None:
        if self._probe is not None:
            self._probe.stop()
            self._desk.stop_watching = None
        self._probe = self._refusal = None
        self._check, self._wanted = SignCheck(), self._settings()
        self._form.watch.say("")
        if is_on and self._wanted is None:
            self._refusal = Heard("Put this feed's mistakes right first.", is_wrong=True)
        elif is_on and self._wanted is not None:
            if self._desk.stop_watching is not None:
                self._desk.stop_watching()
            try:
                self._probe = Probe(self._wanted, self._host.readers)
                self._desk.stop_watching = self.stop
            except InputError as error:
                self._refusal = Heard(f"This {address_advice(self._wanted.url, error)}", is_wrong=True)

    def _judge(self, name: str) -> None:
        if self._probe is None:
            return
        inverted, words = self._check.judge(name, self._probe.recent(name))
        self._form.watch.say(words)
        for each in self._form.form.inputs:
            is_sign = each.field.kind is Kind.INVERTED and each.field.on == name
            if inverted is not None and is_sign and isinstance(each, ChoiceInput):
                each.choose(inverted)


def _device(settings: FeedSettings | None) -> str:
    return settings.url.partition("?")[0] if settings else ""
