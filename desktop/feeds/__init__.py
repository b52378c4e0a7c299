"""From bytes on a port, or in a raw log, to readings."""
