"""One failure mode: its ratings, its rank under each method, and what one step on each factor would gain."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from django.contrib.humanize.templatetags.humanize import ordinal
from django.http import Http404

from analyses.models import FailureMode
from analyses.scales import Scale
from analyses.templatetags.workbench import number
from analyses.wording import named
from methods import engines
from methods.dashboards.leaders import rank_range, reason
from methods.dashboards.register import Register
from methods.dashboards.risks import REMEDIES, Risk, assess_ratings
from methods.engines import Factor, Method
from methods.engines.errors import listing
from methods.engines.numeric import TOLERANCE


@dataclass
class RatingInUse:
    """`origin` is `agreed`, `panel`, or None for no rating. No single expert's rating is here."""

    factor: Factor
    value: float | None
    label: str
    criteria: str
    origin: str | None
    experts: int


@dataclass
class Standing:
    """`why_not` says why there is no rank."""

    method: Method
    rank: int | None = None
    among: int | None = None
    tied_with: int | None = None
    score: float | None = None
    why_not: str | None = None


@dataclass
class Improvement:
    """The row with one rating a step safer and every other row as it is. `outcome` holds its figures then."""

    factor: Factor
    remedy: str
    before: float
    after: float
    outcome: Risk
    is_best: bool = False


class Profile:
    def __init__(self, register: Register, row: FailureMode) -> None:
        self.register, self.row, self.snapshot = register, row, register.assessment.snapshot
        if row.pk not in self.snapshot.ids:  # deleted a moment ago
            raise Http404
        self.position = self.snapshot.ids.index(row.pk)
        self.risk = register.assessment.risks[self.position]
        self.scales = {factor.key: factor.scale for factor in register.project.factors.all()}

    @property
    def reason(self) -> str:
        return reason(self.risk, self.register.result.problem.matrix.factors) if self.risk.rank else ""

    @cached_property
    def ratings(self) -> list[RatingInUse]:
        found = []
        for j, factor in enumerate(self.snapshot.factors):
            value, scale = self.risk.ratings.get(factor.key), self.scales[factor.key]
            agreed = self.row.ratings.get(factor.key)
            given = value if agreed is None else agreed
            level = next((level for level in (*scale.levels, *scale.terms) if level.value == given), None)
            origin = None if value is None else "panel" if agreed is None else "agreed"
            words = (level.label, level.criteria) if level else (_between(value, scale), "")
            found.append(RatingInUse(factor, value, *words, origin, len(self.snapshot.opinions_on(self.position, j))))
        return found

    @property
    def has_opinions(self) -> bool:
        return any(rating.experts for rating in self.ratings)

    @cached_property
    def standings(self) -> list[Standing]:
        return [self._standing(method) for method in engines.METHODS.values()]

    def _standing(self, method: Method) -> Standing:
        result = self.register.assessment.result(method.key)
        if result is None:
            return Standing(method, why_not=self.register.assessment.refusals[method.key])
        if lacking := [f.name for f in result.problem.matrix.factors if f.key not in self.risk.ratings]:
            return Standing(method, why_not=f"It lacks a rating for {listing(lacking)}.")
        rank, ranks = int(result.ranks[self.position]), result.rated_ranks
        return Standing(method, rank, len(ranks), int((ranks == rank).sum()) - 1, float(result.scores[self.position]))

    @cached_property
    def improvements(self) -> list[Improvement]:
        """The best first, for the factors that the register's method uses and that have a safer step."""
        if self.risk.rank is None:
            return []
        found = [step for factor in self.register.result.problem.matrix.factors if (step := self._improved(factor))]
        found.sort(key=lambda step: self._risk_left(step.outcome))
        for step in found:
            left = self._risk_left(step.outcome)
            step.is_best = left == self._risk_left(found[0].outcome) and left < self._risk_left(self.risk)
        return found

    def _improved(self, factor: Factor) -> Improvement | None:
        rating = self.risk.ratings[factor.key]
        triangle = safer_step(rating, factor, self.scales[factor.key])
        if triangle is None:
            return None
        agreed = self.snapshot.agreed.copy()
        agreed[:, self.snapshot.factors.index(factor), self.position] = triangle
        try:
            result = engines.run(replace(self.snapshot, agreed=agreed), self.register.method.key)
        except engines.NotApplicable:  # the changed row is one distinct row too many for the method
            return None
        after = float(result.problem.ratings.crisp[self.snapshot.factors.index(factor), self.position])
        (outcome,) = assess_ratings(self.snapshot.factors, [self.risk.ratings | {factor.key: after}])
        outcome.rank, outcome.score = int(result.ranks[self.position]), float(result.scores[self.position])
        remedy = REMEDIES.get(factor.key) or f"{'raise' if factor.lower_is_riskier else 'lower'} {factor.name}"
        return Improvement(factor, remedy, rating, after, outcome)

    def _risk_left(self, risk: Risk) -> tuple[float, ...]:
        """By the method's score, then by RPN. Where scores depend on the other rows, the rank goes first."""
        method = self.register.method
        score = (risk.score or 0) * (1 if method.higher_is_riskier else -1)
        return 0 if method.rowwise else -(risk.rank or 0), round(score, 9), round(risk.rpn or 0, 9)

    @property
    def summary(self) -> str:
        risk, title = self.risk, self.register.method.title
        if risk.rank is None:
            return f"{named(risk.code)} has no rank. {self._standing(self.register.method).why_not}"
        ranks = [standing.rank for standing in self.standings if standing.rank is not None]
        return (
            f"{named(risk.code)} ranks {ordinal(risk.rank)} of {len(self.register.ranked):,} by {title}, "
            f"and {rank_range(ranks)} across {len(ranks)} methods. {self.reason}"
        )

    @property
    def advice(self) -> str:
        best = [step for step in self.improvements if step.is_best]
        if not best:
            return "No single step on one rating would lower its risk." if self.risk.rank else ""
        ways = " or ".join(f"{s.remedy} ({s.factor.key} from {number(s.before)} to {number(s.after)})" for s in best)
        then, now, method = best[0].outcome, self.risk, self.register.method
        changes = {
            "priority": (now.level.title(), then.level.title()) if now.priority else ("", ""),
            method.score_name: (number(now.score, 3), number(then.score, 3)),
            "RPN": (number(now.rpn), number(then.rpn)),
        }
        if method.key == "action_priority":
            del changes[method.score_name]
        effects = listing(f"its {name} from {old} to {new}" for name, (old, new) in changes.items() if old != new)
        return f"The step that helps most: {ways}." + (f" That takes {effects}." if effects else "")


def _between(rating: float | None, scale: Scale) -> str:
    """Words for a rating that is no step of its scale, such as a panel's mean."""
    if rating is None:
        return ""
    steps = [(float(np.mean(level.triangle)), level.label) for level in scale.levels if level.label]
    below = max((step for step in steps if step[0] <= rating + TOLERANCE), default=None)
    above = min((step for step in steps if step[0] >= rating - TOLERANCE), default=None)
    if not (below and above):
        return ""
    return below[1] if below[1] == above[1] else f"{below[1]} to {above[1].lower()}"


def safer_step(rating: float, factor: Factor, scale: Scale) -> tuple[float, float, float] | None:
    """The next safer term on a scale of terms, else one whole step, as far as the scale goes."""
    direction = 1 if factor.lower_is_riskier else -1
    if terms := [level.triangle for level in scale.levels if level.is_term]:
        gains = {term: (float(np.mean(term)) - rating) * direction for term in terms}
        return min((term for term in terms if gains[term] > TOLERANCE), key=gains.__getitem__, default=None)
    moved = min(max(rating + direction, factor.steps[0]), factor.steps[1])
    return (moved, moved, moved) if (moved - rating) * direction > TOLERANCE else None
