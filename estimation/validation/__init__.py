"""The experiments of the five papers, repeated on the simulator."""
