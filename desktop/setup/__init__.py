"""Setting a site up from the window."""
