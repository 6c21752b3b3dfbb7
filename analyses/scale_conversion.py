"""What becomes of a rating when its factor gets another scale or direction."""

import math
from dataclasses import dataclass
from functools import cached_property

from analyses.scale_checks import same_values
from analyses.scales import RatingValue, Scale, Triangle, tidy

CONVERT, KEEP, CLEAR = CHOICES = ("convert", "keep", "clear")


@dataclass(frozen=True)
class Conversion:
    """`reverses` says that the direction changes; `lower_is_riskier` is the new one."""

    old: Scale
    new: Scale
    reverses: bool = False
    lower_is_riskier: bool = False

    def affects(self, value: RatingValue) -> bool:
        """Whether the value, left alone, would mean something else or nothing."""
        if self.reverses or (self.old.minimum, self.old.maximum) != (self.new.minimum, self.new.maximum):
            return True
        return isinstance(value, str) and self._new_terms.get(value) != self.old.triangle(value)

    def outcome(self, value: RatingValue, choice: str) -> RatingValue | None:
        """The value on the new scale, or None if it is cleared."""
        if choice == CLEAR:
            return None
        if not self.affects(value):
            return value
        if choice == CONVERT:
            return self._converted(value)
        valid = value in self._new_terms if isinstance(value, str) else self.new.minimum <= value <= self.new.maximum
        return value if valid else None

    def outcome_as_number(self, number: float, choice: str) -> float | None:
        """The same for a crisp value, which must stay a number, and may be a term's value from 0 to 1."""
        if choice == KEEP:
            return number if number <= self.new.maximum else None
        terms = (term.key for term in self.old.terms if math.isclose(self.old.crisp(term.key), number))
        value = self.outcome(number if number == int(number) else next(terms, number), choice)
        return None if value is None else self.new.crisp(value)

    @cached_property
    def _new_terms(self) -> dict[str, Triangle]:
        return {term.key: term.triangle for term in self.new.terms}

    def _converted(self, value: RatingValue) -> RatingValue:
        """The same share of the way up the scale; then the nearest level, a tie going to the riskier."""
        terms = [level.key for level in self.old.levels if level.is_term]
        if self.reverses and value in terms and same_values(self.old, self.new):
            return terms[-1 - terms.index(str(value))]  # triangles are seldom symmetric, but their order is
        (bottom, top), (new_bottom, new_top) = self.old.steps, self.new.steps
        crisp = self.old.crisp(value)
        share = max(crisp - bottom, 0) / (top - bottom)
        share = 1 - share if self.reverses else share
        place = new_bottom + share * (new_top - new_bottom)
        in_terms = any(level.is_term for level in self.new.levels)
        if not in_terms and not isinstance(value, str) and value != int(value):
            return tidy(round(place, 2))  # a mean or an index was never on a step
        values = [level.value for level in self.new.levels] or list(range(new_bottom, new_top + 1))
        values.sort(key=self.new.crisp)
        if share == 0 and (in_terms or crisp < bottom):
            return values[0]  # a lowest term lies below the first step, and would otherwise never be chosen
        riskiest_first = values if self.lower_is_riskier else values[::-1]
        return min(riskiest_first, key=lambda candidate: round(abs(self.new.crisp(candidate) - place), 9))
