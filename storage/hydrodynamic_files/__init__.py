"""Hulls' potential-flow coefficients, from WAMIT and Capytaine."""

from storage.hydrodynamic_files.reader import read_hydrodynamics as read_hydrodynamics
