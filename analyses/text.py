"""The one check on text that users store, so that SQLite and PostgreSQL accept the same."""

import re

from django.core.exceptions import ValidationError

# What a spreadsheet cell holds, so that every export is whole.
CELL_LENGTH = 32_767
NAME_LENGTH = 200
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def is_storable(text: str) -> bool:
    return not _UNSTORABLE.search(text)


def clean_text(value: object, field: str, limit: int = CELL_LENGTH, required: bool = False) -> str:
    if not isinstance(value, str):
        raise ValidationError({field: "This must be text."})
    if not is_storable(value):
        raise ValidationError({field: "This contains a character that cannot be stored."})
    if len(value) > limit:
        raise ValidationError({field: f"This has {len(value):,} characters; the limit is {limit:,}."})
    if required and not value.strip():
        raise ValidationError({field: "This cannot be empty."})
    return value
