"""The error that users see."""


class InputError(Exception):
    """Bad input. The message names the file, line or key, and says what to do."""
