"""What one expert's pairwise judgments amount to, and which of them does not fit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from django.db.models import QuerySet

from analyses.models import Factor
from experts.importance import nearest_sentence
from experts.models import Expert, Judgment
from methods import engines
from methods.engines.fuzzy_ahp import Consistency, consistency


@dataclass(frozen=True)
class Verdict:
    """`consistency` is None until the expert has compared every pair."""

    expert: Expert
    factors: Sequence[Factor]
    consistency: Consistency | None

    @property
    def weights(self) -> list[tuple[Factor, float]]:
        return [(factor, self.consistency.weights[factor.key]) for factor in self.factors] if self.consistency else []

    @property
    def misfit(self) -> tuple[str, str] | None:
        """The keys of the pair whose judgment fits worst, if the judgments conflict too much."""
        worst = self.consistency.worst if self.consistency and not self.consistency.acceptable else None
        return (worst.a, worst.b) if worst else None

    @property
    def advice(self) -> str:
        if not (self.misfit and self.consistency and (worst := self.consistency.worst)):
            return ""
        a, b = (next(factor for factor in self.factors if factor.key == key) for key in self.misfit)
        given, implied = nearest_sentence(a, b, worst.given), nearest_sentence(a, b, worst.suggested)
        if given == implied:
            return f"“{given}” fits worst: the other judgments imply a larger gap than these words can say."
        return f"“{given}” does not fit. The other judgments imply that {implied}."


def verdicts(judgments: QuerySet[Judgment], factors: Sequence[Factor]) -> list[Verdict]:
    """One for each expert among these judgments."""
    ordered = judgments.select_related("expert", "a", "b").order_by("expert_id")
    return [Verdict(expert, factors, _assessed(own, factors)) for expert, own in groupby(ordered, attrgetter("expert"))]


def _assessed(judgments: Iterable[Judgment], factors: Sequence[Factor]) -> Consistency | None:
    given = [engines.Judgment(0, judgment.a.key, judgment.b.key, judgment.triangle) for judgment in judgments]
    try:
        return consistency([factor.key for factor in factors], given)
    except engines.NotApplicable:
        return None
