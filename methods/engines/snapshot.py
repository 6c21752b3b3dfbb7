"""The one input of every engine: a project's ratings as plain arrays, and the form in which a run stores them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .errors import MethodError, printable
from .numeric import Array, plain

FORMAT = 1
SOD = ("S", "O", "D")
Triangle = tuple[float, float, float]


@dataclass(frozen=True)
class Factor:
    key: str
    name: str
    lower_is_riskier: bool = False
    scale: tuple[int, int] = (1, 10)

    @property
    def steps(self) -> tuple[int, int]:
        """The lowest and highest whole step. A rating from 0 to 1 counts as 1, so no step lies below it."""
        return max(self.scale[0], 1), self.scale[1]


@dataclass(frozen=True)
class Opinion:
    """One expert's rating of one cell. `expert` is a position in the panel; `term` is empty for a number."""

    expert: int
    triangle: Triangle
    term: str = ""


@dataclass(frozen=True)
class Row:
    """A failure mode. `agreed` and `opinions` go by factor key; `counts` are its failures per period."""

    code: str
    name: str
    agreed: Mapping[str, Triangle] = field(default_factory=dict)
    opinions: Mapping[str, Sequence[Opinion]] = field(default_factory=dict)
    counts: Sequence[float] = ()
    id: int | None = None


@dataclass(frozen=True)
class Panelist:
    name: str
    weight: float = 1.0


@dataclass(frozen=True)
class Judgment:
    """How many times factor `a` outweighs factor `b`, for one expert."""

    expert: int
    a: str
    b: str
    triangle: Triangle


@dataclass(frozen=True, eq=False)
class Opinions:
    """Every opinion, sorted by cell and expert. A cell is `factor position × rows + row position`."""

    cells: Array
    experts: Array
    triangles: Array
    terms: Sequence[str]

    @classmethod
    def of(cls, cells: Sequence[int], experts: Sequence[int], triangles: Array, terms: Sequence[str]) -> "Opinions":
        cell_array, expert_array = np.array(cells, dtype=np.intp), np.array(experts, dtype=np.intp)
        order = np.lexsort((expert_array, cell_array))
        return cls(cell_array[order], expert_array[order], triangles[:, order], [terms[i] for i in order.tolist()])


NO_OPINIONS = Opinions.of([], [], np.empty((3, 0)), [])


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Make one with `build`. `agreed` has the shape (3, factors, rows), with NaN where nothing is agreed."""

    factors: tuple[Factor, ...]
    codes: Sequence[str]
    names: Sequence[str]
    ids: Sequence[int | None]
    agreed: Array
    opinions: Opinions = NO_OPINIONS
    counts: Mapping[int, Sequence[float]] = field(default_factory=dict)
    experts: tuple[Panelist, ...] = ()
    judgments: tuple[Judgment, ...] = ()

    @classmethod
    def build(
        cls,
        factors: Iterable[Factor],
        rows: Iterable[Row],
        experts: Iterable[Panelist] = (),
        judgments: Iterable[Judgment] = (),
    ) -> "Snapshot":
        """Ratings and judgments of a factor that is not listed are left out."""
        ordered, listed = in_factor_order(factors), list(rows)
        keys = [factor.key for factor in ordered]
        agreed = np.full((3, len(keys) * len(listed)), np.nan)
        cells = [(key, row) for key in keys for row in listed]
        settled = [cell for cell, (key, row) in enumerate(cells) if key in row.agreed]
        agreed[:, settled] = _checked([row.agreed[key] for key, row in cells if key in row.agreed])
        given = [opinion for key, row in cells for opinion in row.opinions.get(key, ())]
        snapshot = cls(
            factors=ordered,
            codes=[row.code for row in listed],
            names=[row.name for row in listed],
            ids=[row.id for row in listed],
            agreed=agreed.reshape(3, len(keys), len(listed)),
            opinions=Opinions.of(
                [cell for cell, (key, row) in enumerate(cells) for _ in row.opinions.get(key, ())],
                [opinion.expert for opinion in given],
                _checked([opinion.triangle for opinion in given]),
                [opinion.term for opinion in given],
            ),
            counts={position: tuple(row.counts) for position, row in enumerate(listed) if len(row.counts)},
            experts=tuple(experts),
            judgments=tuple(judgment for judgment in judgments if judgment.a in keys and judgment.b in keys),
        )
        snapshot._check()
        return snapshot

    def _check(self) -> None:
        named = {*np.unique(self.opinions.experts).tolist(), *(judgment.expert for judgment in self.judgments)}
        if not named <= set(range(len(self.experts))):
            raise MethodError("A rating or judgment comes from an expert who is not on the panel.")
        amounts = np.concatenate([self.expert_weights, *self.counts.values()])
        if not (np.isfinite(amounts) & (amounts >= 0)).all():
            raise MethodError("Experts' weights and failure counts must be numbers of 0 or more.")
        if (_checked([judgment.triangle for judgment in self.judgments]) <= 0).any():
            raise MethodError("A pairwise judgment must be above 0.")

    def __len__(self) -> int:
        return self.agreed.shape[-1]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(factor.key for factor in self.factors)

    @cached_property
    def expert_weights(self) -> Array:
        return np.array([expert.weight for expert in self.experts], dtype=float)

    @cached_property
    def mean_counts(self) -> Array:
        """Each row's mean failures per period, or NaN without a history."""
        means = np.full(len(self), np.nan)
        means[list(self.counts)] = [sum(counts) / len(counts) for counts in self.counts.values()]
        return means

    @cached_property
    def aggregates(self) -> dict[str, Any]:
        """Where `ratings_in_use` keeps its arrays, so that several methods share one aggregation."""
        return {}

    def opinions_on(self, row: int, factor: int) -> list[Opinion]:
        cell, given = factor * len(self) + row, self.opinions
        return [
            Opinion(int(given.experts[i]), tuple(given.triangles[:, i].tolist()), given.terms[i])
            for i in range(*np.searchsorted(given.cells, [cell, cell + 1]))
        ]

    def to_json(self) -> dict[str, Any]:
        """Whatever has an order is a list, because PostgreSQL reorders an object's keys."""
        return {
            "format": FORMAT,
            "factors": [
                {"key": f.key, "name": f.name, "lower_is_riskier": f.lower_is_riskier, "scale": plain(f.scale)}
                for f in self.factors
            ],
            "codes": list(self.codes),
            "names": list(self.names),
            "ids": list(self.ids),
            "agreed": [_packed(self.agreed[:, j]) for j in range(len(self.factors))],
            "counts": [[row, plain(counts)] for row, counts in sorted(self.counts.items())],
            "experts": [{"name": expert.name, "weight": plain(expert.weight)} for expert in self.experts],
            "opinions": {
                "cells": self.opinions.cells.tolist(),
                "experts": self.opinions.experts.tolist(),
                "values": _packed(self.opinions.triangles),
                "terms": list(self.opinions.terms),
            },
            "judgments": sorted([j.expert, j.a, j.b, plain(j.triangle)] for j in self.judgments),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Snapshot":
        if data.get("format") != FORMAT:
            raise MethodError("These ratings were stored in a format that this version cannot read.")
        factors = tuple(Factor(**{**factor, "scale": tuple(factor["scale"])}) for factor in data["factors"])
        agreed = _unpacked([value for column in data["agreed"] for value in column])
        given = data["opinions"]
        return cls(
            factors=factors,
            codes=data["codes"],
            names=data["names"],
            ids=data["ids"],
            agreed=agreed.reshape(3, len(factors), len(data["codes"])),
            opinions=Opinions.of(given["cells"], given["experts"], _unpacked(given["values"]), given["terms"]),
            counts={row: tuple(counts) for row, counts in data["counts"]},
            experts=tuple(Panelist(**expert) for expert in data["experts"]),
            judgments=tuple(Judgment(expert, a, b, tuple(value)) for expert, a, b, value in data["judgments"]),
        )


def in_factor_order(factors: Iterable[Factor]) -> tuple[Factor, ...]:
    """S, O and D first, then the others as given."""
    ordered = tuple(sorted(factors, key=lambda factor: SOD.index(factor.key) if factor.key in SOD else len(SOD)))
    keys = [factor.key for factor in ordered]
    for factor in ordered:
        if keys.count(factor.key) > 1:
            raise MethodError(f"The factor {printable(factor.key)} is there twice.")
        if factor.steps[0] >= factor.steps[1]:
            raise MethodError(f"The scale of {printable(factor.key)} needs at least two steps, from 1 upwards.")
    return ordered


def _checked(triangles: Sequence[Triangle]) -> Array:
    array = np.array(triangles, dtype=float).reshape(len(triangles), 3).T
    if not np.isfinite(array).all() or (np.diff(array, axis=0) < 0).any():
        raise MethodError("A triangle must be three finite numbers in rising order.")
    return array


def _packed(triangles: Array) -> list[Any]:
    """A number where the triangle is one, its three corners where it is not, None where there is none."""
    values = plain(triangles[1])
    fuzzy = np.flatnonzero(triangles[0] < triangles[2])
    for position, corners in zip(fuzzy.tolist(), plain(triangles[:, fuzzy].T), strict=True):
        values[position] = corners
    return values


def _unpacked(values: Sequence[Any]) -> Array:
    corners = [value if isinstance(value, list) else (value, value, value) for value in values]
    return np.array(corners, dtype=float).reshape(len(values), 3).T.copy()
