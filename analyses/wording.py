"""Counts and lists, as messages put them."""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: list[str], most: int = 8) -> str:
    """Such as "a, b and c"."""
    shown = items if len(items) <= most else [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def named(code: str) -> str:
    """A failure mode in a sentence, where a bare number would read as a count or a rank."""
    return f"ID {code}" if code.replace(".", "").isdecimal() else code
