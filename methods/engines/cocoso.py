"""CoCoSo, the combined compromise solution (Anes and Abreu 2024, Equations 3–11)."""

import numpy as np

from .matrix import Matrix
from .method import Method, Report, Scored
from .numeric import TOLERANCE, Array, divide, min_max, total
from .parameters import Choice, Number, Params
from .steps import Step, figures, step


def score(matrix: Matrix, params: Params) -> Scored:
    lam, standard = params["lam"], params["variant"] == "standard"
    risk = matrix.signs * matrix.crisp
    # A small power would lift rounding noise at the bottom of a column far above 0.
    low = risk.min(axis=-1, keepdims=True)
    counts = (risk > low + TOLERANCE * np.maximum(1, np.abs(low))) & (matrix.weights > 0)
    normalised = min_max(risk)
    weighted = matrix.weights * normalised
    weighted *= counts
    # The power of 0 takes a slow path, so those cells get a stand-in of 1 and are cleared afterwards.
    powered = (normalised if standard else weighted) + ~counts
    np.power(powered, matrix.weights, out=powered)
    powered *= weighted > 0
    s, p = weighted.sum(axis=0), powered.sum(axis=0)
    k_a = divide(s + p, total(s + p)) if standard else s + p
    k_b = s / _smallest_positive(s) + p / _smallest_positive(p)
    k_c = divide(lam * s + (1 - lam) * p, lam * s.max(-1, keepdims=True) + (1 - lam) * p.max(-1, keepdims=True))
    terms = {"normalised": normalised, "weighted": weighted, "powered": powered}
    values = terms | {"sum": s, "power": p, "k_a": k_a, "k_b": k_b, "k_c": k_c}
    return Scored(np.cbrt(k_a * k_b * k_c) + (k_a + k_b + k_c) / 3, values)


def _smallest_positive(values: Array) -> Array:
    return np.where(values > 0, values, np.inf).min(axis=-1, keepdims=True)


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    details = {name: scored[name] for name in ("sum", "power", "k_a", "k_b", "k_c")}
    return Report(details, warnings=matrix.dropped_warnings(scored["normalised"].any(axis=-1)))


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    standard = params["variant"] == "standard"
    return [
        step(
            "Normalise",
            "Each rating is placed from 0 at the safest in its column to 1 at the riskiest.",
            matrix.keys,
            {"Normalised r": scored["normalised"][:, row]},
        ),
        step(
            "Weighted sum and power",
            f"S sums w × r, and P sums {'r' if standard else 'w × r'} raised to the power w.",
            [*matrix.keys, "Total"],
            {
                "Sum S": [*scored["weighted"][:, row], scored["sum"][row]],
                "Power P": [*scored["powered"][:, row], scored["power"][row]],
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
