"""Simulated seas and units."""
