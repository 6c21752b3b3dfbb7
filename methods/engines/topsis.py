"""TOPSIS (Kahouadji and Belkaid 2025, Equations 1–10)."""

import numpy as np

from .matrix import Matrix
from .method import GREEN_PAPER, Method, Report, Scored
from .numeric import Array, divide, exceeds, extremes, unit_length
from .parameters import Params
from .steps import Step, figures, step


def score(matrix: Matrix, params: Params) -> Scored:
    normalised = unit_length(matrix.crisp)
    weighted = normalised * matrix.weights
    low, high = extremes(weighted)
    riskiest, safest = np.where(matrix.lower_is_riskier, low, high), np.where(matrix.lower_is_riskier, high, low)
    # Without this, rounding noise in rows that are all equal would be blown up to a closeness of 0 or 1.
    varies = exceeds(*extremes(matrix.crisp)[::-1])
    to_riskiest, to_safest = (_distance(weighted, end, varies) for end in (riskiest, safest))
    values = {"normalised": normalised, "weighted": weighted, "riskiest": riskiest, "safest": safest}
    return closeness(to_riskiest, to_safest, values)


def _distance(points: Array, end: Array, varies: Array) -> Array:
    gaps = points - end
    gaps *= varies
    return np.sqrt(np.square(gaps, out=gaps).sum(axis=0))


def closeness(to_riskiest: Array, to_safest: Array, values: dict[str, Array]) -> Scored:
    distances = {"to_riskiest": to_riskiest, "to_safest": to_safest}
    return Scored(divide(to_safest, to_riskiest + to_safest, 0.5), values | distances)


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    return Report({name: scored[name] for name in ("to_riskiest", "to_safest")})


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    return [
        step(
            "Normalise and weight",
            "Each rating is divided by the root of its column's sum of squares, then multiplied by its weight.",
            matrix.keys,
            {"Normalised": scored["normalised"][:, row], "Weighted": scored["weighted"][:, row]},
        ),
        step(
            "The two extremes",
            "The riskiest and the safest weighted value of each factor, over all failure modes.",
            matrix.keys,
            {"Riskiest (A*)": scored["riskiest"][:, 0], "Safest (A⁻)": scored["safest"][:, 0]},
        ),
        closeness_step(scored, row),
    ]


def closeness_step(scored: Scored, row: int) -> Step:
    values = {
        "Distance to the riskiest (D*)": scored["to_riskiest"][row],
        "Distance to the safest (D⁻)": scored["to_safest"][row],
        "Closeness": scored.scores[row],
    }
    return figures("Closeness", "Closeness is D⁻ / (D* + D⁻): 1 at the riskiest point and 0 at the safest.", values)


METHOD = Method(
    key="topsis",
    title="TOPSIS",
    rewards="Puts first what lies nearest the worst ratings in the worksheet and farthest from the best.",
    source=GREEN_PAPER,
    score_name="Closeness",
    weighted=True,
    score=score,
    report=report,
    explain=explain,
)
