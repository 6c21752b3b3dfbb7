"""The same risks counted three ways: by severity and occurrence, by share of the total RPN, and by item."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from methods.charts.risk_map import Side
from methods.dashboards.register import Register
from methods.dashboards.risks import Risk, span
from methods.engines.numeric import TOLERANCE

PARETO_BARS = 25
PARETO_SHARE = 0.8


@dataclass
class Cell:
    """`s` and `o` are its first steps: on a long scale it spans several. `level` is the highest among its rows."""

    s: int
    o: int
    severity: str
    occurrence: str
    risks: list[Risk]
    level: str | None

    @property
    def count(self) -> int:
        return len(self.risks)


def risk_matrix(register: Register) -> list[list[Cell]]:
    """A line for each severity, the highest first, with a cell for each occurrence. Halves round up."""
    severity, occurrence = map(Side, register.assessment.snapshot.factors[:2])
    risks, placed = register.selection("rated"), defaultdict(list)
    rows = [{"ratings": risk.ratings} for risk in risks]
    for risk, s, o in zip(risks, severity.cells_of(rows), occurrence.cells_of(rows), strict=True):
        placed[s, o].append(risk)

    def cell(s: int, o: int) -> Cell:
        present = (level for level, count in register.assessment.counts(placed[s, o]).items() if count)
        return Cell(s, o, severity.cells[s][1], occurrence.cells[o][1], placed[s, o], next(present, None))

    return [[cell(s, o) for o in occurrence.cells] for s in reversed(severity.cells)]


@dataclass
class ParetoBar:
    """The rows in the places `first` to `last` by RPN. `risk` is the row, where the bar has only one."""

    first: int
    last: int
    rpn: float
    cumulative_share: float
    risk: Risk | None

    @property
    def label(self) -> str:
        return self.risk.code if self.risk else span(self.first, self.last)


@dataclass
class Pareto:
    """`vital_few` is how many rows, from the highest RPN down, it takes to reach 80% of the total."""

    total_rpn: float
    vital_few: int
    bars: list[ParetoBar]


def pareto(register: Register) -> Pareto:
    """A long list is cut into equal groups, so that the curve always reaches 100%."""
    risks, total = register.by_rpn, total_rpn(register.by_rpn)
    if not total:
        return Pareto(0, 0, [])
    shares = [min(running / total, 1.0) for running in accumulate(risk.rpn or 0 for risk in risks)]
    size = 1 if len(risks) <= 2 * PARETO_BARS else math.ceil(len(risks) / PARETO_BARS)
    bars = []
    for start in range(0, len(risks), size):
        group = risks[start : start + size]
        last = start + len(group)
        bars.append(ParetoBar(start + 1, last, total_rpn(group), shares[last - 1], group[0] if size == 1 else None))
    return Pareto(total, 1 + sum(share < PARETO_SHARE - TOLERANCE for share in shares), bars)


@dataclass
class ItemRisk:
    item: str
    failure_modes: int
    levels: dict[str, int]
    total_rpn: float


def risk_by_item(register: Register) -> list[ItemRisk]:
    """The item with the most high risks first; among equals, the one with the largest total RPN."""
    by_item = defaultdict(list)
    for risk in register.risks:
        by_item[risk.item].append(risk)
    items = [
        ItemRisk(item, len(risks), register.assessment.counts(risks), total_rpn(risks))
        for item, risks in by_item.items()
    ]
    return sorted(items, key=lambda item: (-item.levels.get("high", 0), -item.total_rpn, item.item))


def total_rpn(risks: Iterable[Risk]) -> float:
    return math.fsum(risk.rpn or 0 for risk in risks)
