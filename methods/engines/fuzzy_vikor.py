"""Fuzzy VIKOR (Aghazadeh Ardebili et al. 2026, Tables 16–18). Gaps run from the safest, so a higher Q is riskier."""

from functools import partial

import numpy as np

from . import vikor
from .matrix import Matrix
from .method import CLUTCH_PAPER, Method, Scored
from .numeric import Array, exceeds, extremes, vertex_distance
from .parameters import Params
from .steps import Step, corners, step


def _ends(matrix: Matrix) -> tuple[Array, Array]:
    """Each factor's safest and riskiest triangle, corner by corner."""
    low, high = extremes(matrix.triangles)
    return np.where(matrix.lower_is_riskier, high, low), np.where(matrix.lower_is_riskier, low, high)


def score(matrix: Matrix, params: Params) -> Scored:
    safest, riskiest = _ends(matrix)
    varies = exceeds(np.maximum(safest, riskiest), np.minimum(safest, riskiest)).any(axis=0)
    unit = np.where(varies, np.abs(riskiest - safest).max(axis=0), np.inf)  # so that no square overflows
    span = np.where(varies, vertex_distance((riskiest - safest) / unit, 0), 1)
    return vikor.blend(vertex_distance((matrix.triangles - safest) / unit, 0) / span, matrix.weights, params["v"])


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    safest, riskiest = _ends(matrix)
    ends = corners(safest[..., 0], "safest,") | corners(riskiest[..., 0], "riskiest,")
    gap = "Each triangle's distance from the safest, over the distance between the extremes."
    return [
        step("Triangles", "Each rating as a triangle.", matrix.keys, corners(matrix.triangles[..., row])),
        step("The two extremes", "Taken corner by corner, over all failure modes.", matrix.keys, ends),
        *vikor.blend_steps(matrix, params, scored, row, gap, sign=-1),
    ]


METHOD = Method(
    key="fuzzy_vikor",
    title="Fuzzy VIKOR",
    rewards="Puts first what is far from the safest ratings, overall or on one factor, taken as fuzzy triangles.",
    source=CLUTCH_PAPER,
    score_name="Q",
    own_parameters=(vikor.V,),
    weighted=True,
    score=score,
    report=partial(vikor.report, sign=-1),
    explain=explain,
    seconds=lambda rows, distinct, factors: rows * factors * 1e-7,
)
