"""Timing and reporting for the benchmarks. A figure is always a ratio of two measurements from the same run."""

import gc
import time
import tracemalloc
from collections.abc import Callable, Iterable
from dataclasses import dataclass

Work = Callable[[], object]


@dataclass(frozen=True)
class Ratio:
    """`top / bottom` must reach `at_least` or stay within `at_most`. With neither, it is only reported."""

    title: str
    top: float
    bottom: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "s"

    @property
    def value(self) -> float:
        return self.top / self.bottom

    @property
    def holds(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or float("inf"))

    def __str__(self) -> str:
        target = f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}" if self.at_most else ""
        verdict = "" if not target else "ok" if self.holds else "MISSED"
        measured = f"({self.top:.3g} / {self.bottom:.3g} {self.unit})"
        return f"{self.title:<68} {self.value:8.2f} {target:<7} {verdict:<6} {measured}"


def best_times(*works: Work, repeats: int = 5, clock: Callable[[], float] = time.process_time) -> list[float]:
    """The shortest time of each. They take turns, so a busy spell slows all alike.

    The clock is this process's CPU time; pass `time.perf_counter` for work that other processes do.
    """
    best = [float("inf")] * len(works)
    gc.collect()
    for _ in range(repeats):
        for position, work in enumerate(works):
            start = clock()
            work()
            best[position] = min(best[position], clock() - start)
    return best


def peak_megabytes(work: Work) -> float:
    """The most that Python and NumPy held at once on behalf of the work."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def report(title: str, ratios: Iterable[Ratio]) -> int:
    """Prints each ratio as it arrives. Returns an exit status: 1 if any missed its target."""
    print(title, flush=True)
    missed = False
    for ratio in ratios:
        print(f"  {ratio}", flush=True)
        missed |= not ratio.holds
    return int(missed)
