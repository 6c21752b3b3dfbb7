"""CoCoSo, the combined compromise solution (Anes and Abreu 2024, Equations 3–11)."""

from collections.abc import Iterator

import numpy as np

from .matrix import Matrix
from .method import Method, Report, Scored
from .numeric import TOLERANCE, Array, divide, min_max, total
from .parameters import Choice, Number, Params
from .steps import Step, figures, step


def _terms(matrix: Matrix, params: Params) -> Iterator[tuple[Array, Array, Array]]:
    """Each factor's normalised ratings, and its terms of S and of P. One factor at a time needs less memory."""
    for ratings, factor, weight in zip(matrix.crisp, matrix.factors, matrix.weights, strict=True):
        risk = -ratings if factor.lower_is_riskier else ratings
        low, normalised = risk.min(axis=-1, keepdims=True), min_max(risk)
        weighted = weight * normalised
        # A small power would lift rounding noise at the bottom of a column far above 0. And the logarithm of 0 takes a
        # slow path, so such cells get a stand-in and are cleared afterwards.
        counts = (risk > low + TOLERANCE * np.maximum(1, np.abs(low))) & (weighted > 0)
        powered = np.maximum(normalised if params["variant"] == "standard" else weighted, np.finfo(float).tiny)
        np.log(powered, out=powered)
        powered *= weight
        np.exp(powered, out=powered)
        weighted *= counts
        powered *= counts
        yield normalised, weighted, powered


def score(matrix: Matrix, params: Params) -> Scored:
    lam, (s, p) = params["lam"], np.zeros((2, *matrix.crisp.shape[1:]))
    for _, weighted, powered in _terms(matrix, params):
        s += weighted
        p += powered
    k_a = s + p
    if params["variant"] == "standard":
        k_a = divide(k_a, total(k_a))
    k_b = s / _smallest_positive(s) + p / _smallest_positive(p)
    k_c = divide(lam * s + (1 - lam) * p, lam * s.max(-1, keepdims=True) + (1 - lam) * p.max(-1, keepdims=True))
    values = {"sum": s, "power": p, "k_a": k_a, "k_b": k_b, "k_c": k_c}
    return Scored(np.cbrt(k_a * k_b * k_c) + (k_a + k_b + k_c) / 3, values)


def _smallest_positive(values: Array) -> Array:
    return np.where(values > 0, values, np.inf).min(axis=-1, keepdims=True)


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    return Report(scored.values, warnings=matrix.dropped_warnings(min_max(matrix.crisp).max(axis=-1) > 0))


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    standard = params["variant"] == "standard"
    normalised, weighted, powered = np.array(list(_terms(matrix, params)))[..., row].T
    return [
        step(
            "Normalise",
            "Each rating is placed from 0 at the safest in its column to 1 at the riskiest.",
            matrix.keys,
            {"Normalised r": normalised},
        ),
        step(
            "Weighted sum and power",
            f"S sums w × r, and P sums {'r' if standard else 'w × r'} raised to the power w.",
            [*matrix.keys, "Total"],
            {
                "Sum S": [*weighted, scored["sum"][row]],
                "Power P": [*powered, scored["power"][row]],
            },
        ),
        figures(
            "Three appraisals",
            "The score k is their geometric mean plus their arithmetic mean.",
            {
                f"ka, S + P{' as a share of all rows' if standard else ''}": scored["k_a"][row],
                "kb, against the lowest S and P": scored["k_b"][row],
                "kc, against the highest S and P": scored["k_c"][row],
                "k": scored.scores[row],
            },
        ),
    ]


METHOD = Method(
    key="cocoso",
    title="CoCoSo",
    rewards="Blends a weighted sum with weighted powers, and so favours what is above the lowest on every factor.",
    source="Anes and Abreu 2024, doi 10.3390/a17120585",
    score_name="k",
    own_parameters=(
        Number("lam", "Balance (λ)", "In the third appraisal, the share of the weighted sum.", maximum=1, default=0.5),
        Choice(
            "variant",
            "Variant",
            "The paper's equations and its tables compute the power term differently.",
            choices={"standard": "As in the equations", "weighted_power": "As in the paper's tables"},
            default="standard",
        ),
    ),
    weighted=True,
    score=score,
    report=report,
    explain=explain,
    ceiling=lambda matrix: 200,
)
