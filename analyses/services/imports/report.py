"""What an import would do, or did. The preview page and the API both show this."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby

from analyses.scales import RatingValue
from analyses.sheets import Factor, Layout, Skipped

ADDED, CHANGED, UNCHANGED = OUTCOMES = ("added", "changed", "unchanged")


@dataclass(frozen=True)
class Difference:
    field: str
    before: str
    after: str


@dataclass
class RowReport:
    """`remark` sums up what else the row brings: actions, experts' ratings or counts."""

    line: int
    code: str
    name: str
    outcome: str
    ratings: dict[str, RatingValue] = field(default_factory=dict)
    differences: list[Difference] = field(default_factory=list)
    remark: str = ""
    cause: str = ""


@dataclass
class Report:
    """`kind` is `worksheet`, `ratings` or `history`. `effects` are sentences on what changes besides the rows."""

    kind: str
    layout: Layout
    rows: list[RowReport]
    factors: list[Factor] = field(default_factory=list)
    effects: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    round_id: int | None = None
    not_in_file: int = 0

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(row.outcome for row in self.rows)
        return {outcome: counted[outcome] for outcome in OUTCOMES}

    @property
    def factor_keys(self) -> list[str]:
        return [factor.key for factor in self.factors]

    @property
    def skipped_runs(self) -> list[tuple[str, str]]:
        """Neighbouring rows with the same reason as one: ("Rows 14–27", reason)."""
        runs = []
        for (_, reason), members in groupby(enumerate(self.skipped), lambda at: (at[1].line - at[0], at[1].reason)):
            first, *rest = (skipped.line for _, skipped in members)
            runs.append((f"Rows {first}–{rest[-1]}" if rest else f"Row {first}", reason))
        return runs

    @property
    def changes_anything(self) -> bool:
        return bool(self.effects) or any(row.outcome != UNCHANGED for row in self.rows)
