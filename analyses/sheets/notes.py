"""Collects warnings, and keeps ten thousand of one kind from burying the others."""

from collections import Counter

SHOWN_OF_A_KIND = 50


class Notes:
    def __init__(self, warnings: list[str]) -> None:
        self._general = list(warnings)
        self._by_cell: dict[str, None] = {}
        self._counts: Counter[str] = Counter()

    def shout(self, message: str) -> None:
        """A warning that puts the whole result in doubt. It comes first."""
        self._general.insert(0, message)

    def say(self, message: str) -> None:
        self._general.append(message)

    def add(self, kind: str, message: str) -> None:
        """A warning about one cell or row. `kind` is a plural that names such cases."""
        if message not in self._by_cell:
            self._counts[kind] += 1
            if self._counts[kind] <= SHOWN_OF_A_KIND:
                self._by_cell[message] = None

    def warnings(self) -> list[str]:
        rest = [
            f"There are {count - SHOWN_OF_A_KIND:,} more {kind}."
            for kind, count in self._counts.items()
            if count > SHOWN_OF_A_KIND
        ]
        return [*dict.fromkeys(self._general), *self._by_cell, *rest]
