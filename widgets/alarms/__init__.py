"""The alarm banner, and the parts of the Alarms page."""
