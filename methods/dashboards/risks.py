"""What every dashboard says about a row: its RPN, its priority, and whether it is a high, hidden or severe risk."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from methods import engines
from methods.engines import Factor, Method, Result, Row, Snapshot
from methods.engines.action_priority import SEVERE
from methods.engines.numeric import round_half_up

REMEDIES = {"S": "change the design", "O": "prevent the cause", "D": "improve detection"}
PRIORITY_LEVELS = {"H": "high", "M": "medium", "L": "low"}
# The levels of a rated row, highest first, by the method that sets them.
LEVELS = {
    "action_priority": {"high": "High priority", "medium": "Medium priority", "low": "Low priority"},
    "prism": {"high": "High risk", "other": "Under the threshold"},
    "rpn": {"other": "Rated"},
}


class ActionNote(NamedTuple):
    id: int
    description: str
    owner: str
    due_date: date | None
    status: str
    is_overdue: bool


@dataclass(slots=True)
class Risk:
    """A failure mode with the ratings in use. `assess` fills in the figures, and a `Register` the rest."""

    id: int | None
    code: str
    name: str
    ratings: dict[str, float]
    level: str = "unrated"
    rpn: float | None = None
    priority: str | None = None
    prism: float | None = None
    hidden: bool = False
    severe: bool = False
    item: str = ""
    rank: int | None = None
    score: float | None = None
    actions: Sequence[ActionNote] = ()


@dataclass
class Assessment:
    """`risks` follow the snapshot's rows. `basis` is the first of action priority, PRISM and RPN that applies."""

    snapshot: Snapshot
    risks: list[Risk]
    results: dict[str, Result] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)

    @property
    def basis(self) -> str:
        return next(key for key in LEVELS if key in self.results)

    @property
    def levels(self) -> dict[str, str]:
        return LEVELS[self.basis] | {"unrated": "Unrated"}

    @property
    def severe_label(self) -> str:
        steps = _severe_steps(self.snapshot.factors[0])
        return f"Severity {span(steps[0], steps[-1])}"

    @property
    def basis_note(self) -> str:
        """What stands in for action priority, where that does not apply."""
        if self.basis == "action_priority":
            return ""
        if self.basis == "rpn":
            return f"{self.refusals['action_priority']} {self.refusals['prism']} No risk is marked high or hidden."
        threshold = self.results["prism"].params["threshold"]
        return (
            f"{self.refusals['action_priority']} Here a risk counts as high when two of its ratings multiply to "
            f"{threshold:g} or more, PRISM's threshold for this scale."
        )

    def result(self, method: str) -> Result | None:
        """The method's ranking with its defaults. None, with the reason in `refusals`, if it cannot be had at once."""
        if method not in self.results and self._is_quick(method):
            with self._noting_refusal(method):
                self.results[method] = engines.run(self.snapshot, method)
        return self.results.get(method)

    def quick_methods(self) -> list[Method]:
        return [method for key, method in engines.METHODS.items() if key in self.results or self._is_quick(key)]

    def _is_quick(self, method: str) -> bool:
        if method not in self.refusals and method not in LEVELS:
            with self._noting_refusal(method):
                if engines.is_heavy(self.snapshot, method):
                    title = engines.METHODS[method].title
                    self.refusals[method] = f"{title} takes a while on this many rows: run it from the Ranking page."
        return method not in self.refusals

    @contextmanager
    def _noting_refusal(self, method: str) -> Iterator[None]:
        try:
            yield
        except engines.NotApplicable as reason:
            self.refusals[method] = str(reason)

    def counts(self, risks: Iterable[Risk]) -> dict[str, int]:
        """By level, highest first."""
        found = Counter(risk.level for risk in risks)
        return {level: found[level] for level in self.levels}


def assess(snapshot: Snapshot) -> Assessment:
    in_use = engines.ratings_in_use(snapshot).by_row()
    assessment = Assessment(snapshot, list(map(Risk, snapshot.ids, snapshot.codes, snapshot.names, in_use)))
    severity = snapshot.factors[0]
    severe = _severe_steps(severity)
    steps = {value: _whole_step(value, severity) for value in {row["S"] for row in in_use if "S" in row}}
    for risk in assessment.risks:
        risk.severe = "S" in risk.ratings and steps[risk.ratings["S"]] in severe
    for risk, rpn in _scored(assessment, "rpn"):
        risk.rpn, risk.level = rpn, "other"
    for risk, number, high, hidden in _scored(assessment, "prism", "over_threshold", "hidden"):
        risk.prism, risk.hidden, risk.level = number, hidden, "high" if high else "other"
    for risk, _, priority in _scored(assessment, "action_priority", "priority"):
        risk.priority, risk.level = priority, PRIORITY_LEVELS[priority]
    return assessment


def assess_ratings(factors: Sequence[Factor], ratings: Iterable[Mapping[str, float]]) -> list[Risk]:
    """The figures that rows would have with these ratings."""
    rows = [Row("", "", {key: (value, value, value) for key, value in row.items()}) for row in ratings]
    return assess(Snapshot.build(factors, rows)).risks


def _scored(assessment: Assessment, method: str, *details: str) -> Iterable[tuple[Any, ...]]:
    """Each row that the method rates, with its score and these details."""
    result = assessment.result(method)
    if result is None or not len(result.rated):
        return ()
    risks = [assessment.risks[position] for position in result.rated.tolist()]
    return zip(risks, result.scored.scores.tolist(), *(result.details[name] for name in details), strict=True)


def _whole_step(rating: float, factor: Factor) -> int:
    low, high = factor.steps
    return min(max(int(round_half_up(rating)), low), high)


def _severe_steps(severity: Factor) -> range:
    """9 and 10 of ten, and the same share of any other scale: 5 of five, 4 of four."""
    low, high = severity.steps
    count = high - math.ceil(high * SEVERE / 10) + 1
    return range(low, low + count) if severity.lower_is_riskier else range(high - count + 1, high + 1)


def span(first: int, last: int) -> str:
    return f"{first:,}" if first == last else f"{first:,}–{last:,}"
