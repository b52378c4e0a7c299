"""NetCDF files of any kind."""
