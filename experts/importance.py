"""The words in which an expert says how much more one factor matters than another."""

from dataclasses import dataclass
from math import log

from analyses.scales import Triangle


@dataclass(frozen=True)
class Importance:
    words: str
    triangle: Triangle


# Saaty's ratios, each blurred by one step.
IMPORTANCE = {
    "equal": Importance("as much as", (1, 1, 1)),
    "slight": Importance("slightly more than", (1, 2, 3)),
    "moderate": Importance("moderately more than", (2, 3, 4)),
    "strong": Importance("much more than", (4, 5, 6)),
    "very_strong": Importance("very much more than", (6, 7, 8)),
    "extreme": Importance("overwhelmingly more than", (8, 9, 9)),
}


def sentence(a: object, b: object, term: str) -> str:
    return f"{a} matters {IMPORTANCE[term].words} {b}"


def nearest_sentence(a: object, b: object, ratio: float) -> str:
    """The words that come closest to “a outweighs b `ratio` times”."""
    term = min(IMPORTANCE, key=lambda term: abs(log(IMPORTANCE[term].triangle[1]) - abs(log(ratio))))
    return sentence(a, b, term) if ratio >= 1 or term == "equal" else sentence(b, a, term)
