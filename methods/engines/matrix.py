"""The decision matrix that a method scores."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .errors import NotApplicable, listing
from .numeric import Array, exceeds
from .snapshot import Factor, Snapshot


@dataclass(frozen=True, eq=False)
class Matrix:
    """The rated rows on the factors in use. `rows` holds their positions in the snapshot.

    `crisp` is (factors, rows), `triangles` is (3, factors, rows) and `weights` is (factors, 1). A simulation puts an
    axis of draws before the rows, so a method that reduces over axis 0 and axis -1 scores both alike.
    """

    snapshot: Snapshot
    factors: tuple[Factor, ...]
    rows: Array
    crisp: Array
    triangles: Array
    weights: Array

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def keys(self) -> list[str]:
        return [factor.key for factor in self.factors]

    def codes(self, chosen: Array) -> list[str]:
        """The codes of the rows that a mask or an array of positions picks."""
        return [self.snapshot.codes[row] for row in self.rows[chosen].tolist()]

    def per_factor(self, values: Sequence[float] | Array) -> Array:
        """One value for each factor, shaped to broadcast against `crisp`."""
        return np.reshape(values, (-1,) + (1,) * (self.crisp.ndim - 1))

    @property
    def lower_is_riskier(self) -> Array:
        return self.per_factor([factor.lower_is_riskier for factor in self.factors])

    @property
    def signs(self) -> Array:
        """Multiplying by these makes higher riskier on every factor."""
        return np.where(self.lower_is_riskier, -1.0, 1.0)

    def with_ratings(self, crisp: Array) -> "Matrix":
        return replace(self, crisp=crisp, triangles=np.broadcast_to(crisp, (3, *crisp.shape)))

    def leading(self, count: int) -> "Matrix":
        """The first factors alone. S, O and D always come first."""
        crisp, triangles, weights = self.crisp[:count], self.triangles[:, :count], self.weights[:count]
        return replace(self, factors=self.factors[:count], crisp=crisp, triangles=triangles, weights=weights)

    def on_scale(self, user: str) -> "Matrix":
        """The same with ratings from 0 to 1 counted as 1. Refuses, in the name of `user`, any that is off its scale."""
        crisp = np.where((self.crisp >= 0) & (self.crisp < 1), 1.0, self.crisp)
        low, high = (self.per_factor([factor.steps[end] for factor in self.factors]) for end in (0, 1))
        off = np.argwhere(exceeds(low, crisp) | exceeds(crisp, high))
        if len(off):
            factor, code = self.factors[off[0, 0]], self.codes(off[:1, -1])[0]
            raise NotApplicable(
                f"{user} needs ratings on the scale, but {factor.key} of {code} is {crisp[tuple(off[0])]:g}, "
                f"outside {factor.steps[0]} to {factor.steps[1]}."
            )
        return replace(self, crisp=np.clip(crisp, low, high))

    def dropped_warnings(self, varies: Array) -> list[str]:
        """For a method that divides by each factor's range: which factors play no part."""
        reasons = {"the same rating in every row": ~varies.ravel(), "a weight of 0": self.weights.ravel() == 0}
        return [
            f"Left out for having {reason}: {listing(np.array(self.keys)[dropped].tolist(), 20)}."
            for reason, dropped in reasons.items()
            if dropped.any()
        ]
