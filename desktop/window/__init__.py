"""The console's windows: their pages, layout and horn."""
