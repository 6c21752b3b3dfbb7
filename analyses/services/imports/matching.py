"""Which stored row each row of a sheet stands for."""

from collections import defaultdict, deque
from collections.abc import Sequence

from analyses import sheets
from analyses.models import FailureMode
from analyses.sheets.grid import clean


def match_rows(sheet: sheets.Sheet, stored: Sequence[FailureMode]) -> list[FailureMode | None]:
    """By the sheet's own code. FM1, FM2, … that the reader made up mean nothing, so such rows go by their text."""
    by_code = {row.code: row for row in stored}
    matches = [by_code.pop(row.code, None) if row.has_own_code else None for row in sheet.rows]
    roles = {column.role for column in sheet.layout.columns}
    fields = [field for field in ("name", "item", "cause") if field in roles]

    def text_of(row: FailureMode | sheets.Row) -> tuple[str, ...]:
        return tuple(plain(getattr(row, field)) for field in fields)

    by_text: dict[tuple[str, ...], deque[FailureMode]] = defaultdict(deque)
    for candidate in by_code.values():
        by_text[text_of(candidate)].append(candidate)
    for index, row in enumerate(sheet.rows):
        if not row.has_own_code and (alike := by_text.get(text_of(row))):
            matches[index] = alike.popleft()
    return matches


def plain(text: str) -> str:
    return " ".join(clean(text).casefold().split())
