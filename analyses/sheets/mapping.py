"""The choices with which a person overrules what the reader would recognise."""

import codecs
import json
import re
from dataclasses import dataclass, field
from typing import Any

from analyses.sheets.values import Factor, SheetError

CHOICES = ("sheet", "header_row", "columns", "encoding", "scale", "reverse", "date_order")


@dataclass(frozen=True)
class Mapping:
    """Everything is optional.

    `columns` gives roles by column letter or header. `scale` is the highest rating of S, O and D, or a range such as
    "0-10". `reverse` lists the factors that the sheet rates backwards. `date_order` is "dmy" or "mdy".

    The last two come from the caller, not from the person: `factors` are those of the project that the rows will join,
    whose scales then hold, and `panel` says that experts' ratings are expected, even from one expert.
    """

    sheet: str | None = None
    header_row: int | None = None
    columns: dict[str, str] = field(default_factory=dict)
    encoding: str | None = None
    scale: int | str | None = None
    reverse: tuple[str, ...] = ()
    date_order: str | None = None
    factors: tuple[Factor, ...] = ()
    panel: bool = False

    def __post_init__(self) -> None:
        if self.sheet is not None and not isinstance(self.sheet, str):
            raise SheetError("sheet must be the name of a sheet.")
        if self.header_row is not None and (type(self.header_row) is not int or self.header_row < 1):
            raise SheetError("header_row must be a row number, from 1.")
        if not isinstance(self.columns, dict) or not all(isinstance(role, str) for role in self.columns.values()):
            raise SheetError('columns must give a role for each column letter or header, such as {"C": "S"}.')
        if not isinstance(self.reverse, tuple) or not all(isinstance(key, str) for key in self.reverse):
            raise SheetError('reverse must be a list of factors, such as ["D"].')
        if self.date_order not in (None, "dmy", "mdy"):
            raise SheetError('date_order must be "dmy" or "mdy".')
        if self.encoding is not None:
            _check_encoding(self.encoding)
        if self.scale is not None:
            _parse_range(self.scale)

    @property
    def scale_range(self) -> tuple[int, int] | None:
        return None if self.scale is None else _parse_range(self.scale)

    @classmethod
    def from_json(cls, data: Any) -> "Mapping":
        """From a JSON object or its text. A null or empty choice is no choice."""
        if isinstance(data, str):
            try:
                data = json.loads(data or "{}")
            except (ValueError, RecursionError):
                raise SheetError("The mapping is not valid JSON.") from None
        if not isinstance(data, dict):
            raise SheetError(f"The mapping must be an object with any of: {', '.join(CHOICES)}.")
        for key in data:
            if key not in CHOICES:
                raise SheetError(f"The mapping has no choice {str(key)[:40]!r}. Use any of: {', '.join(CHOICES)}.")
        chosen = {key: value for key, value in data.items() if value not in (None, "")}
        if isinstance(chosen.get("reverse"), list):
            chosen["reverse"] = tuple(chosen["reverse"])
        return cls(**chosen)


def _check_encoding(name: Any) -> None:
    try:
        b"text".decode(name, "ignore")
        known = codecs.lookup(name).name not in ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
    except (LookupError, TypeError, ValueError):
        known = False
    if not known:
        raise SheetError(f"encoding {str(name)[:40]!r} is not known. Try utf-8, utf-16, cp1252 or gb18030.")


def _parse_range(scale: object) -> tuple[int, int]:
    found = re.fullmatch(r"(?:([01]) ?[-–] ?)?([0-9]{1,4})", str(scale).strip())
    if not found or not 2 <= int(found[2]) <= 1000:
        raise SheetError('scale must be the highest rating, from 2 to 1000, or a range such as "0-10".')
    return int(found[1] or 1), int(found[2])
