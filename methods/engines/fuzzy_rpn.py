"""The fuzzy RPN: a weighted sum of triangles (Aghazadeh Ardebili et al. 2026, Equations 2–3)."""

import numpy as np

from .matrix import Matrix
from .method import CLUTCH_PAPER, Method, Report, Scored
from .numeric import defuzzify, plain
from .parameters import Params
from .steps import Step, corners, figures, step


def score(matrix: Matrix, params: Params) -> Scored:
    mirror = matrix.per_factor([sum(factor.steps) for factor in matrix.factors])
    risk = np.where(matrix.lower_is_riskier, mirror - matrix.triangles[::-1], matrix.triangles)
    weighted = risk * matrix.weights
    triangle = weighted.sum(axis=1)
    return Scored(defuzzify(triangle), {"risk": risk, "weighted": weighted, "triangle": triangle})


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    return Report({"triangle": plain(scored["triangle"].T)})


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    summed = np.column_stack([scored["weighted"][..., row], scored["triangle"][:, row]])
    return [
        step(
            "Triangles",
            "Each rating as a triangle; a factor on which lower is riskier is mirrored on its scale.",
            matrix.keys,
            corners(scored["risk"][..., row]),
        ),
        step("Weighted sum", "Each triangle times its weight, added up.", [*matrix.keys, "Sum"], corners(summed)),
        figures("Crisp value", "The mean of the sum's three corners.", {"Fuzzy RPN": scored.scores[row]}),
    ]


METHOD = Method(
    key="fuzzy_rpn",
    title="Fuzzy RPN",
    rewards="Puts first the highest weighted sum of ratings, keeping the vagueness of words until the last step.",
    source=CLUTCH_PAPER,
    score_name="Fuzzy RPN",
    weighted=True,
    rowwise=True,
    score=score,
    report=report,
    explain=explain,
    ceiling=lambda matrix: max(factor.steps[1] for factor in matrix.factors),
)
