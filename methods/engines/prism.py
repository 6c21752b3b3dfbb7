"""PRISM, the partial risk map (Bognár and Hegedűs 2022, Equations 7–10)."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .errors import NotApplicable
from .matrix import Matrix
from .method import PRISM_PAPER, Method, Report, Scored
from .numeric import Array, reaches
from .parameters import Choice, Number, Params
from .snapshot import SOD, Snapshot
from .steps import Step, figures, step

Scales = tuple[tuple[int, int], ...]
AGGREGATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "additive": lambda a, b: a + b,
    "multiplicative": lambda a, b: a * b,
    "squares": lambda a, b: a * a + b * b,
}
MAPS = ("OS", "OD", "DS")
TEN_STEPS = ((1, 10),) * 3
MAX_STEPS = 100


def partial_risks(s: Any, o: Any, d: Any, aggregation: str = "multiplicative") -> Array:
    """The risks in the maps O–S, O–D and D–S, along a new first axis. The ratings broadcast against each other."""
    combine = AGGREGATIONS[aggregation]
    return np.stack(np.broadcast_arrays(combine(o, s), combine(o, d), combine(d, s)))


def prism_numbers(s: Any, o: Any, d: Any, aggregation: str = "multiplicative") -> Array:
    return partial_risks(s, o, d, aggregation).max(axis=0)


@lru_cache(maxsize=64)
def default_threshold(aggregation: str, scales: Scales = TEN_STEPS) -> int:
    """The 75th percentile over every combination of steps of S, O and D, for an aggregation or for `"rpn"`."""
    if any(high > MAX_STEPS for _, high in scales):
        raise NotApplicable(f"PRISM has default thresholds only for scales up to {MAX_STEPS}. Give both thresholds.")
    s, o, d = np.ix_(*(np.arange(low, high + 1, dtype=np.int32) for low, high in scales))
    grid = s * o * d if aggregation == "rpn" else prism_numbers(s, o, d, aggregation)
    return int(np.percentile(grid, 75, method="inverted_cdf"))


def _scales(snapshot: Snapshot) -> Scales:
    return tuple(factor.steps for factor in snapshot.factors[: len(SOD)])


def score(matrix: Matrix, params: Params) -> Scored:
    s, o, d = matrix.crisp
    partials = partial_risks(s, o, d, params["aggregation"])
    largest = partials.max(axis=0)
    drives = reaches(partials, largest)
    return Scored(largest, {"partials": partials, "drives": drives}, tiebreak=drives.sum(axis=0))


def _verdict(matrix: Matrix, params: Params, scored: Scored) -> tuple[Array, Array, Array]:
    """Each row's RPN, whether it reaches the threshold, and whether it is a hidden risk."""
    rpn, over = matrix.crisp.prod(axis=0), reaches(scored.scores, params["threshold"])
    return rpn, over, over & ~reaches(rpn, params["rpn_threshold"])


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    rpn, over, hidden = _verdict(matrix, params, scored)
    drivers = [[name for name, on in zip(MAPS, row, strict=True) if on] for row in scored["drives"].T.tolist()]
    partials = {name.lower(): risks for name, risks in zip(MAPS, scored["partials"], strict=True)}
    mixed = len(set(_scales(matrix.snapshot))) > 1
    return Report(
        details={**partials, "drivers": drivers, "rpn": rpn, "over_threshold": over, "hidden": hidden},
        summary={
            "threshold": params["threshold"],
            "rpn_threshold": params["rpn_threshold"],
            "over_threshold": int(over.sum()),
            "hidden": int(hidden.sum()),
        },
        warnings=["S, O and D have different scales, so the maps with the longer ones count more."] if mixed else [],
    )


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    rpn, over, hidden = _verdict(matrix, params, scored)
    how = AGGREGATION.choices[params["aggregation"]].lower()
    return [
        step(
            "Partial risks",
            f"Each pair of ratings gives a partial risk: their {how}.",
            ["–".join(name) for name in MAPS],
            {"Partial risk": scored["partials"][:, row], "The largest": scored["drives"][:, row]},
        ),
        figures(
            "PRISM number",
            "It is the largest partial risk; among equal numbers, the one reached in more maps goes first.",
            {"PRISM number": scored.scores[row], "Maps that reach it": scored["drives"][:, row].sum()},
        ),
        figures(
            "Threshold",
            "A hidden risk reaches the threshold while its RPN stays under the RPN threshold.",
            {
                "Threshold": params["threshold"],
                "Reached": over[row],
                "RPN": rpn[row],
                "RPN threshold": params["rpn_threshold"],
                "Hidden risk": hidden[row],
            },
        ),
    ]


AGGREGATION = Choice(
    "aggregation",
    "Aggregation",
    "How two ratings make a partial risk. The product favours two middling ratings, the squares one extreme rating.",
    choices={"additive": "Sum", "multiplicative": "Product", "squares": "Sum of squares"},
    default="multiplicative",
)
METHOD = Method(
    key="prism",
    title="PRISM",
    rewards="Puts first what is high on any two factors, so a low third rating cannot hide a risk.",
    source=PRISM_PAPER,
    score_name="PRISM number",
    own_parameters=(
        AGGREGATION,
        Number(
            "threshold",
            "Threshold",
            "A partial risk of this much or more calls for action. By default, the 75th percentile of the scale.",
            derive=lambda snapshot, params: default_threshold(params["aggregation"], _scales(snapshot)),
        ),
        Number(
            "rpn_threshold",
            "RPN threshold",
            "A risk over the threshold is hidden if its RPN stays under this. By default, the 75th percentile.",
            derive=lambda snapshot, params: default_threshold("rpn", _scales(snapshot)),
        ),
    ),
    needs=SOD,
    scale="checked",
    rowwise=True,
    score=score,
    report=report,
    explain=explain,
    ceiling=lambda matrix: 2 * max(factor.steps[1] for factor in matrix.factors) ** 2,
)
