"""A snapshot, a method and its parameters, checked and ready to be scored."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .errors import NotApplicable
from .matrix import Matrix
from .method import Method, Scored
from .panel import MAMDANI_LABELS, PANEL, Ratings, ratings_in_use
from .parameters import Params, clean_all
from .snapshot import SOD, Snapshot
from .weights import Weighting, weigh


@dataclass(frozen=True, eq=False)
class Problem:
    method: Method
    params: Params
    ratings: Ratings
    matrix: Matrix
    weighting: Weighting | None

    @classmethod
    def of(cls, snapshot: Snapshot, method: Method, given: Any) -> "Problem":
        params = clean_params(snapshot, method, given)
        with np.errstate(all="ignore"):
            ratings = ratings_in_use(snapshot, params["panel"], params.get("mamdani_labels"))
            matrix = rated_rows(ratings, method.uses_all_factors(params))
            _finite(2 * (matrix.crisp.max(initial=0) - matrix.crisp.min(initial=0)), method)  # room for any difference
            weighting = None
            if method.weighted and method.uses_all_factors(params):
                weighting = weigh(params["weights"], snapshot, matrix.crisp)
                matrix = replace(matrix, weights=_finite(weighting.values, method)[:, None])
            matrix = method.view(matrix, params)
            method.check_matrix(matrix, params)
        return cls(method, params, ratings, matrix, weighting)

    @property
    def methods(self) -> list[Method]:
        """The method, and those that it runs in turn."""
        return [self.method, *self.method.members(self.params)]

    def score(self) -> Scored:
        if not len(self.matrix):
            return Scored(np.empty(0))
        with np.errstate(all="ignore"):
            scored = self.method.score(self.matrix, self.params)
        _finite(scored.scores, self.method)
        return scored


def clean_params(snapshot: Snapshot, method: Method, given: Any) -> Params:
    method.check_factors(snapshot)
    # The panel goes first, because a default can depend on the ratings that it gives.
    declared = sorted(method.parameters, key=lambda parameter: parameter not in (PANEL, MAMDANI_LABELS))
    params = clean_all(declared, {} if given is None else given, snapshot)
    return {parameter.name: params[parameter.name] for parameter in method.parameters if parameter.name in params}


def rated_rows(ratings: Ratings, all_factors: bool) -> Matrix:
    """The rows that have a rating on every factor, or on S, O and D, under equal weights."""
    factors = ratings.snapshot.factors[: None if all_factors else len(SOD)]
    crisp, triangles = ratings.crisp[: len(factors)], ratings.triangles[:, : len(factors)]
    rows = np.flatnonzero(~np.isnan(crisp).any(axis=0))
    if len(rows) < crisp.shape[1]:
        crisp, triangles = crisp.take(rows, axis=-1), triangles.take(rows, axis=-1)
    return Matrix(ratings.snapshot, factors, rows, crisp, triangles, np.full((len(factors), 1), 1 / len(factors)))


def _finite(values: Any, method: Method) -> Any:
    if not np.isfinite(values).all():
        raise NotApplicable(f"{method.title} cannot be computed, because the numbers are too large or too small.")
    return values
