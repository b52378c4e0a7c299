"""Shift reports: what is stored for them, their figures, their three formats and their schedule."""
