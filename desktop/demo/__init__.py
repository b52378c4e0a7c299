"""Simulated units, sent to the console as real telegrams."""
