"""What services raise, besides Django's ValidationError."""

from django.core.exceptions import ValidationError


class StaleVersion(Exception):
    """Someone else changed the object after the caller read it."""


class TooLarge(ValidationError):
    """Input over a limit of size."""
