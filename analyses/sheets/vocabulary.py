"""What a header's words mean, by the phrases in vocabulary.toml."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

LONGEST_HEADER = 250
# A Chinese character is a word of its own, so that phrases are found without spaces.
WORD = re.compile(r"[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]+|\d+|#")
CAMEL_JOINT = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
NUMBERING = re.compile(r"^\s*\(?\d{1,2}[a-z]?\s*[-–.:)]\s*")
STACKED_LETTERS = re.compile(r"(?<!\S)[^\W\d](?:\s+[^\W\d](?!\S)){2,}")
BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")
# "Detection after action" is a rating, whatever "detection action" is.
AFTER_ACTIONS = re.compile(
    r"\b(after|post|nach|apr[eè]s)[- ](?:the |corrective )?(?:actions?|ma(?:ß|ss)nahmen?)\b", re.I
)
PLURAL_MARK = re.compile(r"(?<=[^\W\d]{4})\((?:e?s|e?n)\)(?<!ity\(s\))", re.IGNORECASE)

Words = tuple[str, ...]


@dataclass(frozen=True)
class Meaning:
    """`strength` runs from 1 (a weak phrase in a longer header) to 4 (the whole header). `at` is the first word."""

    concept: str
    strength: int
    at: int = 0
    length: int = 0


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _split(phrases: str) -> list[str]:
    return [phrase.strip() for phrase in re.split("[,\n]", phrases) if phrase.strip()]


def words(text: str) -> Words:
    """Without letter case, accents, punctuation and a plural ending."""
    plain = CAMEL_JOINT.sub(" ", text[:LONGEST_HEADER]).casefold()
    if not plain.isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    return tuple(word[:-1] if _is_plural(word) else word for word in WORD.findall(plain))


def _is_plural(word: str) -> bool:
    return (len(word) > 4 and word[-1] == "s") or word.endswith("nahmen")


@cache
def _phrases() -> dict[Words, list[tuple[str, bool, bool]]]:
    """For each phrase, also written as one word: its concepts, and whether each is weak or needs the whole header."""
    found: dict[Words, list[tuple[str, bool, bool]]] = {}
    for concept, phrases in _file()["columns"].items():
        for phrase in _split(phrases):
            for spelling in {words(phrase), words(phrase.replace(" ", ""))}:
                found.setdefault(spelling, []).append((concept, "~" in phrase, "=" in phrase))
    return found


@cache
def _long_words() -> dict[str, list[str]]:
    """By first letter."""
    found: dict[str, list[str]] = {}
    for word in sorted({word for phrase in _phrases() for word in phrase if len(word) > 5}):
        found.setdefault(word[0], []).append(word)
    return found


@lru_cache(maxsize=4096)
def _respelt(word: str) -> str:
    known = _long_words().get(word[0], [])
    if len(word) < 7 or word in known:
        return word
    near = [other for other in known if abs(len(other) - len(word)) <= 1 and other[:2] == word[:2]]
    return next(iter(difflib.get_close_matches(word, near, n=1, cutoff=0.84)), word)


def header_words(header: str) -> Words:
    text = STACKED_LETTERS.sub(lambda run: "".join(run[0].split()), NUMBERING.sub("", header))
    text = AFTER_ACTIONS.sub(r"\1", text)
    return tuple(map(_respelt, words(PLURAL_MARK.sub("", text))))


@lru_cache(maxsize=4096)
def meanings(header: str) -> tuple[Meaning, ...]:
    """Everything that a header could mean, the likeliest first."""
    header = header[:LONGEST_HEADER]
    said = header_words(header)
    bare = tuple(word for word in header_words(BRACKETS.sub(" ", header)) if not word.isdigit())
    wholes = {said, bare, tuple(word for word in bare if not _is_qualifier(word))}
    found = [
        Meaning(concept, 2 if weak else 4, 0, len(said))
        for whole in sorted(wholes)
        for concept, weak, _ in _phrases().get(whole, ())
    ]
    inside = [
        Meaning(concept, 1 if weak else 3, at, length)
        for at in range(len(said))
        for length in range(1, min(6, len(said) - at) + 1)
        for concept, weak, whole in _phrases().get(said[at : at + length], ())
        if not whole
    ]
    found += [one for one in inside if not any(_swallows(other, one) for other in inside)]
    for bracketed in BRACKETS.findall(PLURAL_MARK.sub("", header)):
        found += [Meaning(entry[0], 1 if entry[1] else 3, len(said)) for entry in _phrases().get(words(bracketed), ())]
    if found and len(said) > 1 and not any(meaning.strength == 4 for meaning in found):
        found = _as_identifier(said, found)
    return tuple(sorted(dict.fromkeys(found), key=lambda meaning: (-meaning.strength, meaning.at)))


def _is_qualifier(word: str) -> bool:
    return any((word,) in listed("words", kind) for kind in ("after", "before", "filler"))


def _swallows(longer: Meaning, shorter: Meaning) -> bool:
    inside = longer.at <= shorter.at and shorter.at + shorter.length <= longer.at + longer.length
    return inside and longer.length > shorter.length


def _as_identifier(said: Words, found: list[Meaning]) -> list[Meaning]:
    """A failure mode's ID is the code; a requirement's or a step's is only text. A risk priority number is neither."""
    marks = listed("words", "identifier")
    if not (said[-1:] in marks or said[-2:] in marks or said[:1] == ("id",)):
        return found
    if any(meaning.concept == "name" for meaning in found):
        return [Meaning("code", 3)]
    return [meaning for meaning in found if meaning.concept in ("rpn", "code", "expert", "S", "O", "D")]


def concepts_in(cells: Iterable[object]) -> set[str]:
    """The likeliest meaning of each cell of a row."""
    texts = (cell for cell in cells if isinstance(cell, str) and cell)
    return {found[0].concept for found in map(meanings, texts) if found}


@cache
def listed(section: str, key: str) -> frozenset[Words]:
    return frozenset(map(words, _split(_file()[section][key])))


def is_word(kind: str, text: str) -> bool:
    """Whether the whole text is a phrase of one of the lists under [words]."""
    return len(text) < 30 and words(text) in listed("words", kind)


def has_word(kind: str, text: str) -> bool:
    said = words(text)
    phrases = listed("words", kind)
    return any(said[at : at + length] in phrases for at in range(len(said)) for length in range(1, 5))


def look_up(section: str, text: str) -> str | None:
    """The key under which a section lists this text."""
    said = words(text)
    return next((key for key in _file()[section] if said in listed(section, key)), None)


def count_accented_phrases(text: str) -> int:
    """How many phrases beyond ASCII the text holds as they are spelt: only the right encoding brings them out."""
    lowered = text.lower()
    phrases = {phrase.lstrip("~=") for entry in _file()["columns"].values() for phrase in _split(entry)}
    return sum(phrase in lowered for phrase in phrases if not phrase.isascii() and phrase != "n°")
