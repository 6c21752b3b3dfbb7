"""ELECTRE III, Roy's method, with indifference, preference and veto thresholds."""

from collections.abc import Callable

import numpy as np

from . import outranking
from .distillation import Distillation
from .errors import ParameterError
from .matrix import Matrix
from .method import CLUTCH_PAPER, Method, Report, Scored
from .numeric import TOLERANCE, Array, exceeds
from .parameters import FactorNumbers, Params
from .snapshot import Snapshot
from .steps import Step, step

Thresholds = list[tuple[float, float, float | None]]


def _thresholds(matrix: Matrix, params: Params) -> Thresholds:
    return [(params["q"][key], params["p"][key], params["v"][key]) for key in matrix.keys]


def check(matrix: Matrix, params: Params) -> None:
    for key, (q, p, v) in zip(matrix.keys, _thresholds(matrix, params), strict=True):
        if exceeds(q, p):
            raise ParameterError(f"p.{key}", f"Must be at least the indifference threshold q, which is {q:g}.")
        if v is not None and exceeds(p, v):
            raise ParameterError(f"v.{key}", f"Must be at least the preference threshold p, which is {p:g}, or empty.")


def _ramp(shortfall: Array, start: float, end: float) -> Array:
    """0 up to `start` and 1 from `end`."""
    if end - start <= TOLERANCE:
        return exceeds(shortfall, start) * 1.0
    return np.clip((shortfall - start) / (end - start), 0, 1)


def indices(rows: Array, others: Array, weights: Array, thresholds: Thresholds) -> tuple[Array, Array]:
    """The concordance and the credibility that each of `rows` is at least as risky as each of `others`."""
    shortfalls = others[:, None, :] - rows[:, :, None]
    concordance = np.ones(shortfalls.shape[1:])
    for shortfall, weight, (q, p, _) in zip(shortfalls, weights, thresholds, strict=True):
        concordance -= weight * _ramp(shortfall, q, p)
    credibility = np.maximum(concordance, 0, out=concordance).copy()
    for shortfall, (_, p, v) in zip(shortfalls, thresholds, strict=True):
        if v is not None:
            discordance = _ramp(shortfall, p, v)
            vetoes = discordance > concordance + TOLERANCE
            credibility[vetoes] *= (1 - discordance[vetoes]) / (1 - concordance[vetoes])
    return concordance, credibility


def score(matrix: Matrix, params: Params) -> Scored:
    thresholds = _thresholds(matrix, params)

    def rank(risk: Array, weights: Array) -> Scored:
        distinct, index, counts = outranking.alike(risk)
        credibility = np.empty((len(counts), len(counts)))
        for band in outranking.blocks(len(counts)):
            credibility[band] = indices(distinct[:, band], distinct, weights, thresholds)[1]
        return distil(credibility, index, counts)

    return outranking.draw_by_draw(matrix, rank)


def distil(credibility: Array, index: Array, counts: Array) -> Scored:
    """A row outranks another if neither distillation puts it lower."""
    distillation = Distillation(credibility, counts)
    down, up = distillation.classes(descending=True), distillation.classes(descending=False)
    relation = (down[:, None] <= down) & (up[:, None] <= up)
    return outranking.Outranking.of(relation, index).scored({"descending": down[index], "ascending": up[index]})


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    return outranking.report(matrix, scored, {name: scored[name] for name in ("descending", "ascending")}, {})


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    risk, weights, thresholds = matrix.signs * matrix.crisp, matrix.weights[:, 0], _thresholds(matrix, params)
    others = outranking.neighbours(scored, row)
    over = indices(risk[:, [row]], risk[:, others], weights, thresholds)
    under = indices(risk[:, others], risk[:, [row]], weights, thresholds)
    return [
        step(
            "Thresholds",
            "A shortfall up to q does not count, from p it counts in full, and at v it rules out outranking.",
            matrix.keys,
            {parameter.title: list(params[parameter.name].values()) for parameter in METHOD.own_parameters},
        ),
        step(
            "Against the rows nearest in rank",
            "Concordance is the weight behind “at least as risky”; credibility is what the vetoes leave of it.",
            ["Concordance", "Credibility", "Its concordance", "Its credibility"],
            zip(matrix.codes(others), np.column_stack([values.ravel() for values in (*over, *under)]), strict=True),
        ),
        step(
            "Distillations",
            "One order takes off the riskiest rows first, the other the safest; rows they swap are incomparable.",
            ["Class", "Classes in all"],
            {name.capitalize(): [scored[name][row], scored[name].max()] for name in ("descending", "ascending")},
        ),
        outranking.level_step(matrix, scored, row),
    ]


def _scaled(on_ten: float, only: str | None = None) -> Callable[[Snapshot, Params], dict[str, float | None]]:
    return lambda snapshot, params: {
        factor.key: on_ten * (factor.steps[1] - factor.steps[0]) / 9 if only in (None, factor.key) else None
        for factor in snapshot.factors
    }


METHOD = Method(
    key="electre3",
    title="ELECTRE III",
    rewards="Compares rows in pairs, ignores small differences, and lets a far higher severity veto the rest.",
    source=f"Roy’s method, as outlined in {CLUTCH_PAPER}",
    score_name="Levels from the bottom",
    own_parameters=(
        FactorNumbers("q", "Indifference (q)", "A difference up to this is none. 0.5 on 1–10.", derive=_scaled(0.5)),
        FactorNumbers("p", "Preference (p)", "A difference of this much is decisive. 2 on 1–10.", derive=_scaled(2)),
        FactorNumbers(
            "v",
            "Veto (v)",
            "A row this far below another cannot outrank it. Empty for no veto. 4 on 1–10, for severity only.",
            nullable=True,
            derive=_scaled(4, only="S"),
        ),
    ),
    weighted=True,
    max_distinct_rows=3_000,
    max_row_draws=500_000,
    score=score,
    report=report,
    explain=explain,
    check=check,
    seconds=lambda rows, distinct, factors: 6e-4 + rows * 1e-6 + distinct * 2e-4 + distinct**2 * 4e-7,
    ceiling=len,
)
