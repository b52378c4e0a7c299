"""Mooring line tensions and their alarms."""
