"""What a simulation keeps of its draws: counts, whose size does not depend on how many draws there were."""

import io
import zlib
from dataclasses import dataclass

import numpy as np

from ..errors import MethodError
from ..numeric import Array

EXACT_ROWS = 2_000
EXACT_RANKS = 64
CELLS = 1_000_000
# Sums of scores are whole numbers of this unit, so that adding them is exact in any order.
UNIT = 2**60


class RankBins:
    """Ranks are counted one by one up to 2,000 rows. Beyond that, those after the first 64 share widening bins."""

    def __init__(self, rows: int, top: int) -> None:
        self.exact = rows <= EXACT_ROWS
        if self.exact:
            self.edges = np.arange(1, rows + 2)
        else:
            widening = np.geomspace(EXACT_RANKS + 1, rows + 1, max(128, 2 * CELLS // rows)).round().astype(np.intp)
            self.edges = np.unique([*range(1, EXACT_RANKS + 1), min(top, rows) + 1, *widening])
        self.count = len(self.edges) - 1
        self.of_rank = np.searchsorted(self.edges, np.arange(rows + 1), side="right") - 1


@dataclass(eq=False)
class Tally:
    """The draws of some chunks, with a line of each array for each row. `a + b` merges two, exactly and in any order.

    `score_peaks` holds the highest score that fell in each bin of `score_counts`.
    """

    chunks: frozenset[int]
    rank_counts: Array
    rank_sums: Array
    score_counts: Array
    score_peaks: Array
    over_threshold: Array
    score_sums: list[int]

    @classmethod
    def empty(cls, chunk: int, rows: int, rank_bins: int, score_bins: int) -> "Tally":
        return cls(
            chunks=frozenset([chunk]),
            rank_counts=np.zeros((rows, rank_bins), dtype=np.int64),
            rank_sums=np.zeros(rows, dtype=np.int64),
            score_counts=np.zeros((rows, score_bins), dtype=np.int64),
            score_peaks=np.zeros((rows, score_bins)),
            over_threshold=np.zeros(rows, dtype=np.int64),
            score_sums=[0] * rows,
        )

    def count_ranks(self, rows: slice, ranks: Array, bins: RankBins) -> None:
        """`ranks` is (rows, draws), and is overwritten."""
        self.rank_sums[rows] += ranks.sum(axis=1)
        cells = ranks if bins.exact else bins.of_rank.take(ranks)
        cells += (np.arange(len(ranks)) * bins.count - bins.exact)[:, None]
        np.add.at(self.rank_counts[rows].reshape(-1), cells.ravel(), 1)

    def keep_sums(self, sums: Array) -> None:
        self.score_sums = [int(value * UNIT) for value in sums.tolist()]

    def __add__(self, other: "Tally") -> "Tally":
        if self.chunks & other.chunks:
            raise MethodError("A chunk of the simulation would be counted twice.")
        return Tally(
            chunks=self.chunks | other.chunks,
            rank_counts=self.rank_counts + other.rank_counts,
            rank_sums=self.rank_sums + other.rank_sums,
            score_counts=self.score_counts + other.score_counts,
            score_peaks=np.maximum(self.score_peaks, other.score_peaks),
            over_threshold=self.over_threshold + other.over_threshold,
            score_sums=[a + b for a, b in zip(self.score_sums, other.score_sums, strict=True)],
        )

    def to_bytes(self) -> bytes:
        counts = (
            np.array(sorted(self.chunks)),
            self.rank_counts,
            self.rank_sums,
            self.score_counts,
            self.over_threshold,
        )
        buffer = io.BytesIO()
        for array in counts:
            np.save(buffer, array.astype(np.min_scalar_type(array.max())))
        np.save(buffer, self.score_peaks[self.score_counts > 0])
        buffer.write(" ".join(map(hex, self.score_sums)).encode())
        # Run-length matching suits counts that are mostly 0, and is several times quicker than the default.
        packer = zlib.compressobj(level=1, strategy=zlib.Z_RLE)
        return packer.compress(buffer.getbuffer()) + packer.flush()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Tally":
        buffer = io.BytesIO(zlib.decompress(data))
        chunks, rank_counts, rank_sums, score_counts, over = (np.load(buffer).astype(np.int64) for _ in range(5))
        peaks = np.zeros(score_counts.shape)
        peaks[score_counts > 0] = np.load(buffer)
        sums = [int(word, 16) for word in buffer.read().split()]
        return cls(frozenset(chunks.tolist()), rank_counts, rank_sums, score_counts, peaks, over, sums)
