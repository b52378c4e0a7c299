"""The mooring lines of a simulated unit."""
