"""Lumped-mass mooring lines. Their kernels need numba, which is slow to import."""
