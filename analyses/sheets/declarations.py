"""What a header can state outright. Export writes these forms, so that a file comes back as it left.

Severity (1-5)
Cost [C] (1-10; lower is riskier)
Severity (0-10; Minor = 0 1 3; Major = 5 7 9)
Status [text]
Action priority [computed]
"""

import re

from analyses.scales import SEVEN_TERMS, Level, Scale, parse_number
from analyses.sheets.cells import TERMS_SCALE
from analyses.sheets.values import CLASSIC_FACTORS, Factor

TEXT_MARK = " [text]"
COMPUTED_MARK = " [computed]"
AFTER_MARK = " after action"
LOWER_IS_RISKIER = "lower is riskier"
IN_WORDS = "in words"
RANGE = re.compile(r"(?<![\d.,])([01])\s*(?:[-–—~…]|\.{2,3}|to|bis|à|a)\s*(\d{1,4})(?![\d.,]*\d)", re.IGNORECASE)
DECLARED_FACTOR = re.compile(r"(.{1,80}) \[([A-Za-z][A-Za-z0-9]{0,11})\] \(([01]\s*[-–]\s*\d.*)\)", re.DOTALL)
DECLARED_AFTER = re.compile(rf".* \[([^\s\[\]]{{1,40}})\]{AFTER_MARK}", re.DOTALL | re.IGNORECASE)
DECLARED_TERM = re.compile(r"; ([^;=]{1,20}) = ([\d.]+) ([\d.]+) ([\d.]+)")


def plain_scale(minimum: int, maximum: int) -> Scale:
    return Scale({(1, 10): "ten", (1, 5): "five"}.get((minimum, maximum), "custom"), minimum, maximum)


def factor_header(factor: Factor) -> str:
    scale = factor.scale
    notes = [f"{scale.minimum}-{scale.maximum}"]
    terms = [level for level in scale.levels if level.is_term]
    if [(term.key, term.triangle) for term in terms] == [(term.key, term.triangle) for term in SEVEN_TERMS]:
        notes.append(IN_WORDS)
    else:
        notes += [f"{term.key} = {' '.join(f'{corner:g}' for corner in term.triangle)}" for term in terms]
    if factor.lower_is_riskier:
        notes.append(LOWER_IS_RISKIER)
    return f"{_named(factor)} ({'; '.join(notes)})"


def after_header(factor: Factor) -> str:
    return _named(factor) + AFTER_MARK


def _named(factor: Factor) -> str:
    return factor.name if CLASSIC_FACTORS.get(factor.key) == factor.name else f"{factor.name} [{factor.key}]"


def declared_scale(header: str) -> Scale | None:
    found = RANGE.search(header)
    if not found or not 2 <= int(found[2]) <= 1000:
        return None
    minimum, maximum = int(found[1]), int(found[2])
    if f"; {IN_WORDS}" in header.lower():
        return Scale(TERMS_SCALE.kind, minimum, maximum, SEVEN_TERMS)
    levels = []
    for key, *corners in DECLARED_TERM.findall(header):
        low, middle, high = (parse_number(corner) or 0 for corner in corners)
        if low <= middle <= high <= maximum and parse_number(key) is None:
            levels.append(Level(key, key, (low, middle, high)))
    return Scale("custom", minimum, maximum, tuple(levels)) if levels else plain_scale(minimum, maximum)


def declared_factor(header: str) -> Factor | None:
    found = DECLARED_FACTOR.fullmatch(header)
    scale = declared_scale(found[3]) if found else None
    return Factor(found[2], found[1], scale, LOWER_IS_RISKIER in found[3].lower()) if found and scale else None


def declared_after(header: str) -> str | None:
    """The key of the factor that this column rates again."""
    found = DECLARED_AFTER.fullmatch(header)
    return found[1] if found else None
