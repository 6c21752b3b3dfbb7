"""Turns a scale that someone has typed into a `Scale`, or says what is wrong with it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError

from analyses.builtin_scales import builtin_scale
from analyses.scales import Level, RatingError, Scale, Triangle, fold, parse_number, tidy
from analyses.text import is_storable

BUILTIN_KINDS = {"ten": "1 to 10", "five": "1 to 5", "terms": "Seven terms"}
HIGHEST = 1000
MAX_LEVELS = 30
MAX_ALIASES = 10
KEY_LENGTH = 20
WORD_LENGTH = 80
CRITERIA_LENGTH = 2000


def clean_scale(minimum: int | None, maximum: int | None, levels: Sequence[Mapping[str, Any]]) -> Scale:
    """Levels come out lowest first. A built-in scale keeps its kind when only its wording differs."""
    if minimum not in (0, 1) or maximum is None or not 2 <= maximum <= HIGHEST:
        raise _refusal(f"A scale starts at 0 or 1, and ends at a whole number from 2 to {HIGHEST:,}.")
    if len(levels) > MAX_LEVELS:
        raise _refusal(f"A scale has at most {MAX_LEVELS} levels.")
    cleaned = sorted((_level(level, minimum, maximum) for level in levels), key=lambda level: sum(level.triangle))
    if len({level.is_term for level in cleaned}) > 1:
        raise _refusal("The levels must be all numbers or all terms.")
    if len(cleaned) == 1:
        raise _refusal("One level leaves nothing to choose from: add another.")
    scale = Scale("custom", minimum, maximum, tuple(cleaned))
    _check_words(scale)
    return replace(scale, kind=next((k for k in BUILTIN_KINDS if same_values(scale, builtin_scale(k, ""))), "custom"))


def same_values(one: Scale, other: Scale) -> bool:
    """Whether two scales differ in wording at most."""

    def values(scale: Scale) -> tuple[int, int, dict[str, Triangle]]:
        return scale.minimum, scale.maximum, {level.key: level.triangle for level in scale.levels}

    return values(one) == values(other)


def summary(scale: Scale) -> str:
    """`1 to 10`, or `terms L, M, H on 0 to 10`."""
    terms = ", ".join(level.key for level in scale.levels if level.is_term)
    span = f"{scale.minimum} to {scale.maximum}"
    return f"terms {terms} on {span}" if terms else span


def _level(given: Mapping[str, Any], minimum: int, maximum: int) -> Level:
    key = _text(given.get("key", ""), KEY_LENGTH, "A level's number or short name")
    if not fold(key):
        raise _refusal("Every level needs a number, or a short name that is more than dashes.")
    label = _text(given.get("label", ""), WORD_LENGTH, f"The word for {key}")
    criteria = _text(given.get("criteria", ""), CRITERIA_LENGTH, f"The criteria for {key}")
    aliases = tuple(
        filter(None, (_text(word, WORD_LENGTH, f"A spelling of {key}") for word in given.get("aliases", ())))
    )
    if len(aliases) > MAX_ALIASES:
        raise _refusal(f"{key} has more than {MAX_ALIASES} other spellings.")
    number, corners = parse_number(key), list(given.get("triangle") or ())
    if number is not None:
        if number != int(number) or not minimum <= number <= maximum:
            raise _refusal(f"The level {key} is not a whole number from {minimum} to {maximum}.")
        if any(corner not in (None, number) for corner in corners):
            raise _refusal(f"The number {key} stands for itself. To give it a triangle, make it a term.")
        return Level(str(int(number)), label, (int(number),) * 3, criteria, aliases)
    if len(corners) != 3 or None in corners or not minimum <= corners[0] <= corners[1] <= corners[2] <= maximum:
        raise _refusal(f"The triangle of {key} needs a low, a peak and a high, in order, from {minimum} to {maximum}.")
    return Level(key, label or key, (tidy(corners[0]), tidy(corners[1]), tidy(corners[2])), criteria, aliases)


def _check_words(scale: Scale) -> None:
    """Whatever someone types, or a sheet holds, must lead to one level only."""
    keys = [fold(level.key) for level in scale.levels]
    for level in scale.levels:
        if keys.count(fold(level.key)) > 1:
            raise _refusal(f"The level {level.key} is there twice.")
        for word in filter(None, (level.label, *level.aliases)):
            try:
                clear = fold(word) and scale.parse(word) == level.value
            except RatingError:
                clear = False
            if not clear:
                raise _refusal(f"“{word}” cannot name the level {level.key}: it would be read as another rating.")


def _text(text: str, limit: int, subject: str) -> str:
    if not is_storable(text):
        raise _refusal(f"{subject} contains a character that cannot be stored.")
    if len(cleaned := text.replace("\r\n", "\n").strip()) > limit:
        raise _refusal(f"{subject} has {len(cleaned):,} characters; the limit is {limit:,}.")
    return cleaned


def _refusal(message: str) -> ValidationError:
    return ValidationError({"scale": message})
