"""VIKOR (Kahouadji and Belkaid 2025, Equations 11–20)."""

from typing import Any

import numpy as np

from .matrix import Matrix
from .method import GREEN_PAPER, Method, Report, Scored
from .numeric import Array, min_max, reaches
from .parameters import Number, Params
from .steps import Step, figures, step

V = Number(
    "v",
    "Weight of the sum (v)",
    "1 looks only at the weighted sum over the factors, 0 only at the largest single term.",
    maximum=1,
    default=0.5,
)


def score(matrix: Matrix, params: Params) -> Scored:
    return blend(min_max(-matrix.signs * matrix.crisp), matrix.weights, params["v"])


def blend(gaps: Array, weights: Array, v: float) -> Scored:
    """S, R and Q from each factor's gap, which runs from 0 to 1."""
    terms = weights * gaps
    utility, regret = terms.sum(axis=0), terms.max(axis=0)
    values = {"gaps": gaps, "terms": terms, "utility": utility, "regret": regret}
    return Scored(v * min_max(utility) + (1 - v) * min_max(regret), values)


def acceptance(q: Array, utility: Array, regret: Array) -> tuple[Array, dict[str, Any]]:
    """The compromise set and the two conditions behind it. Lower values come first."""
    if len(q) == 1:
        return np.array([True]), {
            "dq": None,
            "advantage": None,
            "acceptable_advantage": True,
            "acceptable_stability": True,
        }
    best, second = np.partition(q, 1)[:2]
    dq, first = 1 / (len(q) - 1), reaches(best, q)
    clear = bool(reaches(second - best, dq))
    stable = bool((first & (reaches(utility.min(), utility) | reaches(regret.min(), regret))).any())
    chosen = (first if stable else reaches(second, q)) if clear else ~reaches(q - best, dq)
    summary = {"dq": dq, "advantage": float(second - best)}
    return chosen, summary | {"acceptable_advantage": clear, "acceptable_stability": stable}


def report(matrix: Matrix, params: Params, scored: Scored, sign: int = 1) -> Report:
    """`sign` is -1 where a higher Q is riskier."""
    compromise, summary = acceptance(sign * scored.scores, sign * scored["utility"], sign * scored["regret"])
    details = {"utility": scored["utility"], "regret": scored["regret"], "compromise": compromise}
    return Report(details, summary, matrix.dropped_warnings(scored["gaps"].any(axis=-1)))


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    risk, signs = matrix.signs * matrix.crisp, matrix.signs[:, 0]
    ends = {"Riskiest": risk.max(axis=1) * signs, "Safest": risk.min(axis=1) * signs}
    return [
        step("The two extremes", "The riskiest and the safest rating, over all failure modes.", matrix.keys, ends),
        *blend_steps(matrix, params, scored, row, "Each rating's distance from the riskiest, over the factor's range."),
    ]


def blend_steps(matrix: Matrix, params: Params, scored: Scored, row: int, gap: str, sign: int = 1) -> list[Step]:
    outcome = report(matrix, params, scored, sign)
    spans = {
        label: [scored[name][row], scored[name].min(), scored[name].max()]
        for name, label in (("utility", "Utility S"), ("regret", "Regret R"))
    }
    v = params["v"]
    return [
        step("Gaps", gap, matrix.keys, {"Gap": scored["gaps"][:, row], "Weighted": scored["terms"][:, row]}),
        step("S and R", "S is the sum of the weighted gaps, R the largest.", ["This row", "Lowest", "Highest"], spans),
        figures("Q", f"Q is {v:g} × S + {1 - v:g} × R, each first scaled to 0–1.", {"Q": scored.scores[row]}),
        figures(
            "Compromise set",
            "The first row stands alone only if it leads by DQ or more and is also first by S or R.",
            {
                "Lead of the first row": outcome.summary["advantage"],
                "DQ": outcome.summary["dq"],
                "Acceptable advantage": outcome.summary["acceptable_advantage"],
                "Acceptable stability": outcome.summary["acceptable_stability"],
                "This row is in the set": outcome.details["compromise"][row],
            },
        ),
    ]


METHOD = Method(
    key="vikor",
    title="VIKOR",
    rewards="Puts first what is close to the worst ratings overall and far from them on no single factor.",
    source=GREEN_PAPER,
    score_name="Q",
    higher_is_riskier=False,
    own_parameters=(V,),
    weighted=True,
    score=score,
    report=report,
    explain=explain,
)
