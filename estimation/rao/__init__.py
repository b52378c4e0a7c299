"""The unit's response to waves: as designed, and as learnt on board."""
