"""Our default: a Wiener smoother, designed again and again on the sea that the motion shows."""
