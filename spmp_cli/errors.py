"""What can go wrong, in words fit for the user."""


class SpmpError(Exception):
    """A file or an array cannot be processed. The message is one line."""


class SettingsError(SpmpError, ValueError):
    """An option is out of range, or two options exclude each other."""


class AudioError(SpmpError):
    """The input is not usable audio."""


class FormatError(SpmpError):
    """The input is not a `.spmp` file that this version can read, or it is damaged."""


class OutputError(SpmpError):
    """The output cannot be written, or writing it would destroy something."""


class SpmpWarning(UserWarning):
    """The work was done, but not from a flawless input or not quite as asked."""
