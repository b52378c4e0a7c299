"""From the readings of several sensors to one checked motion per unit."""
