"""Heave RAOs in users' files. docs/wave-files.md says what is accepted."""

from storage.rao_files.reader import read_rao as read_rao
from storage.rao_files.table import write_rao as write_rao
