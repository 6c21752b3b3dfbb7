"""The rating in use: the agreed one, else the aggregate of the panel's opinions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import mamdani
from .errors import listing
from .numeric import Array, defuzzify, exceeds, plain
from .parameters import LABELS, Choice, Table, one_of
from .snapshot import Factor, Opinion, Panelist, Row, Snapshot, Triangle

PANEL = Choice(
    "panel",
    "Panel aggregation",
    "How the experts' opinions become one rating where none has been agreed.",
    choices={
        "mean": "Mean, by expert weight",
        "median": "Median",
        "max": "Riskiest opinion",
        "mamdani": "Mamdani fuzzy inference",
    },
    default="mean",
)
MAMDANI_LABELS = Table(
    "mamdani_labels",
    "Mamdani labels",
    "Each label on 1–10, stretched to a factor's scale. Low also covers all below its peak, and High all above.",
    rows=tuple(LABELS.values()),
    columns=("Start", "Peak", "End"),
    bounds=((0, 10),) * 3,
    check=mamdani.check_labels,
    default=mamdani.PAPER_LABELS,
    only_when=("panel", "mamdani"),
)


@dataclass(frozen=True, eq=False)
class Ratings:
    """`triangles` is (3, factors, rows) and `crisp` is (factors, rows); NaN marks a cell that nobody rated.

    `far_from_mean` marks the cells where Mamdani inference ended more than a step from the panel's mean.
    """

    snapshot: Snapshot
    triangles: Array
    crisp: Array
    far_from_mean: Array

    def by_row(self) -> list[dict[str, float]]:
        """Each row's crisp ratings by factor key, without those that it lacks."""
        keys = self.snapshot.keys
        return [
            {key: value for key, value in zip(keys, values, strict=True) if value is not None}
            for values in plain(self.crisp.T)
        ]

    def warnings(self, keys: Sequence[str]) -> list[str]:
        codes, factors = self.snapshot.codes, self.snapshot.keys
        cells = [f"{codes[row]} ({factors[j]})" for row, j in np.argwhere(self.far_from_mean.T) if factors[j] in keys]
        text = "Mamdani inference lies more than a step from the panel's mean for {}, and can understate a risk."
        return [text.format(listing(cells))] if cells else []


@dataclass(frozen=True, eq=False)
class Ballots:
    """One factor's opinions where nothing is agreed: `triangles` is (3, rows, seats) and `shares` is (rows, seats).

    A row's shares sum to 1. An empty seat has the share 0, as has an expert of weight 0 unless nobody else rated.
    """

    rows: Array
    triangles: Array
    shares: Array

    @classmethod
    def of(cls, snapshot: Snapshot, factor: int) -> "Ballots":
        given, start = snapshot.opinions, factor * len(snapshot)
        listed = np.arange(*np.searchsorted(given.cells, [start, start + len(snapshot)]))
        listed = listed[np.isnan(snapshot.agreed[1, factor, given.cells[listed] - start])]
        rows, first, owner = np.unique(given.cells[listed] - start, return_index=True, return_inverse=True)
        seat = np.arange(len(listed)) - first[owner]
        weights = snapshot.expert_weights[given.experts[listed]]
        weights = np.where(np.bincount(owner, weights)[owner] > 0, weights, 1.0)
        shares = np.zeros((len(rows), seat.max(initial=0) + 1))
        shares[owner, seat] = weights / np.bincount(owner, weights)[owner]
        triangles = np.zeros((3, *shares.shape))
        triangles[:, owner, seat] = given.triangles[:, listed]
        return cls(rows, triangles, shares)

    def range_of(self, opinions: Array) -> tuple[Array, Array]:
        voted = self.shares > 0
        return opinions.min(-1, where=voted, initial=np.inf), opinions.max(-1, where=voted, initial=-np.inf)

    def held_to_range(self, result: Array, opinions: Array) -> Array:
        return np.clip(result, *self.range_of(opinions))

    def mean(self) -> Array:
        # Holding it to the range makes the mean of equal opinions exact.
        return self.held_to_range((self.triangles * self.shares).sum(axis=-1), self.triangles)

    def quantile(self, share: float) -> Array:
        """The opinion at this share of the way from the lowest to the highest, or the mean of the two nearest."""
        voted = self.shares > 0
        crisp = np.where(voted, defuzzify(self.triangles), np.inf)
        order = np.lexsort((self.triangles[0], self.triangles[2], crisp))
        rows, place = np.arange(len(order)), (voted.sum(axis=1) - 1) * share
        below, above = (self.triangles[:, rows, order[rows, end(place).astype(int)]] for end in (np.floor, np.ceil))
        return (below + above) / 2

    def inferred(self, factor: Factor, labels: mamdani.Labels) -> Array:
        safest, riskiest = factor.steps[::-1] if factor.lower_is_riskier else factor.steps
        crisp, step = defuzzify(self.triangles), (riskiest - safest) / 9
        centroids = mamdani.infer(1 + (crisp - safest) / step, self.shares, labels)
        return self.held_to_range(safest + (centroids - 1) * step, crisp)


def ratings_in_use(snapshot: Snapshot, panel: str = "mean", mamdani_labels: mamdani.Labels | None = None) -> Ratings:
    one_of(panel, "panel", list(PANEL.choices))
    labels = mamdani_labels or mamdani.PAPER_LABELS
    key = f"{panel} {labels}"
    if key not in snapshot.aggregates:
        snapshot.aggregates[key] = _aggregated(snapshot, panel, labels)
    return Ratings(snapshot, *snapshot.aggregates[key])


def _aggregated(snapshot: Snapshot, panel: str, labels: mamdani.Labels) -> tuple[Array, Array, Array]:
    has_panel = len(snapshot.opinions.cells) > 0
    triangles = snapshot.agreed.copy() if has_panel else snapshot.agreed
    far_from_mean = np.zeros(triangles.shape[1:], dtype=bool)
    for j, factor in enumerate(snapshot.factors if has_panel else ()):
        ballots = Ballots.of(snapshot, j)
        if panel == "mean":
            combined = ballots.mean()
        elif panel == "median":
            combined = ballots.quantile(0.5)
        elif panel == "max":
            combined = ballots.quantile(0 if factor.lower_is_riskier else 1)
        else:
            combined = ballots.inferred(factor, labels)
            far_from_mean[j, ballots.rows] = exceeds(np.abs(combined - defuzzify(ballots.mean())), 1)
        triangles[:, j, ballots.rows] = combined
    return triangles, defuzzify(triangles), far_from_mean


def aggregate(
    triangles: Sequence[Triangle],
    weights: Sequence[float] | None = None,
    panel: str = "mean",
    factor: Factor | None = None,
) -> Triangle:
    """One cell's opinions (at least one) as one triangle. `factor` gives the scale and direction, else 1–10 rising."""
    factor = factor or Factor("S", "Severity")
    row = Row("", "", opinions={factor.key: [Opinion(i, triangle) for i, triangle in enumerate(triangles)]})
    experts = [Panelist("", weight) for weight in ([1.0] * len(triangles) if weights is None else weights)]
    return tuple(ratings_in_use(Snapshot.build([factor], [row], experts), panel).triangles[:, 0, 0].tolist())


def inference_seconds(snapshot: Snapshot) -> float:
    """A rough time for Mamdani inference over the whole snapshot."""
    seats = np.unique(snapshot.opinions.cells, return_counts=True)[1]
    return len(seats) * (1e-5 + 5e-8 * int(seats.max(initial=0)) ** 2)
