"""Weights from pairwise judgments, by Buckley's geometric mean (Aghazadeh Ardebili et al. 2026, Equations 6–11)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from .errors import NotApplicable, ParameterError, listing
from .numeric import Array, defuzzify
from .parameters import Parameter, Params, array_schema, fields, items, object_schema, one_of, rising
from .snapshot import Judgment, Snapshot

ACCEPTABLE_RATIO = 0.1
# Saaty's random index for 3 to 15 factors.
RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)


@dataclass(frozen=True, kw_only=True)
class Judgments(Parameter):
    """`[{a, b, value: [l, m, u]}]`, one for each pair of factors, or null for the panel's."""

    kind = "judgments"
    minimum: float = 0.001
    maximum: float = 1000

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> list[dict[str, Any]] | None:
        if value is None:
            return None
        keys = snapshot.keys
        cleaned: dict[frozenset[str], dict[str, Any]] = {}
        for position, entry in enumerate(items(value, field, 0, len(keys) ** 2)):
            path = f"{field}.{position}"
            given = fields(entry, path, ("a", "b", "value"))
            a, b = (one_of(given.get(side), f"{path}.{side}", keys) for side in "ab")
            if a == b or frozenset((a, b)) in cleaned:
                raise ParameterError(path, "Compare two different factors, and each pair only once.")
            triangle = rising(given.get("value"), f"{path}.value", 3, self.minimum, self.maximum)
            cleaned[frozenset((a, b))] = {"a": a, "b": b, "value": triangle}
        missing = [f"{a}–{b}" for a, b in combinations(keys, 2) if frozenset((a, b)) not in cleaned]
        if cleaned and missing:
            raise ParameterError(field, f"Compare every pair of factors. Missing: {listing(missing)}.")
        return list(cleaned.values()) or None

    def constraints(self) -> dict[str, Any]:
        triangle = array_schema({"type": "number", "minimum": self.minimum, "maximum": self.maximum}, 3)
        entry = object_schema({"a": {"type": "string"}, "b": {"type": "string"}, "value": triangle})
        return {"type": ["array", "null"], "items": entry | {"required": ["a", "b", "value"]}}


@dataclass(frozen=True)
class Inconsistency:
    """`a` was judged to outweigh `b` `given` times, while the other judgments imply `suggested`."""

    a: str
    b: str
    given: float
    suggested: float


@dataclass(frozen=True)
class Consistency:
    """`worst` is None where the judgments agree fully. With three factors, changing any one of them would do."""

    ratio: float
    worst: Inconsistency | None
    weights: dict[str, float]

    @property
    def acceptable(self) -> bool:
        return self.ratio <= ACCEPTABLE_RATIO


def comparison_matrix(
    keys: Sequence[str], judgments: Iterable[Judgment], expert_weights: Sequence[float] | None = None
) -> Array:
    """(3, factors, factors): for each pair, the weighted mean of the experts who judged it."""
    by_pair: dict[frozenset[str], list[Judgment]] = {}
    for judgment in judgments:
        by_pair.setdefault(frozenset((judgment.a, judgment.b)), []).append(judgment)
    missing = [f"{a}–{b}" for a, b in combinations(keys, 2) if frozenset((a, b)) not in by_pair]
    if missing:
        raise NotApplicable(f"Fuzzy AHP needs a judgment of each pair of factors. Not compared: {listing(missing)}.")
    matrix = np.ones((3, len(keys), len(keys)))
    for i, j in combinations(range(len(keys)), 2):
        given = by_pair[frozenset((keys[i], keys[j]))]
        # A mean depends on which way round the pair is put: keep the experts' way if they share one.
        a, b = (j, i) if all(judgment.a == keys[j] for judgment in given) else (i, j)
        triangles = [one.triangle if one.a == keys[a] else 1 / np.flip(one.triangle) for one in given]
        weights = [1.0 if expert_weights is None else expert_weights[one.expert] for one in given]
        matrix[:, a, b] = np.average(np.array(triangles), axis=0, weights=weights if any(weights) else None)
        matrix[:, b, a] = 1 / matrix[::-1, a, b]
    return matrix


def buckley(matrix: Array) -> tuple[Array, Array, Array]:
    """The rows' geometric means and the fuzzy weights, each (3, factors), and the crisp weights."""
    means = np.exp(np.log(matrix).mean(axis=-1))
    fuzzy = means / means.sum(axis=1, keepdims=True)[::-1]
    crisp = defuzzify(fuzzy)
    return means, fuzzy, crisp / crisp.sum()


def consistency(keys: Sequence[str], judgments: Iterable[Judgment]) -> Consistency:
    """How well one expert's judgments fit together. Raises `NotApplicable` until every pair is judged."""
    return assess(keys, comparison_matrix(keys, judgments))


def assess(keys: Sequence[str], matrix: Array) -> Consistency:
    """Saaty's consistency ratio of the triangles' middle values."""
    size, logs = len(keys), np.log(matrix[1])
    weights = dict(zip(keys, buckley(matrix)[2].tolist(), strict=True))
    excess = float(np.linalg.eigvals(matrix[1]).real.max()) - size
    if size < 3 or excess < 1e-9:
        return Consistency(0.0, None, weights)
    ratio = excess / (size - 1) / RANDOM_INDEX[min(size, 15) - 3]
    # The geometric mean of what each third factor implies for a pair.
    implied = (logs.sum(axis=1)[:, None] + logs.sum(axis=0) - 2 * logs) / (size - 2)
    i, j = max(
        combinations(range(size), 2),
        key=lambda pair: (round(abs(logs[pair] - implied[pair]), 9), -abs(implied[pair])),
    )
    suggested = float(np.clip(np.exp(implied[i, j]), 1 / 9, 9))
    return Consistency(ratio, Inconsistency(keys[i], keys[j], float(matrix[1, i, j]), suggested), weights)
