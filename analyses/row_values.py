"""Checks values for a failure mode and sets them, unsaved. Single edits, pasted blocks and imports all pass here."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError

from analyses.models import FailureMode, Project
from analyses.models.failure_modes import CODE_LENGTH, TEXT_COLUMNS
from analyses.scales import RatingError, RatingValue, Scale
from analyses.text import clean_text

MAX_ROWS = 20_000
MAX_EXTRA_COLUMNS = 200
EXTRA_TITLE_LENGTH = 500

Scales = Mapping[str, Scale]


def scales_of(project: Project) -> dict[str, Scale]:
    """By factor key, in factor order."""
    return {factor.key: factor.scale for factor in project.factors.all()}


def set_values(row: FailureMode, values: Mapping[str, Any], scales: Scales) -> None:
    """`ratings` and `extra` change only the keys that they name; None or "" clears one."""
    for field in TEXT_COLUMNS.keys() & values.keys():
        setattr(row, field, clean_text(values[field], field, required=field == "name"))
    if "code" in values:
        row.code = clean_text(values["code"], "code", CODE_LENGTH, required=True).strip()
    if "ratings" in values:
        ratings = merged_ratings(row.ratings, values["ratings"], scales)
        if ratings.get("RI") != row.ratings.get("RI"):
            row.repairability_grades = []  # they no longer add up to the index
        row.ratings = ratings
    if "extra" in values:
        given = {
            clean_text(title, "extra", EXTRA_TITLE_LENGTH, required=True): clean_text(text or "", "extra")
            for title, text in values["extra"].items()
        }
        row.extra = {title: text for title, text in (row.extra | given).items() if text}


def merged_ratings(
    stored: Mapping[str, RatingValue], given: Mapping[str, Any], scales: Scales, field: str = "ratings"
) -> dict[str, RatingValue]:
    ratings = dict(stored)
    for key, value in given.items():
        if key not in scales:
            raise ValidationError({field: f"There is no factor {key[:20]!r}. The factors are {', '.join(scales)}."})
        if value is None or value == "":
            ratings.pop(key, None)
            continue
        try:
            ratings[key] = scales[key].parse(value)
        except RatingError as error:
            raise ValidationError({field: f"{key}: {error}"}) from error
    return ratings


def state_of(row: FailureMode) -> dict[str, Any]:
    """What the change log compares."""
    fields = ("code", *TEXT_COLUMNS, "ratings", "extra", "repairability_grades", "failure_counts")
    return {field: getattr(row, field) for field in fields}


def register_extra_columns(project: Project, titles: Iterable[str]) -> None:
    """Keeps the order of the other columns, which a JSON object on PostgreSQL would lose."""
    columns = list(dict.fromkeys([*project.extra_columns, *titles]))
    if len(columns) > MAX_EXTRA_COLUMNS:
        raise ValidationError({"extra": f"A project keeps at most {MAX_EXTRA_COLUMNS} other columns."})
    if columns != project.extra_columns:
        project.extra_columns = columns
        project.save(update_fields=["extra_columns"])


def check_room(project: Project, new_rows: int) -> None:
    if project.failure_modes.live().count() + new_rows > MAX_ROWS:
        raise ValidationError({"failure_modes": f"A project holds at most {MAX_ROWS:,} failure modes."})


def fresh_codes(project: Project, also_taken: Iterable[str] = ()) -> Iterator[str]:
    """FM1, FM2, … from above the highest ever used, so that a code never changes its meaning."""
    codes = [*project.failure_modes.filter(code__startswith="FM").values_list("code", flat=True), *also_taken]
    numbers = (int(match[1]) for code in codes if (match := re.fullmatch(r"FM([0-9]{1,18})", code)))
    return (f"FM{number}" for number in count(max(numbers, default=0) + 1))
