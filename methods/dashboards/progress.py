"""Risk before and after the actions, for the rows that an action re-rates."""

from dataclasses import dataclass

from analyses.selectors.actions import before_and_after
from methods.dashboards.breakdowns import total_rpn
from methods.dashboards.register import Register
from methods.dashboards.risks import Risk, assess_ratings

STAGES = {"before": "Before", "after": "After finished actions", "planned": "Once all are finished"}


@dataclass
class ReRating:
    """A row as it is, and as it stands at each stage."""

    risk: Risk
    before: Risk
    after: Risk
    planned: Risk

    @property
    def stages(self) -> tuple[Risk, Risk, Risk]:
        return self.before, self.after, self.planned

    @property
    def titled_stages(self) -> list[tuple[str, Risk]]:
        return list(zip(STAGES.values(), self.stages, strict=True))


@dataclass
class Stage:
    total_rpn: float
    high: int

    @classmethod
    def of(cls, risks: list[Risk]) -> "Stage":
        return cls(total_rpn(risks), sum(risk.level == "high" for risk in risks))


@dataclass
class Progress:
    """`rows` come from the highest RPN before down. The totals are theirs alone."""

    rows: list[ReRating]
    before: Stage
    after: Stage
    planned: Stage

    @property
    def count(self) -> int:
        return len(self.rows)


def progress(register: Register) -> Progress:
    """A row counts once it has S, O and D at every stage, so that the totals compare like with like."""
    risks = {risk.id: risk for risk in register.risks if risk.id is not None}
    found = before_and_after(register.project, {pk: risk.ratings for pk, risk in risks.items()})
    stages = assess_ratings(
        register.assessment.snapshot.factors, (ratings for row in found.values() for ratings in row)
    )
    rows = [ReRating(risks[pk], *stages[3 * n : 3 * n + 3]) for n, pk in enumerate(found)]
    rows = [row for row in rows if all(stage.rpn is not None for stage in row.stages)]
    rows.sort(key=lambda row: -(row.before.rpn or 0))
    return Progress(rows, *(Stage.of([row.stages[n] for row in rows]) for n in range(len(STAGES))))
