"""What the failure counts say: how often each failure mode occurs, and the occurrence rates that follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyses.models import Project
from methods import engines

VITAL_SHARE = 0.8


@dataclass
class FailureRate:
    """`vital` marks the most frequent rows, which together reach `VITAL_SHARE`."""

    id: int
    code: str
    name: str
    periods: int
    total: int
    mean: float
    share: float = 0
    cumulative_share: float = 0
    vital: bool = False
    rates: Sequence[float] = ()
    own_rates: bool = False

    @classmethod
    def of(cls, pk: int, code: str, name: str, counts: Sequence[tuple[str, int]]) -> "FailureRate":
        total = sum(count for _, count in counts)
        return cls(pk, code, name, len(counts), total, total / len(counts))


def pareto(project: Project) -> list[FailureRate]:
    """The rows with a history, by mean per period: totals would overstate those that were watched for longer."""
    stored = project.failure_modes.live().exclude(failure_counts=[]).values_list("id", "code", "name", "failure_counts")
    rows = sorted((FailureRate.of(*row) for row in stored.iterator(200)), key=lambda row: -row.mean)
    whole, running = sum(row.mean for row in rows), 0.0
    for row in rows if whole else ():
        row.vital = running / whole < VITAL_SHARE - 1e-9
        running += row.mean
        row.share, row.cumulative_share = row.mean / whole, min(running / whole, 1)
    return rows


def with_occurrence_rates(rows: Sequence[FailureRate]) -> Sequence[FailureRate]:
    """Fills in the λ that `probabilistic_fuzzy` takes for each row, under its default parameters."""
    if not rows:
        return rows
    # The rates depend on the counts alone, so any ratings will do, and unrated rows get theirs too.
    ratings = dict.fromkeys("SOD", (1, 1, 1))
    snapshot = engines.Snapshot.build(
        [engines.Factor(key, key) for key in ratings],
        [engines.Row(row.code, row.name, ratings, counts=[row.mean]) for row in rows],
    )
    details = engines.run(snapshot, "probabilistic_fuzzy").details
    for row, rates, own in zip(rows, details["rates"], details["own_rates"], strict=True):
        row.rates, row.own_rates = rates, own
    return rows


def recent_periods(project: Project, most: int = 60) -> list[str]:
    """The last periods of the first few histories, to suggest their spelling."""
    histories = project.failure_modes.live().exclude(failure_counts=[]).values_list("failure_counts", flat=True)[:20]
    return list(dict.fromkeys(period for counts in histories for period, _ in reversed(counts)))[:most]
