"""What both ELECTRE methods share: from "who outranks whom" to levels, details and a graph to draw.

Both work on the distinct rows with their multiplicities, of which whole ratings on 1–10 give at most 1,000.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import listing
from .matrix import Matrix
from .method import Report, Scored
from .numeric import Array, distinct_rows, snap
from .steps import Step, figures

LISTED_ROWS = 200
COMPARED_ROWS = 25
BLOCK = 15_000  # under 128 kB an array, above which each would be mapped afresh from the system


@dataclass(frozen=True, eq=False)
class Outranking:
    """`relation[a, b]` says that distinct row a outranks b; `index` gives each row's place among the distinct ones.

    Rows that outrank each other, directly or in a cycle, share a number in `groups`. Level 1 is the riskiest.
    """

    relation: Array
    index: Array
    groups: Array
    levels: Array

    @classmethod
    def of(cls, relation: Array, index: Array) -> "Outranking":
        return cls(relation, index, *peel(relation))

    def scored(self, values: dict[str, Any]) -> Scored:
        return Scored((self.levels.max() + 1.0 - self.levels)[self.index], {"outranking": self, **values})

    def of_row(self, row: int) -> tuple[Array, Array, Array]:
        """Masks of the other rows that this one outranks, is outranked by, and cannot be compared with."""
        others = np.arange(len(self.index)) != row
        over, under = self.relation[self.index[row], self.index], self.relation[self.index, self.index[row]]
        return over & others, under & others, ~over & ~under


def alike(columns: Array) -> tuple[Array, Array, Array]:
    """`distinct_rows`, with values inside the tolerance taken as equal."""
    return distinct_rows(np.array([snap(column) for column in columns]))


def blocks(count: int) -> Iterator[slice]:
    """Bands of a square matrix, each small enough to stay in the cache."""
    size = max(1, BLOCK // count)
    return (slice(start, start + size) for start in range(0, count, size))


def draw_by_draw(matrix: Matrix, score: Callable[[Array, Array], Scored]) -> Scored:
    """Applies `score(ratings, weights)`, with higher riskier on every factor, to a matrix or to each of its draws."""
    risk = matrix.signs * matrix.crisp
    if risk.ndim == 2:
        return score(risk, matrix.weights[:, 0])
    weights = np.broadcast_to(matrix.weights[..., 0], risk.shape[:2])
    return Scored(np.array([score(risk[:, draw], weights[:, draw]).scores for draw in range(risk.shape[1])]))


def peel(relation: Array) -> tuple[Array, Array]:
    """Each node's cycle and its level. Kosaraju's algorithm on bit sets, because the graph is dense."""
    below, above = _bit_sets(relation), _bit_sets(relation.T)
    count = len(relation)
    finished = [node for tree in _search(below, range(count)) for node in tree]
    groups, levels = np.empty(count, dtype=np.intp), np.empty(count, dtype=np.intp)
    on_level: list[int] = []
    # The second search meets each cycle after all that outrank it.
    for group, nodes in enumerate(_search(above, finished[::-1])):
        members = beaten_by = 0
        for node in nodes:
            members |= 1 << node
            beaten_by |= above[node]
        level = len(on_level)
        while level and not on_level[level - 1] & beaten_by:
            level -= 1
        if level == len(on_level):
            on_level.append(0)
        on_level[level] |= members
        for node in nodes:
            groups[node], levels[node] = group, level + 1
    return groups, levels


def _bit_sets(relation: Array) -> list[int]:
    packed = np.packbits(np.ascontiguousarray(relation), axis=1, bitorder="little")
    return [int.from_bytes(line.tobytes(), "little") for line in packed]


def _search(arcs: list[int], roots: range | list[int]) -> Iterator[list[int]]:
    """The depth-first trees from these roots, each in the order in which its nodes finish."""
    unseen = (1 << len(arcs)) - 1
    for root in roots:
        if not unseen >> root & 1:
            continue
        unseen ^= 1 << root
        path, tree = [root], []
        while path:
            if onward := arcs[path[-1]] & unseen:
                path.append(onward.bit_length() - 1)
                unseen ^= 1 << path[-1]
            else:
                tree.append(path.pop())
        yield tree


def report(matrix: Matrix, scored: Scored, details: dict[str, Any], summary: dict[str, Any]) -> Report:
    outranking: Outranking = scored["outranking"]
    details = {"level": outranking.levels[outranking.index], **details}
    if len(matrix) <= LISTED_ROWS:
        masks = [outranking.of_row(row) for row in range(len(matrix))]
        details["outranks"] = [matrix.codes(over) for over, _, _ in masks]
        details["incomparable"] = [matrix.codes(apart) for _, _, apart in masks]
    return Report(details, {"levels": int(outranking.levels.max()), **summary})


def neighbours(scored: Scored, row: int) -> Array:
    """The other rows nearest in level, riskiest first: as many as a table of comparisons can show."""
    others = np.delete(np.arange(len(scored.scores)), row)
    nearest = others[np.argsort(np.abs(scored.scores[others] - scored.scores[row]), kind="stable")[:COMPARED_ROWS]]
    return nearest[np.argsort(-scored.scores[nearest], kind="stable")]


def level_step(matrix: Matrix, scored: Scored, row: int) -> Step:
    outranking: Outranking = scored["outranking"]
    labels = ("Outranks", "Outranked by", "Incomparable with")
    lists = {
        label: listing(matrix.codes(mask), 12) or "None"
        for label, mask in zip(labels, outranking.of_row(row), strict=True)
    }
    return figures(
        "Level",
        "Rows that outrank each other are grouped; then the unbeaten groups are taken off, level by level.",
        {**lists, "Level": outranking.levels[outranking.index[row]], "Levels in all": outranking.levels.max()},
    )


def graph(matrix: Matrix, outranking: Outranking, most: int) -> dict[str, Any]:
    """The riskiest `most` groups; see `outranking_graph`."""
    group_of_row = outranking.groups[outranking.index]
    groups, first = np.unique(group_of_row, return_index=True)
    levels = outranking.levels[outranking.index[first]]
    shown = np.lexsort((first, levels))[:most]
    members = [outranking.groups == group for group in groups[shown]]
    beaten = [outranking.relation[mask].any(axis=0) for mask in members]
    arcs = np.array([[(over & mask).any() for mask in members] for over in beaten])
    np.fill_diagonal(arcs, False)
    reach = arcs.copy()
    for node in range(len(shown))[::-1]:
        reach[node] |= reach[arcs[node]].any(axis=0)
    nodes = [{"level": int(levels[i]), "codes": matrix.codes(group_of_row == groups[i])} for i in shown]
    return {
        "nodes": nodes,
        "edges": np.argwhere(arcs & ~(arcs @ reach)).tolist(),
        "incomparable": np.argwhere(np.triu(~arcs & ~arcs.T, 1)).tolist(),
        "levels": int(levels.max()),
        "rows_left_out": len(matrix) - int(np.isin(group_of_row, groups[shown]).sum()),
    }
