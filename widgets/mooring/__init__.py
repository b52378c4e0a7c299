"""The lines and the unit's position as they are now."""
