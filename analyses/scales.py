"""Rating scales: which numbers and words a factor accepts, and the triangle that each stands for."""

import math
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import Any

Triangle = tuple[float, float, float]
# A rating as it is stored and sent: a number, or the key of a term.
RatingValue = int | float | str


class RatingError(ValueError):
    """A value that is no rating on the scale. The message says what is allowed."""


@dataclass(frozen=True)
class Level:
    """One choice on a scale: a number with a word for it, or a term with a fuzzy triangle."""

    key: str
    label: str
    triangle: Triangle
    criteria: str = ""
    aliases: tuple[str, ...] = ()

    @property
    def is_term(self) -> bool:
        return parse_number(self.key) is None

    @property
    def value(self) -> RatingValue:
        return self.key if self.is_term else tidy(float(self.key))


SEVEN_TERMS = (
    Level("VP", "Very low", (0, 0, 1), aliases=("Very poor", "VL")),
    Level("P", "Low", (0, 1, 3), aliases=("Poor", "L")),
    Level("MP", "Medium low", (1, 3, 5), aliases=("Medium poor", "ML")),
    Level("F", "Medium", (3, 5, 7), aliases=("Fair", "M")),
    Level("MG", "Medium high", (5, 7, 9), aliases=("Medium good", "MH")),
    Level("G", "High", (7, 9, 10), aliases=("Good", "H")),
    Level("VG", "Very high", (9, 10, 10), aliases=("Very good", "VH")),
)


@dataclass(frozen=True)
class Scale:
    """`kind` is `ten`, `five`, `terms` or `custom`. Any number from `minimum` to `maximum` is a rating."""

    kind: str
    minimum: int
    maximum: int
    levels: tuple[Level, ...] = ()

    @property
    def steps(self) -> tuple[int, int]:
        """The whole steps that methods work on: a rating from 0 to 1 counts as 1."""
        return max(self.minimum, 1), self.maximum

    @cached_property
    def terms(self) -> tuple[Level, ...]:
        """The terms accepted. A ten-step scale with none of its own takes the seven, which span the same range."""
        own = tuple(level for level in self.levels if level.is_term)
        return own or (SEVEN_TERMS if self.maximum == 10 else ())

    @cached_property
    def _words(self) -> dict[str, Level]:
        # Later entries win: the scale's own words over the seven terms, and keys over labels.
        levels = (*self.terms, *self.levels)
        spelled = {fold(word): level for level in levels for word in (*level.aliases, level.label) if word}
        return spelled | {fold(level.key): level for level in levels if level.is_term}

    def parse(self, given: object) -> RatingValue:
        """The rating that a number, a numeral or a word in any letter case stands for."""
        if isinstance(given, bool) or not isinstance(given, int | float | str):
            raise RatingError(f"A rating is {self.allowed}.")
        number = parse_number(given) if isinstance(given, str) else given
        if number is None:
            level = self._words.get(fold(str(given)))
            if level is None:
                raise RatingError(f"“{str(given)[:40]}” is not a rating. Use {self.allowed}.")
            return level.value
        if not self.minimum <= number <= self.maximum:
            raise RatingError(f"{str(given)[:40]} is off the scale of {self.minimum} to {self.maximum}.")
        return tidy(number)

    def triangle(self, value: RatingValue) -> Triangle:
        """The triangle of a value that `parse` returned."""
        if isinstance(value, str):
            return self._words[fold(value)].triangle
        return value, value, value

    def crisp(self, value: RatingValue) -> float:
        return crisp_of(self.triangle(value))

    def describe(self, value: RatingValue) -> str:
        """The value as people read it: a term's label, or the number."""
        return self._words[fold(value)].label if isinstance(value, str) else f"{rounded(value, 2):g}"

    @property
    def allowed(self) -> str:
        numbers = f"a number from {self.minimum} to {self.maximum}"
        terms = ", ".join(f"{term.key} ({term.label.lower()})" for term in self.terms)
        return f"{numbers} or one of {terms}" if terms else numbers

    def to_json(self) -> dict[str, Any]:
        levels = [
            {
                "key": level.key,
                "label": level.label,
                "triangle": list(level.triangle),
                "criteria": level.criteria,
                "aliases": list(level.aliases),
            }
            for level in self.levels
        ]
        return {"kind": self.kind, "minimum": self.minimum, "maximum": self.maximum, "levels": levels}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Scale":
        levels = tuple(
            Level(
                level["key"],
                level["label"],
                tuple(level["triangle"]),
                level.get("criteria", ""),
                tuple(level.get("aliases", ())),
            )
            for level in data["levels"]
        )
        return cls(data["kind"], data["minimum"], data["maximum"], levels)


def crisp_of(triangle: Triangle) -> float:
    """The number that a triangle counts as. A plain number comes back exactly."""
    low, middle, high = triangle
    return middle if low == high else sum(triangle) / 3


def fold(word: str) -> str:
    """A word without its letter case, spaces, hyphens, underscores and final full stop."""
    plain = unicodedata.normalize("NFKC", word).casefold().strip().removesuffix(".")
    return "".join(plain.replace("-", " ").replace("_", " ").split())


def parse_number(text: str) -> float | None:
    """A finite numeral with a decimal point or comma, or None."""
    if "_" in text:
        return None
    try:
        number = float(text.strip().replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def rounded(number: float, digits: int) -> float:
    """Halves go away from zero, as in a spreadsheet: 3.125 is 3.13, where Python gives 3.12."""
    return round(number + math.copysign(10.0 ** -(digits + 7), number), digits) + 0


def tidy(number: float) -> int | float:
    """7 rather than 7.0, so that stored ratings read as they were typed."""
    return int(number) if number == int(number) else number
