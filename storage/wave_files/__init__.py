"""Measured waves in the files of radars, buoys and users. docs/wave-files.md says what is accepted."""

from storage.wave_files.reader import read_waves as read_waves
