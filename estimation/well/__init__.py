"""The pressure swing that heave causes downhole, with the string in slips."""
