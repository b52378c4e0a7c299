"""What the History page does: reading, replaying, exporting and backing up."""
