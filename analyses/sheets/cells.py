"""The number or word in a rating cell, before any scale is applied."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from analyses.scales import SEVEN_TERMS, RatingError, Scale, parse_number
from analyses.sheets.grid import Cell

TERMS_SCALE = Scale("terms", 0, 10, SEVEN_TERMS)
NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
# "9 - High", "9 (high)" and "High (9)". The words hold no digit, so "3-4" and "1 in 100" are no ratings.
NUMBER_FIRST = re.compile(rf"{NUMBER}\s*(?:[-–—:=.)]\s*|\(|\s)([^\W\d][^\d]*?)\)?")
NUMBER_LAST = re.compile(rf"([^\W\d][^\d]*?)\s*(?:\(|[-–—:=]\s|[:=])\s*{NUMBER}\)?")
MONTH_AFTER_DAY = re.compile(r"\d\d?[-.] ?(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])\.?", re.I)
PERCENTAGE = re.compile(rf"{NUMBER}\s*%")


@lru_cache(maxsize=4096)
def number_and_word(cell: Cell) -> tuple[float | None, str]:
    """A percentage comes with the word "%"."""
    if isinstance(cell, int | float):
        return cell, ""
    if not isinstance(cell, str) or not cell or len(cell) > 200:
        return None, ""
    text = unicodedata.normalize("NFKC", cell).removeprefix("'")
    if wrapped := re.fullmatch('="(.*)"', text):
        text = wrapped[1]
    if (number := parse_number(text)) is not None:
        return number, ""
    if found := PERCENTAGE.fullmatch(text):
        return parse_number(found[1]), "%"
    if (found := NUMBER_FIRST.fullmatch(text)) and not MONTH_AFTER_DAY.fullmatch(text):
        return parse_number(found[1]), found[2]
    if found := NUMBER_LAST.fullmatch(text):
        return parse_number(found[2]), found[1]
    return None, text


def number_in(cell: Cell) -> float | None:
    return number_and_word(cell)[0]


def kind_of(cells: Iterable[Cell], scales: Iterable[Scale] = ()) -> str:
    """What a column mostly holds: `numbers`, `terms`, `text`, or nothing at all (`empty`)."""
    known = (TERMS_SCALE, *scales)
    kinds: Counter[str] = Counter()
    for cell, count in Counter(cells).items():
        number, word = number_and_word(cell)
        if number is not None and len(word) <= 30:
            kinds["numbers"] += count
        elif word and any(_accepts(scale, word) for scale in known):
            kinds["terms"] += count
        elif isinstance(cell, str) and any(map(str.isalpha, cell)) and cell.upper() not in ("N/A", "NA", "TBD"):
            kinds["text"] += count * (cell[0] != "#")
    if not kinds.total():
        return "empty"
    if kinds["text"] > kinds["numbers"] + kinds["terms"]:
        return "text"
    return "terms" if kinds["terms"] > kinds["numbers"] else "numbers"


def _accepts(scale: Scale, word: str) -> bool:
    try:
        scale.parse(word)
    except RatingError:
        return False
    return True
