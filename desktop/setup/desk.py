"""What the Setup pages of all windows are working on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from platformdirs import user_documents_path

from storage.errors import InputError
from storage.site.editor import SiteEditor
from storage.site.schema import HistoryTable
from widgets.setup.fields import Spot
from widgets.setup.sheets import UNIT

_SITE_FILE = "site.toml"
_FIRST_PRESET = "drilling-semi"


@dataclass
class Desk:
    """With no editor, the page offers the ways to begin."""

    editor: SiteEditor | None = None
    spot: Spot = field(default_factory=lambda: Spot(UNIT.title))
    problem: str = ""
    stop_watching: Callable[[], None] | None = None

    def open(self, path: Path) -> None:
        try:
            self.editor, self.problem = SiteEditor.open(path.expanduser()), ""
        except (InputError, RuntimeError) as error:
            self.editor, self.problem = None, str(error)

    def follow_disk(self) -> None:
        """After a save, and after a change in a text editor while there is none here to lose."""
        editor = self.editor
        if editor is not None and (editor.is_spent or (not editor.edited and editor.is_stale())):
            self.open(editor.path)

    def begin(self, folder: Path) -> None:
        try:
            folder = folder.expanduser()
            if not folder.is_absolute():
                raise InputError("Give the full path of a folder for the new site, or press Browse.")
            if (folder / HistoryTable().path).exists():
                raise InputError(
                    f"{folder} holds the history of a site. Open that site, or choose another folder."
                )
            site = {"name": folder.name, "units": [{"name": "Rig", "preset": _FIRST_PRESET}]}
            self.editor, self.problem = SiteEditor.new(folder / _SITE_FILE, site), ""
            self.spot = Spot(UNIT.title)
        except (InputError, RuntimeError) as error:
            self.problem = str(error)


def free_folder() -> Path:
    """A folder each, since a site's history lies beside its file."""
    home = user_documents_path() / "Heavewatch"
    return next(folder for n in count(1) if not (folder := home / f"Site {n}").exists())
