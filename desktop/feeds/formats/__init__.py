"""Wire formats: a file for each, and one entry in `table.FORMATS`."""
