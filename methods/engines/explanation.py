"""Why a row has its rank: the ratings, the weights, the method's own steps, and the outcome."""

from typing import Any

import numpy as np

from .errors import NotApplicable, ParameterError, listing, printable
from .panel import PANEL
from .result import Result
from .running import run
from .snapshot import Opinion, Snapshot
from .steps import Step, figures, step


def explain(snapshot: Snapshot, method: str, params: Any, code: str, show_experts: bool = True) -> list[Step]:
    """The steps for the row with this code, in the order of the method's paper.

    Without `show_experts`, they hold the panel's aggregate but nobody's own rating.
    """
    if code not in snapshot.codes:
        raise ParameterError("code", f"No failure mode has the code {printable(code)}.")
    result, position = run(snapshot, method, params), snapshot.codes.index(code)
    problem = result.problem
    if position not in result.rated:
        lacking = [key for j, key in enumerate(problem.matrix.keys) if np.isnan(problem.ratings.crisp[j, position])]
        raise NotApplicable(f"{code} has no rank, because it lacks a rating for {listing(lacking)}.")
    row = int(np.searchsorted(result.rated, position))
    return [
        _ratings(result, position, row, show_experts),
        *(problem.weighting.steps if problem.weighting else []),
        *problem.method.explain(problem.matrix, problem.params, result.scored, row),
        _outcome(result, row),
    ]


def _ratings(result: Result, position: int, row: int, show_experts: bool) -> Step:
    matrix = result.problem.matrix
    snapshot, count = matrix.snapshot, len(matrix.factors)
    by_expert: dict[int, list[Any]] = {}
    for j in range(count):
        for opinion in snapshot.opinions_on(position, j):
            by_expert.setdefault(opinion.expert, [None] * count)[j] = _as_given(opinion)
    lines: list[tuple[str, Any]] = [
        (f"{snapshot.experts[i].name} (weight {snapshot.experts[i].weight:g})", values)
        for i, values in sorted(by_expert.items())
        if show_experts
    ]
    text = "The ratings that the team has agreed."
    if by_expert:
        panel = PANEL.choices[result.params["panel"]]
        text = f"An agreed rating is used where there is one, and otherwise the panel's: {panel}."
        lines.append(("Taken from", np.where(np.isnan(snapshot.agreed[1, :count, position]), "Panel", "Agreed")))
    in_use = result.problem.ratings.crisp[:count, position]
    lines.append(("Rating in use", in_use))
    if (in_use != matrix.crisp[:, row]).any():
        lines.append(("Counted as", matrix.crisp[:, row]))
    return step("Ratings", text, matrix.keys, lines)


def _as_given(opinion: Opinion) -> float | str:
    low, middle, high = opinion.triangle
    return middle if low == high and not opinion.term else f"{opinion.term} ({low:g}, {middle:g}, {high:g})".strip()


def _outcome(result: Result, row: int) -> Step:
    method, ranks = result.problem.method, result.rated_ranks
    values = {
        method.score_name: result.scored.scores[row],
        "Failure modes ranked above": ranks[row] - 1,
        "Tied with": np.count_nonzero(ranks == ranks[row]) - 1,
        f"Rank among {len(ranks):,}": ranks[row],
    }
    direction = "higher" if method.higher_is_riskier else "lower"
    return figures("Rank", f"A {direction} score is riskier, and rank 1 is the riskiest.", values)
