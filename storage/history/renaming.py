"""Carries a unit's history over to its new name."""

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from sqlalchemy import select, update

from storage.errors import InputError
from storage.history import History, files, schema


def rename_units(path: Path, new_names: Mapping[str, str]) -> None:
    """All or none. `new_names` is keyed by the old ones, and may swap them."""
    if not new_names or not path.exists():
        return
    units = schema.units
    with (
        closing(files.claim(path)),
        History.open(path) as history,
        history.database.transaction(write=True) as connection,
    ):
        ids = {row.name: row.id for row in connection.execute(select(units))}
        for old, new in new_names.items():
            if new in ids and new not in new_names:
                raise InputError(
                    f"The history already holds an earlier unit named {new}, and the records of {old} "
                    "must not be mixed with it. Choose another name."
                )
        moved = {ids[old]: new for old, new in new_names.items() if old in ids}
        # No unit's name holds a control character, so these stand-ins cannot clash during a swap.
        for names in ({unit_id: f"\t{unit_id}" for unit_id in moved}, moved):
            for unit_id, name in names.items():
                connection.execute(update(units).filter_by(id=unit_id).values(name=name))
