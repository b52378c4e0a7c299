"""The parts of the History page, and of a replay."""
