"""What the reader hands back: plain values, with no tie to the file or to a database."""

from dataclasses import dataclass, field
from datetime import date

from analyses.scales import RatingValue, Scale

CLASSIC_FACTORS = {"S": "Severity", "O": "Occurrence", "D": "Detection"}
TEXT_FIELDS = ("item", "function", "effect", "cause", "prevention", "detection_controls")
AFTER = "after:"
# Every role that a column can have, besides a factor's key and that key after `AFTER`.
ROLES = {
    "code": "Code",
    "name": "Failure mode",
    "item": "Item or step",
    "function": "Function",
    "effect": "Effect",
    "cause": "Cause",
    "prevention": "Prevention controls",
    "detection_controls": "Detection controls",
    "rpn": "Stated RPN",
    "action": "Action",
    "owner": "Action owner",
    "due": "Action due date",
    "status": "Action status",
    "evidence": "Action taken",
    "expert": "Expert",
    "expert_weight": "Expert's weight",
    "text": "Keep as text",
    "ignore": "Leave out",
}


@dataclass(frozen=True)
class Factor:
    key: str
    name: str
    scale: Scale
    lower_is_riskier: bool = False


@dataclass
class Column:
    """`expert` is set where each expert has columns of their own."""

    letter: str
    header: str
    role: str
    expert: str = ""
    sample: str = ""


@dataclass
class Layout:
    """Where the table was found, and what else could have been chosen. `header_row` counts from 1."""

    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    header_row: int | None = None
    columns: list[Column] = field(default_factory=list)
    encoding: str | None = None


@dataclass
class Action:
    """`status` is `open`, `in_progress`, `done` or `cancelled`. `ratings` are those after the action.

    `unreadable` names the roles of the cells that held something but could not be read.
    """

    description: str
    owner: str = ""
    due: date | None = None
    status: str = "open"
    evidence: str = ""
    ratings: dict[str, RatingValue] = field(default_factory=dict)
    unreadable: list[str] = field(default_factory=list)


@dataclass
class Row:
    """One failure mode. A rating that is missing or unreadable is absent from `ratings`.

    `opinions` holds a panel's ratings by expert, then by factor; `ratings` is then empty. `unreadable` names the
    factors whose cell held something that is no rating. `line` is the row's number in the sheet.
    """

    line: int
    name: str
    code: str = ""
    has_own_code: bool = False
    item: str = ""
    function: str = ""
    effect: str = ""
    cause: str = ""
    prevention: str = ""
    detection_controls: str = ""
    extra: dict[str, str] = field(default_factory=dict)
    ratings: dict[str, RatingValue] = field(default_factory=dict)
    unreadable: list[str] = field(default_factory=list)
    opinions: dict[str, dict[str, RatingValue]] = field(default_factory=dict)
    actions: list[Action] = field(default_factory=list)


@dataclass(frozen=True)
class Skipped:
    line: int
    reason: str


@dataclass
class Sheet:
    """`factors` come in the order S, O, D, others. `experts` maps each name to its weight, if the sheet gives one."""

    layout: Layout
    factors: list[Factor]
    rows: list[Row]
    extra_columns: list[str] = field(default_factory=list)
    experts: dict[str, float | None] = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def factor_keys(self) -> list[str]:
        return [factor.key for factor in self.factors]


class SheetError(ValueError):
    """A file that cannot be read. `layout` is as much as was recognised, so that a person can choose the rest."""

    def __init__(self, message: str, layout: Layout | None = None) -> None:
        super().__init__(message)
        self.layout = layout


class SheetTooLarge(SheetError):
    """A file of more bytes, packed or unpacked, than the limit."""
