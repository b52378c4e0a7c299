"""Recorded logs, through the same engine as live data."""
