"""Due dates as people type them. 03/04/2027 is read only when its column, or the person, says which way round."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from analyses.sheets.grid import Cell
from analyses.sheets.vocabulary import look_up

YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)(?!\d)日?")
YEAR_LAST = re.compile(r"(?<![\d.])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
DAY_AND_MONTH = re.compile(
    r"(?<!\d)(\d\d?)(?:st|nd|rd|th|er)?[-. ]+(?:de )?([^\W\d]{3,10})[-., ]+(?:de )?(\d{4}|\d\d)\b"
)
MONTH_AND_DAY = re.compile(r"\b([^\W\d]{3,10})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})\b")
SERIAL_ZERO = date(1899, 12, 30)


class AmbiguousDate(ValueError):
    pass


def order_shown_by(cells: Iterable[Cell]) -> str | None:
    """ "dmy" or "mdy", if some dates can be read only that way and none only the other."""
    found = [match for cell in cells if isinstance(cell, str) and (match := YEAR_LAST.search(cell))]
    day_first, month_first = (any(int(match[group]) > 12 for match in found) for group in (1, 3))
    return None if day_first == month_first else "dmy" if day_first else "mdy"


def find_date(cell: Cell, order: str | None) -> tuple[date | None, str]:
    """The date in a cell, and the text around it."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell, ""
    if not isinstance(cell, str) or re.fullmatch("[0-9]{5}", cell):
        # A date whose cell lost its format is a count of days. These bounds are the years 1982 to 2119.
        return (SERIAL_ZERO + timedelta(int(cell)), "") if 30_000 < float(cell) < 80_000 else (None, "")
    if found := YEAR_FIRST.search(cell):
        year, month, day = found.groups()
    elif found := YEAR_LAST.search(cell):
        day, month, year = *_day_and_month(found[1], found[3], order or ("dmy" if found[2] == "." else None)), found[4]
    elif found := DAY_AND_MONTH.search(cell):
        day, month, year = found[1], look_up("months", found[2]) or "0", found[3]
    elif found := MONTH_AND_DAY.search(cell):
        day, month, year = found[2], look_up("months", found[1]) or "0", found[3]
    else:
        return None, cell
    try:
        when = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        return None, cell
    return when, f"{cell[: found.start()]} {cell[found.end() :]}".strip(" \n,;/-–()")


def _day_and_month(first: str, second: str, order: str | None) -> tuple[str, str]:
    if int(first) > 12 or int(first) == int(second):
        return first, second
    if int(second) > 12 or order == "mdy":
        return second, first
    if order is None:
        raise AmbiguousDate
    return first, second
