"""The top risks, why each is there, and whether other methods agree."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from django.contrib.humanize.templatetags.humanize import ordinal

from analyses.templatetags.workbench import number
from methods.dashboards.register import Register
from methods.dashboards.risks import Risk
from methods.engines import Factor
from methods.engines.consensus import DEFAULT_METHODS
from methods.engines.errors import listing
from methods.engines.numeric import Array, competition_ranks

CONCERNS = {"S": "harmful", "O": "frequent", "D": "hard to detect"}


@dataclass
class Leader:
    """`ranks` go by method and count within the register's item; `votes` is how many of them are within the top."""

    risk: Risk
    reason: str
    ranks: dict[str, int]
    votes: int

    @property
    def is_unanimous(self) -> bool:
        return self.votes == len(self.ranks)

    @property
    def firsts(self) -> int:
        return sum(rank == 1 for rank in self.ranks.values())

    @property
    def rank_range(self) -> str:
        return rank_range(self.ranks.values())


def rank_range(ranks: Collection[int]) -> str:
    best, worst = ordinal(min(ranks)), ordinal(max(ranks))
    return f"always {best}" if best == worst else f"from {best} to {worst}"


def second_opinions(register: Register) -> dict[str, Array]:
    """The ranks among `register.ranked` by method: the register's own, then the consensus's usual members.

    One that ranks other rows, for want of a further factor's ratings, cannot be compared and is left out.
    """
    if not register.ranked:
        return {}
    position = {risk.id: n for n, risk in enumerate(register.assessment.risks)}
    among = [position[risk.id] for risk in register.ranked]
    results = filter(None, map(register.assessment.result, (register.method.key, *DEFAULT_METHODS)))
    comparable = (result for result in results if np.array_equal(result.rated, register.result.rated))
    return {result.method: competition_ranks(-result.ranks[among]) for result in comparable}


def leaders(register: Register, ranks: dict[str, Array], top: int) -> list[Leader]:
    found = []
    for n, risk in enumerate(register.ranked[:top]):
        own = {method: int(column[n]) for method, column in ranks.items()}
        why = reason(risk, register.result.problem.matrix.factors)
        found.append(Leader(risk, why, own, sum(rank <= top for rank in own.values())))
    return found


def rivals(register: Register, ranks: dict[str, Array], top: int) -> dict[tuple[str, ...], list[str]]:
    """The codes that other methods put first although they rank outside the register's top, with those methods."""
    outside, found = ranks[register.method.key] > top, defaultdict(list)
    for method, column in ranks.items():
        if rows := np.flatnonzero((column == 1) & outside).tolist():
            found[tuple(register.ranked[n].code for n in rows)].append(method)
    return found


def reason(risk: Risk, factors: tuple[Factor, ...]) -> str:
    """Names the ratings in the risky half of their scales, riskiest first."""
    shares = {factor: _riskiness(risk.ratings[factor.key], factor) for factor in factors}
    worst = sorted((factor for factor in factors if shares[factor] > 0.5), key=lambda factor: -shares[factor])
    if worst:
        text = f"It is {listing(_concern(risk, factor) for factor in worst)}."
    else:
        highest = max(factors, key=shares.__getitem__)
        text = f"No rating is in the risky half of its scale; the nearest is {_rating(risk, highest)}."
    return text + (" RPN alone would pass it over." if risk.hidden else "")


def _riskiness(rating: float, factor: Factor) -> float:
    """From 0 at the safe end of the scale to 1 at the risky end."""
    low, high = factor.steps
    return (high - rating if factor.lower_is_riskier else rating - low) / (high - low)


def _concern(risk: Risk, factor: Factor) -> str:
    if factor.key in CONCERNS:
        return f"{CONCERNS[factor.key]} ({_rating(risk, factor)})"
    return f"rated {'low' if factor.lower_is_riskier else 'high'} on {_rating(risk, factor)}"


def _rating(risk: Risk, factor: Factor) -> str:
    name = factor.name.lower() if factor.key in CONCERNS else factor.name
    return f"{name} {number(risk.ratings[factor.key])} of {factor.steps[1]}"
