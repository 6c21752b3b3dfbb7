"""Running a method on a snapshot, and what can be told before running it."""

from collections.abc import Mapping
from typing import Any

from .errors import NotApplicable
from .method import Method
from .numeric import distinct_rows
from .panel import inference_seconds
from .parameters import Params, one_of
from .problem import Problem
from .registry import METHODS
from .result import Result
from .snapshot import Snapshot

HEAVY_SECONDS = 1.0


def method_named(key: Any) -> Method:
    return METHODS[one_of(key, "method", list(METHODS))]


def run(snapshot: Snapshot, method: str, params: Any = None) -> Result:
    """Rank the snapshot's rows. Raises `ParameterError` or `NotApplicable`."""
    return Result.of(Problem.of(snapshot, method_named(method), params))


def validate(snapshot: Snapshot, method: str, params: Any = None) -> Params:
    """The parameters with their defaults filled in. Refuses whatever `run` would, without ranking."""
    return Problem.of(snapshot, method_named(method), params).params


def why_not(snapshot: Snapshot, method: str, params: Any = None) -> str | None:
    """Why the method does not apply to these ratings, or None if it does."""
    try:
        validate(snapshot, method, params)
    except NotApplicable as reason:
        return str(reason)
    return None


def is_heavy(snapshot: Snapshot, method: str, params: Any = None) -> bool:
    """Whether the run is likely to take over a second, and so belongs in a background job."""
    panel = inference_seconds(snapshot) if isinstance(params, Mapping) and params.get("panel") == "mamdani" else 0
    if panel > HEAVY_SECONDS:
        return True
    problem = Problem.of(snapshot, method_named(method), params)
    return panel + scoring_seconds(problem, len(distinct_rows(problem.matrix.crisp)[2])) > HEAVY_SECONDS


def scoring_seconds(problem: Problem, distinct: int) -> float:
    rows, factors = len(problem.matrix), len(problem.matrix.factors)
    return sum(method.seconds(rows, distinct, factors) for method in problem.methods)
