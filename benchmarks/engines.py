"""The engines beside peer libraries and plain NumPy. `make bench` installs the peers."""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from benchmarks.ratios import Ratio, Work, best_times, peak_megabytes, report
from methods.engines import METHODS, Factor, Row, Snapshot, rank, run, simulate

KEYS = ["S", "O", "D"]
WEIGHTS = np.array([11, 5, 2]) / 18
RISING = ["max"] * 3
QUIET = {"graph": False, "verbose": False}
TERMS = [(0, 0, 1), (0, 1, 3), (1, 3, 5), (3, 5, 7), (5, 7, 9), (7, 9, 10), (9, 10, 10)]


def worksheet(rows: int) -> pd.DataFrame:
    """Invented whole ratings, uniform on 1–10."""
    return pd.DataFrame(np.random.default_rng(1).integers(1, 11, (rows, 3)).astype(float), columns=KEYS)


def snapshot_of(triangles: list[list[Any]]) -> Snapshot:
    rows = [Row(f"FM{i}", "", dict(zip(KEYS, row, strict=True))) for i, row in enumerate(triangles, 1)]
    return Snapshot.build([Factor(key, key) for key in KEYS], rows)


def faster(title: str, peer: Work, ours: Work, at_least: float, repeats: int) -> Ratio:
    theirs, own = best_times(peer, ours, repeats=repeats)
    return Ratio(title, theirs, own, at_least=at_least)


def crisp_methods() -> Iterator[Ratio]:
    from pyDecision import algorithm as peer

    table = worksheet(10_000)
    ratings = np.ascontiguousarray(table)
    peers: dict[str, Work] = {
        "topsis": lambda: rankdata(-peer.topsis_method(ratings, WEIGHTS, RISING, **QUIET), "min"),
        "vikor": lambda: peer.vikor_method(ratings, WEIGHTS, RISING, **QUIET),
        "cocoso": lambda: rankdata(-peer.cocoso_method(ratings, RISING, WEIGHTS, **QUIET), "min"),
    }
    for key, work in peers.items():
        yield faster(f"{key}, 10,000 rows: pyDecision / ours", work, partial(rank, table, key), 1, repeats=200)


def fuzzy_methods() -> Iterator[Ratio]:
    from pyDecision import algorithm as peer

    triangles = [[TERMS[i] for i in row] for row in np.random.default_rng(1).integers(0, 7, (10_000, 3))]
    snapshot, weights = snapshot_of(triangles), [[(w, w, w) for w in WEIGHTS.tolist()]]

    def ours(key: str) -> None:
        snapshot.aggregates.clear()
        run(snapshot, key)

    peers: dict[str, tuple[Work, float]] = {
        "fuzzy_topsis": (lambda: rankdata(-peer.fuzzy_topsis_method(triangles, weights, RISING, **QUIET), "min"), 20),
        "fuzzy_vikor": (lambda: peer.fuzzy_vikor_method(triangles, weights, RISING, **QUIET), 4),
    }
    for key, (work, target) in peers.items():
        yield faster(f"{key}, 10,000 rows: pyDecision / ours", work, partial(ours, key), target, repeats=7)


def outranking_methods() -> Iterator[Ratio]:
    from pyDecision.algorithm import electre_iii
    from skcriteria import mkdm
    from skcriteria.agg.electre import ELECTRE1

    large, small = worksheet(5_000), worksheet(200)
    matrix = mkdm(large.to_numpy(), [max] * 3, weights=WEIGHTS)
    title = "electre, 5,000 rows: scikit-criteria / ours"
    yield faster(title, lambda: ELECTRE1().evaluate(matrix), partial(rank, large, "electre"), 20, repeats=3)
    peer = partial(electre_iii, small.to_numpy(), P=[2] * 3, Q=[0.5] * 3, V=[4, 99, 99], W=WEIGHTS)
    yield faster("electre3, 200 rows: pyDecision / ours", peer, partial(rank, small, "electre3"), 10, repeats=2)


def memory() -> Iterator[Ratio]:
    table = worksheet(10_000)
    peak, key = max((peak_megabytes(rank_fully(table, key)), key) for key in METHODS)
    yield Ratio(f"peak memory at 10,000 rows, the highest ({key}) / 1 GB", peak, 1000, at_most=1, unit="MB")


def rank_fully(table: pd.DataFrame, key: str) -> Work:
    return lambda: rank(table, key).to_json()


def batched_numpy(ratings: np.ndarray, draws: int, batch: int = 250) -> np.ndarray:
    """PRISM as one would first write it. It has no tie-break and keeps only the top-3 counts, both in its favour."""
    rng, top = np.random.default_rng(1), np.zeros(ratings.shape[1])
    for _ in range(draws // batch):
        chance = rng.random((3, batch, ratings.shape[1]))
        s, o, d = np.clip(ratings[:, None] + (chance >= 0.75) - (chance < 0.25), 1, 10)
        top += (rankdata(-np.maximum(np.maximum(o * s, o * d), d * s), "min", axis=1) <= 3).sum(axis=0)
    return top


def random_numbers(rows: int, draws: int, batch: int = 50) -> None:
    rng = np.random.default_rng(1)
    for _ in range(draws // batch):
        rng.random((batch, rows))


def simulation() -> Iterator[Ratio]:
    table, draws = worksheet(1_000), 30_000
    prism = partial(simulate, table, "prism", seed=1)
    batched, ours, floor = best_times(
        partial(batched_numpy, table.to_numpy().T.copy(), draws),
        partial(prism, draws=draws),
        partial(random_numbers, len(table), draws),
        repeats=5,
    )
    yield Ratio("PRISM simulation, 1,000 rows: batched NumPy / ours", batched, ours, at_least=5)
    yield Ratio("PRISM simulation, 1,000 rows: ours / one random number a row", ours, floor)
    few, many = (peak_megabytes(partial(prism, draws=count)) for count in (100_000, 1_000_000))
    yield Ratio("PRISM simulation, memory: 1,000,000 draws / 100,000", many, few, at_most=1.1, unit="MB")


def main() -> int:
    return report("Engines", chain(crisp_methods(), fuzzy_methods(), outranking_methods(), memory(), simulation()))


if __name__ == "__main__":
    sys.exit(main())
