"""Heave prediction, the chance of passing the limit, and the go/no-go decision."""
