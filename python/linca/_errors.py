"""The package's exceptions."""


class Error(Exception):
    """The base of all that linca raises."""


class InputError(Error, ValueError):
    """The input is malformed, ambiguous, or asks for something that does not exist."""


class LimitError(Error):
    """The input is sound, but past a stated limit."""


class MissingFieldError(Error, AttributeError):
    """An answer lacks the field: its part was not asked for, or was left out for the reason given."""
