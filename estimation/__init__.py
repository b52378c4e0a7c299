"""Numerics and decisions. No Qt, files, sockets or clock: time is passed in."""

__all__: list[str] = []
