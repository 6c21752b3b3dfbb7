"""Fuzzy TOPSIS (Chen 2000)."""

import numpy as np

from . import topsis
from .matrix import Matrix
from .method import CLUTCH_PAPER, Method, Scored
from .numeric import divide, vertex_distance
from .parameters import Params
from .steps import Step, corners, step


def score(matrix: Matrix, params: Params) -> Scored:
    # A column with negative numbers is shifted to start at 0, or its lowest would lie far from (0, 0, 0).
    triangles = matrix.triangles - matrix.triangles[0].min(axis=-1, keepdims=True, initial=0)
    largest = triangles[2].max(axis=-1, keepdims=True)
    normalised = divide(triangles, largest)
    normalised = np.where(matrix.lower_is_riskier, 1 - normalised[::-1], normalised)
    weighted = normalised * matrix.weights
    far, near = vertex_distance(weighted, 1), vertex_distance(weighted, 0)
    values = {"largest": largest, "normalised": normalised, "weighted": weighted, "far": far, "near": near}
    return topsis.closeness(far.sum(axis=0), near.sum(axis=0), values)


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    return [
        step("Triangles", "Each rating as a triangle.", matrix.keys, corners(matrix.triangles[..., row])),
        step(
            "Normalise",
            "Each is divided by its column's largest upper corner, and taken from 1 where lower is riskier.",
            matrix.keys,
            {"Largest upper corner": scored["largest"][:, 0], **corners(scored["normalised"][..., row])},
        ),
        step("Weight", "Each is multiplied by its weight.", matrix.keys, corners(scored["weighted"][..., row])),
        step(
            "Distances",
            "The vertex distance on each factor; their sums are D* and D⁻.",
            matrix.keys,
            {"To (1, 1, 1)": scored["far"][:, row], "To (0, 0, 0)": scored["near"][:, row]},
        ),
        topsis.closeness_step(scored, row),
    ]


METHOD = Method(
    key="fuzzy_topsis",
    title="Fuzzy TOPSIS",
    rewards="Puts first what lies nearest the worst case and farthest from no risk, with ratings as fuzzy triangles.",
    source=f"Chen 2000, as applied in {CLUTCH_PAPER}",
    score_name="Closeness",
    weighted=True,
    score=score,
    report=topsis.report,
    explain=explain,
    seconds=lambda rows, distinct, factors: rows * factors * 1e-7,
)
