"""Other programs' records, read without the readers that are under test."""

import numpy as np

from estimation.series import Series


def read_run(path):
    """Every column of a CSV file, with each angle in radians as well."""
    table = np.genfromtxt(path, delimiter=",", names=True)
    columns = {name: table[name] for name in table.dtype.names}
    angles = {f"{name[:-4]}_rad": np.radians(table[name]) for name in columns if name.endswith("_deg")}
    return Series(table["time_s"], columns | angles)
