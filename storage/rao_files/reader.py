"""Reading an RAO, whichever format its file has."""

from pathlib import Path

from estimation.rao.rao import Rao
from storage.rao_files import table, wamit
from storage.tables.workbook import is_workbook


def read_rao(path: Path) -> Rao:
    """From a table or a WAMIT .4 file, recognised by its content, gzipped or not."""
    return wamit.read(path) if not is_workbook(path) and wamit.is_wamit(path) else table.read(path)
