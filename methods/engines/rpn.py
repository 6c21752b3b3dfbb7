"""The risk priority number."""

import math

from .errors import listing
from .matrix import Matrix
from .method import GREEN_PAPER, Method, Report, Scored
from .parameters import Choice, Params
from .snapshot import SOD
from .steps import Step, figures


def score(matrix: Matrix, params: Params) -> Scored:
    return Scored(matrix.crisp.prod(axis=0))


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    reversed_keys = listing(factor.key for factor in matrix.factors if factor.lower_is_riskier)
    warning = f"A lower {reversed_keys} means more risk, but in this product it lowers the score."
    return Report(warnings=[warning] if reversed_keys else [])


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    product = " × ".join(f"{rating:.4g}" for rating in matrix.crisp[:, row])
    return [figures("Product", f"RPN is {' × '.join(matrix.keys)}.", {product: scored.scores[row]})]


METHOD = Method(
    key="rpn",
    title="Risk priority number",
    rewards="Puts first what is high on all factors at once; one low rating can hide a severe failure.",
    source=f"Classic FMEA; over all factors as in {GREEN_PAPER}",
    score_name="RPN",
    own_parameters=(
        Choice(
            "factors",
            "Factors",
            "Which ratings are multiplied.",
            choices={"sod": "Severity, occurrence and detection", "all": "Every factor"},
            default="sod",
        ),
    ),
    needs=SOD,
    rowwise=True,
    score=score,
    report=report,
    explain=explain,
    all_factors=lambda params: params["factors"] == "all",
    ceiling=lambda matrix: math.prod(factor.steps[1] for factor in matrix.factors),
)
