"""The digital twin: waves, their loads and the hull's own parameters, from motion alone."""
