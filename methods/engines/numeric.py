"""Comparing, ranking and dividing, under the one tolerance that every method uses. Rows run along the last axis."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
TOLERANCE = 1e-9


def exceeds(a: Any, b: Any) -> Array:
    """Whether `a` is above `b` by more than the tolerance, which is relative above 1."""
    return a - b > TOLERANCE * np.maximum(1.0, np.maximum(np.abs(a), np.abs(b)))


def reaches(a: Any, b: Any) -> Array:
    return ~exceeds(b, a)


def divide(top: Any, bottom: Any, fallback: float = 0.0) -> Array:
    """`top / bottom`, or `fallback` where `bottom` is 0."""
    zero = bottom == 0
    return np.where(zero, fallback, top / np.where(zero, 1.0, bottom)) if np.any(zero) else top / bottom


def total(values: Array) -> Array:
    """The sum over rows, to the last bit the same in any row order.

    Each value is split into a coarse and a fine part, on grids where no sum of them needs rounding.
    """
    room = values.shape[-1].bit_length() + 1
    _, exponent = np.frexp(np.abs(values).max(axis=-1, keepdims=True, initial=0))
    coarse = _on_grid(values, exponent + room)
    fine = _on_grid(values - coarse, exponent + 2 * room - np.finfo(float).nmant)
    return coarse.sum(axis=-1, keepdims=True) + fine.sum(axis=-1, keepdims=True)


def _on_grid(values: Array, exponent: Array) -> Array:
    """Rounded to the precision that floating point has at 2 to that power."""
    anchor = np.ldexp(1.0, exponent)
    rounded = values + anchor
    rounded -= anchor
    return rounded


def extremes(values: Array) -> tuple[Array, Array]:
    return values.min(axis=-1, keepdims=True), values.max(axis=-1, keepdims=True)


def min_max(values: Array) -> Array:
    """0 for the lowest row and 1 for the highest; 0 throughout where the rows do not differ."""
    low, high = extremes(values)
    scaled = values - low
    scaled /= np.where(exceeds(high, low), high - low, np.inf)
    return scaled


def unit_length(values: Array) -> Array:
    """Vector normalisation: each value over the root of the rows' sum of squares."""
    scaled = divide(values, np.abs(values).max(axis=-1, keepdims=True))  # so that no square overflows
    return divide(scaled, np.sqrt(total(scaled * scaled)))


def round_half_up(values: Any) -> Array:
    return np.floor(values + (0.5 + TOLERANCE))


def defuzzify(triangles: Array) -> Array:
    """(l + m + u) / 3 along the first axis. A plain number comes back exactly."""
    low, middle, high = triangles
    if triangles.strides[0] == 0:  # numbers broadcast to three corners
        return middle
    return middle + ((low - middle) + (high - middle)) / 3


def vertex_distance(triangles: Array, point: float) -> Array:
    """The root mean square of the three corners' distances from a point."""
    return np.sqrt(((triangles - point) ** 2).mean(axis=0))


def competition_ranks(risk: Array, tiebreak: Array | None = None) -> Array:
    """Ranks 1, 2, 2, 4 from the highest risk down. Among ties, the higher whole `tiebreak` (0 or more) goes first."""
    order = np.argsort(risk, axis=-1)[..., ::-1]
    order = order + _row_starts(risk)
    ordered = risk.take(order)
    places = np.ones(risk.shape, dtype=np.int64)
    places[..., 1:] += exceeds(ordered[..., :-1], ordered[..., 1:]) * np.arange(1, risk.shape[-1])
    ranks = np.empty_like(places)
    ranks.reshape(-1)[order] = np.maximum.accumulate(places, axis=-1, out=places)
    if tiebreak is None:
        return ranks
    return competition_ranks(tiebreak / (tiebreak.max(initial=0) + 1.0) - ranks)


def _row_starts(values: Array) -> Array:
    """Where each draw's rows begin in the flattened array."""
    return np.arange(0, values.size, max(values.shape[-1], 1)).reshape(*values.shape[:-1], -1)


def mid_ranks(ranks: Array) -> Array:
    """Competition ranks 1, 2, 2, 4 as 1, 2.5, 2.5, 4."""
    slots = ranks + _row_starts(ranks)
    return ranks + (np.bincount(slots.ravel())[slots] - 1) / 2


def snap(values: Array) -> Array:
    """One column, with values that lie within the tolerance of each other made equal."""
    return np.sort(values)[len(values) - competition_ranks(values)]


def distinct_rows(columns: Array) -> tuple[Array, Array, Array]:
    """The distinct rows of (factors, rows), where each row is among them, and how many rows each stands for."""
    order = np.lexsort(columns)
    ordered = columns[:, order]
    first = np.concatenate([[True], (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)])[: len(order)]
    index = np.empty(len(order), dtype=np.intp)
    index[order] = np.cumsum(first) - 1
    return ordered[:, first], index, np.bincount(index)


def plain(values: Any) -> Any:
    """Nested lists for JSON: whole numbers as integers, and None for NaN."""
    if isinstance(values, float):
        if math.isnan(values):
            return None
        return int(values) if values.is_integer() and abs(values) < 2**53 else float(values)
    array = np.asarray(values)
    if array.dtype.kind != "f":
        return array.tolist()
    whole = (array == np.floor(array)) & (np.abs(array) < 2**53)
    mixed = array.astype(object)
    mixed[whole] = array[whole].astype(np.int64)
    mixed[np.isnan(array)] = None
    return mixed.tolist()
