"""What the coming wind and sea will do to the moorings."""
