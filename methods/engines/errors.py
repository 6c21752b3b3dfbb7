"""The ways in which an engine refuses. Each message is written for the user."""

from collections.abc import Iterable


class MethodError(ValueError):
    """A method cannot be run as asked."""


class ParameterError(MethodError):
    """A parameter is wrong. `field` is its dotted path, such as `weights.values.S`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"


class NotApplicable(MethodError):
    """The parameters are sound, but the method does not suit these ratings."""


def printable(given: object) -> str:
    """Enough of a name that the caller sent to recognise it in a message."""
    text = given[:40] if isinstance(given, str) else type(given).__name__
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def listing(names: Iterable[str], most: int = 5) -> str:
    """`A, B and C`, or the first few and how many more."""
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
