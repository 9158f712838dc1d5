"""The one error that users see."""


class AuditError(Exception):
    """The audit could not be made. The message names the file, the place and the cure."""
