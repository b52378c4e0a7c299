"""The hull's and the mooring's own parameters, tracked against their baseline."""
