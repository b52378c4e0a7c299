"""The parts of the Overview that concern the connection now."""
