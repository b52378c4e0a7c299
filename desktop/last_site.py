"""The site that `heavewatch` opens when it is given no command."""

import logging
import os
from pathlib import Path

from platformdirs import user_state_path

_log = logging.getLogger(__name__)


def _record() -> Path:
    return user_state_path("heavewatch", appauthor=False) / "last-site"


def last_site() -> Path | None:
    """It may no longer exist. That must then be an error, never a quiet fall back to simulated data."""
    try:
        name = os.fsdecode(_record().read_bytes())
    except OSError:
        return None
    return Path(name) if name else None


def remember_site(path: Path) -> None:
    try:
        _record().parent.mkdir(parents=True, exist_ok=True)
        _record().write_bytes(os.fsencode(path.resolve()))
    except OSError as error:
        _log.warning("This site will not be opened by default next time: %s", error)
