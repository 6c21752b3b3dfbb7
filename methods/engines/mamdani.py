"""Mamdani inference over a panel's opinions (Cardiel-Ortega and Baeza-Serrato 2024, section 3.3).

Everything here is on 1–10. A label is (start, peak, end). Low stays at 1 below its peak and High above its own, which
covers the ends of the scale, where the paper's labels all vanish.
"""

from collections.abc import Sequence

import numpy as np

from .errors import ParameterError
from .numeric import TOLERANCE, Array, divide

Labels = Sequence[Sequence[float]]
PAPER_LABELS = [[1, 3, 7], [1, 5, 8], [2, 7, 10]]
UNIVERSE = np.linspace(1, 10, 361)
BLOCK = 500_000


def check_labels(labels: Labels, field: str) -> None:
    low, medium, high = labels
    if not low[1] < medium[1] < high[1]:
        raise ParameterError(field, "The peaks must rise from Low through Medium to High.")
    # A gap always holds a corner, or the midpoint between two neighbouring corners.
    points = np.unique(labels)
    points = np.concatenate([points, (points[1:] + points[:-1]) / 2])
    uncovered = points[memberships(points, labels).max(axis=0) == 0]
    if len(uncovered):
        raise ParameterError(field, f"The labels must cover the scale, but none covers {uncovered.min():g}.")


def memberships(values: Array, labels: Labels) -> Array:
    """The degrees of Low, Medium and High, along a new first axis."""
    low, medium, high = labels
    return np.stack(
        [
            _edge(-values, -low[2], -low[1]),
            np.minimum(_edge(values, medium[0], medium[1]), _edge(-values, -medium[2], -medium[1])),
            _edge(values, high[0], high[1]),
        ]
    )


def _edge(values: Array, foot: float, peak: float) -> Array:
    """The S-shaped rise from 0 at `foot` to 1 at `peak`."""
    share = np.clip((values - foot) / (peak - foot), 0, 1) if peak > foot else (values >= peak) * 1.0
    return np.where(share < 0.5, 2 * share**2, 1 - 2 * (1 - share) ** 2)


def strengths(values: Array, shares: Array, labels: Labels) -> Array:
    """How strongly each label fires, (3, cells), for opinions and shares of weight of the shape (cells, experts).

    The 3ⁿ rules are not listed. At one membership level, the rules that fire have weighted means from that of every
    expert's lowest label at the level to that of the highest. Only an expert with over half the weight can make the
    mean leap over Medium, so the heaviest one's labels are tried one by one.
    """
    peaks = np.array([label[1] for label in labels], dtype=float)
    cuts = (peaks[:-1] + peaks[1:]) / 2 - TOLERANCE  # a tie goes to the riskier label
    cells, heaviest = np.arange(len(values)), shares.argmax(axis=1)
    degrees = np.where(shares > 0, memberships(values, labels), 1.0)
    levels = np.minimum(np.concatenate(list(degrees), axis=1), degrees.max(axis=0).min(axis=1, keepdims=True))
    low, medium, high = degrees[:, :, None, :] >= levels[:, :, None]
    others = shares.copy()
    others[cells, heaviest] = 0
    lowest = (np.where(low, peaks[0], np.where(medium, peaks[1], peaks[2])) * others[:, None]).sum(axis=-1)
    highest = (np.where(high, peaks[2], np.where(medium, peaks[1], peaks[0])) * others[:, None]).sum(axis=-1)
    fired = np.zeros((3, *levels.shape), dtype=bool)
    for peak, degree in zip(peaks, degrees[:, cells, heaviest], strict=True):
        own = peak * shares[cells, heaviest, None]
        first, last = np.searchsorted(cuts, lowest + own), np.searchsorted(cuts, highest + own)
        for label in range(3):
            fired[label] |= (degree[:, None] >= levels) & (first <= label) & (label <= last)
    return (fired * levels).max(axis=-1)


def infer(values: Array, shares: Array, labels: Labels) -> Array:
    """The centroid for each cell, before it is held to the opinions' range. If no rule fires, the weighted mean."""
    shapes = memberships(UNIVERSE, labels)[:, None, :]
    size = max(1, BLOCK // (3 * values.shape[1] ** 2 + len(UNIVERSE)))
    result = (values * shares).sum(axis=1)
    for start in range(0, len(values), size):
        block = slice(start, start + size)
        outline = np.minimum(shapes, strengths(values[block], shares[block], labels)[:, :, None]).max(axis=0)
        area = np.trapezoid(outline, axis=-1)
        result[block] = np.where(area > 0, divide(np.trapezoid(outline * UNIVERSE, axis=-1), area), result[block])
    return result
