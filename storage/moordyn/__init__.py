"""Mooring lines from a MoorDyn input file, of version 1 or 2."""
