"""How well the panel agreed in a round, and who rated apart from it."""

from dataclasses import dataclass

import numpy as np

from analyses.models import Factor
from experts.models import Expert
from methods.engines.concordance import SIGNIFICANCE, Concordance, Leaning, concordance, leanings
from methods.meetings.agenda import Agenda

STRENGTHS = ((0.7, "Strong"), (0.5, "Moderate"), (0, "Weak"))


@dataclass(frozen=True)
class FactorAgreement:
    factor: Factor
    concordance: Concordance | None

    @property
    def verdict(self) -> str:
        if self.concordance is None:
            return "No order to compare"
        strength = next(words for least, words in STRENGTHS if self.concordance.w >= least)
        return strength if self.concordance.p < SIGNIFICANCE else f"{strength}, but could be chance"


@dataclass(frozen=True)
class ExpertLeaning:
    expert: Expert
    leaning: Leaning

    @property
    def tendency(self) -> str:
        return "" if not self.leaning.consistent else "high" if self.leaning.offset > 0 else "low"


def panel_agreement(agenda: Agenda) -> tuple[list[FactorAgreement], list[ExpertLeaning]]:
    """The leanings come strongest first. High means toward more risk, whichever way a factor runs."""
    experts = list({rating.expert: None for ratings in agenda.ratings.values() for rating in ratings})
    seat, row_at, factor_at = (
        {key: i for i, key in enumerate(keys)} for keys in (experts, agenda.rows, agenda.factors)
    )
    table = np.full((len(experts), len(factor_at), len(row_at)), np.nan)
    for (row_id, factor_id), ratings in agenda.ratings.items():
        sign = -1 if agenda.factors[factor_id].lower_is_riskier else 1
        for rating in ratings:
            if (crisp := rating.crisp) is not None:
                table[seat[rating.expert], factor_at[factor_id], row_at[row_id]] = sign * crisp
    by_factor = [FactorAgreement(factor, concordance(table[:, j])) for j, factor in enumerate(agenda.factors.values())]
    by_expert = map(ExpertLeaning, experts, leanings(table.reshape(len(experts), len(factor_at) * len(row_at))))
    return by_factor, sorted(by_expert, key=lambda one: -abs(one.leaning.offset))
