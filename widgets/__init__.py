"""Qt views. They draw snapshots and emit the operator's requests."""

__all__: list[str] = []
