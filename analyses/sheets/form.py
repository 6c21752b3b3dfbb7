"""The usual FMEA form as columns and lines. Both exports write it, and the reader knows it again."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from analyses.scales import RatingValue, parse_number
from analyses.sheets import declarations
from analyses.sheets.grid import FORMULA_START, as_text, clean
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, ROLES, TEXT_FIELDS, Action, Factor, Row
from analyses.sheets.vocabulary import meanings, words

Value = str | float | date
STATUS_LABELS = {"open": "Open", "in_progress": "In progress", "done": "Done", "cancelled": "Cancelled"}
BEFORE = ("item", "function", "name", "effect", "S", "cause", "prevention", "O", "detection_controls", "D")
ACTION_HEADERS = {
    "action": "Recommended action",
    "owner": "Responsible",
    "due": "Target date",
    "status": "Status",
    "evidence": "Action taken",
}
FIXED_HEADERS = {role: ROLES[role] for role in ("code", "name", *TEXT_FIELDS)} | ACTION_HEADERS
EXTRA, COMPUTED = "extra:", "computed:"


@dataclass(frozen=True)
class Form:
    """`details` are the labels and values of the header block.

    `computed` holds further columns by title, each with its cells by code. An import leaves them out.
    """

    title: str
    factors: list[Factor]
    rows: list[Row]
    extra_columns: list[str]
    details: dict[str, str]
    computed: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def headers(self) -> dict[str, str]:
        """By role, in the order of the columns."""
        rated = {factor.key: declarations.factor_header(factor) for factor in self.factors}
        return (
            {role: (FIXED_HEADERS | rated)[role] for role in ("code", *BEFORE)}
            | rated
            | {"rpn": "RPN"}
            | {COMPUTED + title: title + declarations.COMPUTED_MARK for title in self.computed}
            | ACTION_HEADERS
            | {AFTER + factor.key: declarations.after_header(factor) for factor in self.factors}
            | {AFTER + "rpn": "RPN" + declarations.AFTER_MARK}
            | {EXTRA + title: self._extra_header(title) for title in self.extra_columns}
        )

    def _extra_header(self, title: str) -> str:
        """Marked as text wherever the reader could take it for something else."""
        names = {words(name) for factor in self.factors for name in (factor.key, factor.name)}
        mistakable = meanings(title) or "[" in title or words(title) in names or parse_number(title) is not None
        return title + declarations.TEXT_MARK if mistakable else title

    def lines(self) -> Iterator[dict[str, Value]]:
        """Cells by role. A failure mode's further actions each take a line that holds only its code beside them."""
        for row in self.rows:
            line: dict[str, Value] = {role: getattr(row, role) for role in ("code", "name", *TEXT_FIELDS)}
            line |= {EXTRA + title: text for title, text in row.extra.items()}
            line |= {COMPUTED + title: cells.get(row.code, "") for title, cells in self.computed.items()}
            line |= row.ratings | {"rpn": _or_blank(rpn_of(row.ratings, self.factors))}
            yield line | (self._action(row.actions[0], row.ratings) if row.actions else {})
            for action in row.actions[1:]:
                yield {"code": row.code} | self._action(action, {})

    def _action(self, action: Action, beside: dict[str, RatingValue]) -> dict[str, Value]:
        """A factor that is not rated again counts with the rating `beside` it on the line."""
        cells: dict[str, Value] = {
            "action": action.description,
            "owner": action.owner,
            "due": action.due or "",
            "status": STATUS_LABELS[action.status],
            "evidence": action.evidence,
        }
        if action.ratings.keys() & CLASSIC_FACTORS.keys():
            cells[AFTER + "rpn"] = _or_blank(rpn_of(beside | action.ratings, self.factors))
        return cells | {AFTER + key: value for key, value in action.ratings.items()}


def rpn_of(ratings: dict[str, RatingValue], factors: list[Factor]) -> float | None:
    if not ratings.keys() >= CLASSIC_FACTORS.keys():
        return None
    return math.prod(factor.scale.crisp(ratings[factor.key]) for factor in factors if factor.key in CLASSIC_FACTORS)


def _or_blank(number: float | None) -> Value:
    return "" if number is None else number


def write_csv(form: Form) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO()
    writer = csv.writer(text)
    headers = form.headers
    writer.writerow(map(_field, headers.values()))
    writer.writerows([_field(line.get(role, "")) for role in headers] for line in form.lines())
    return text.getvalue().encode("utf-8-sig")


def _field(value: Value) -> str:
    return guard(clean(as_text(value)))


def guard(text: str) -> str:
    """Text for a CSV field, with an apostrophe before what a spreadsheet would run. Import takes it off again."""
    return "'" + text if FORMULA_START.match(text) else text
