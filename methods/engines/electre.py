"""ELECTRE as Aghazadeh Ardebili et al. 2026 compute it (Equations 15–25): mean thresholds and no veto."""

from collections.abc import Iterator

import numpy as np

from . import outranking
from .matrix import Matrix
from .method import CLUTCH_PAPER, Method, Report, Scored
from .numeric import TOLERANCE, Array, unit_length
from .parameters import Boolean, Params
from .steps import Step, figures, step

# With more distinct rows than this, the indices are computed twice rather than kept.
KEPT_ROWS = 1_500


def indices(rows: Array, others: Array, weights: Array) -> tuple[Array, Array]:
    """The concordance and discordance of each of `rows` over each of `others`, both (factors, rows)."""
    shape = (rows.shape[1], others.shape[1])
    concordance, behind, ahead = np.zeros(shape), np.zeros(shape), np.full(shape, np.finfo(float).tiny)
    for own, other, weight in zip(rows, others, weights, strict=True):
        shortfall = other - own[:, None]
        concordance += (shortfall <= 0) * weight
        np.maximum(behind, shortfall, out=behind)
        np.maximum(ahead, np.abs(shortfall, out=shortfall), out=ahead)
    return concordance, np.divide(behind, ahead, out=behind)


def score(matrix: Matrix, params: Params) -> Scored:
    def rank(risk: Array, weights: Array) -> Scored:
        return _rank((unit_length(risk) if params["normalize"] else risk) * weights[:, None], weights)

    return outranking.draw_by_draw(matrix, rank)


def _rank(weighted: Array, weights: Array) -> Scored:
    distinct, index, counts = outranking.alike(weighted)
    rows, size, repeats = len(index), len(counts), counts.astype(float)

    def bands() -> Iterator[tuple[slice, Array, Array]]:
        return ((band, *indices(distinct[:, band], distinct, weights)) for band in outranking.blocks(size))

    kept = list(bands()) if size <= KEPT_ROWS else None
    sums = np.array([-rows, 0.0])  # takes off each row's concordance with itself
    for band, *pair in kept or bands():
        sums += [np.einsum("ij,j->i", values, repeats) @ repeats[band] for values in pair]
    needed, allowed = (sums / (rows * (rows - 1))).tolist() if rows > 1 else (1.0, 0.0)
    relation = np.empty((size, size), dtype=bool)
    for band, concordance, discordance in kept or bands():
        relation[band] = (concordance >= needed - TOLERANCE) & (discordance <= allowed + TOLERANCE)
    thresholds = {"concordance_threshold": needed, "discordance_threshold": allowed}
    return outranking.Outranking.of(relation, index).scored({"weighted": distinct[:, index], "thresholds": thresholds})


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    return outranking.report(matrix, scored, {}, scored["thresholds"])


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    weighted, others = scored["weighted"], outranking.neighbours(scored, row)
    over = indices(weighted[:, [row]], weighted[:, others], matrix.weights[:, 0])
    under = indices(weighted[:, others], weighted[:, [row]], matrix.weights[:, 0])
    outranks, outranked, _ = scored["outranking"].of_row(row)
    table = zip(
        over[0][0], over[1][0], outranks[others], under[0][:, 0], under[1][:, 0], outranked[others], strict=True
    )
    return [
        step(
            "Weighted ratings",
            f"Each rating is {'normalised and ' if params['normalize'] else ''}multiplied by its factor's weight.",
            matrix.keys,
            {"Weighted": weighted[:, row] * matrix.signs[:, 0]},
        ),
        figures(
            "Thresholds",
            "One row outranks another if its concordance reaches the mean of all pairs and its discordance is no more.",
            {name.replace("_", " ").capitalize(): value for name, value in scored["thresholds"].items()},
        ),
        step(
            "Against the rows nearest in rank",
            "Concordance is the weight of the factors on which a row is at least as risky; "
            "discordance is its largest shortfall over the largest difference.",
            ["Concordance", "Discordance", "Outranks it", "Its concordance", "Its discordance", "Outranked by it"],
            zip(matrix.codes(others), table, strict=True),
        ),
        outranking.level_step(matrix, scored, row),
    ]


METHOD = Method(
    key="electre",
    title="ELECTRE",
    rewards="Compares rows in pairs, and puts first what is riskier on most of the weight and far behind on none.",
    source=CLUTCH_PAPER,
    score_name="Levels from the bottom",
    own_parameters=(
        Boolean(
            "normalize",
            "Normalise first",
            "Divide each factor by its vector length, as the paper's equations do and its tables do not.",
            default=False,
        ),
    ),
    weighted=True,
    max_distinct_rows=10_000,
    max_row_draws=5_000_000,
    score=score,
    report=report,
    explain=explain,
    seconds=lambda rows, distinct, factors: 3e-4 + rows * 1e-6 + distinct * 8e-6 + distinct**2 * factors * 8e-9,
    ceiling=len,
)
