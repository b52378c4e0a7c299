"""Detection of a broken line from the force that the motion does not balance."""
