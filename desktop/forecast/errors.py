"""Why a forecast could not be had. The kind says what is worth trying next."""

from storage.errors import InputError


class ForecastError(InputError):
    """The message gives the cause in a crew's words."""


class OutsideError(ForecastError):
    """No run of this product will ever cover the position."""


class LinkError(ForecastError):
    """The server or the link is in trouble, so no other request is worth making now."""

    def __init__(self, message: str, retry_after_s: float = 0.0) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s


class RunError(ForecastError):
    """This run is unsound. An earlier one may do."""


class NotReadyError(RunError):
    """This run is not there, or not whole, as is usual for a while."""


class MissingError(NotReadyError):
    """The server has no such file."""
