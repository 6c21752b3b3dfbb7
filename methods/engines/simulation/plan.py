"""A simulation as fixed chunks that any number of workers can run in any order."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import MethodError, NotApplicable, ParameterError
from ..parameters import clean_all
from ..problem import Problem
from ..result import Result
from ..running import method_named, scoring_seconds
from ..snapshot import Snapshot
from .by_batch import ByBatch
from .by_class import ByClass
from .distributions import rating_distributions
from .figures import acceptability, row_figures
from .settings import SETTINGS
from .tally import RankBins, Tally

CHUNK_SECONDS = 0.6


class Simulation:
    """Making one validates everything, and raises `ParameterError` or `NotApplicable`.

    `settings` then holds the seed, drawn if none was given. Store them: the same snapshot, method, parameters and
    settings give the same chunks anywhere.
    """

    def __init__(self, snapshot: Snapshot, method: str, params: Any = None, settings: Any = None) -> None:
        self.settings = clean_all(SETTINGS, {} if settings is None else settings, snapshot, "simulation")
        self._problem = Problem.of(snapshot, method_named(method), params)
        self.params = self._problem.params
        matrix = self._problem.matrix.on_scale("A simulation")
        if not len(matrix):
            raise NotApplicable("No failure mode is fully rated, so there is nothing to simulate.")
        if not self._problem.weighting:
            self.settings["weights_uncertainty"] = "none"
        self._check_draws()
        # Rows draw their random numbers in the order of their codes, so that sorting a worksheet changes nothing.
        self._order = np.argsort(matrix.codes(np.arange(len(matrix))), kind="stable")
        self._matrix = replace(matrix.with_ratings(matrix.crisp[:, self._order]), rows=matrix.rows[self._order])
        spread = self.settings["spread"]
        self._ratings = [rating_distributions(self._matrix, j, spread) for j in range(len(matrix.factors))]
        self._distinct = min(len(matrix), math.prod(len(np.unique(rating.values)) for rating in self._ratings))
        self._check_distinct()
        self._bins = RankBins(len(matrix), self.settings["top"])

    def _check_draws(self) -> None:
        rows = len(self._problem.matrix)
        method = min(self._problem.methods, key=lambda method: method.max_row_draws)
        if self.settings["draws"] * rows > method.max_row_draws:
            raise ParameterError(
                "simulation.draws",
                f"The limit for {method.title} is {method.max_row_draws:,} draws × rows. "
                f"With {rows:,} rows, that is at most {method.max_row_draws // rows:,} draws.",
            )

    def _check_distinct(self) -> None:
        for method in self._problem.methods:
            if method.max_distinct_rows and self._distinct > method.max_distinct_rows // 2:
                raise NotApplicable(
                    f"The limit for simulating {method.title} is {method.max_distinct_rows // 2:,} rows with "
                    f"different ratings, and a draw could have {self._distinct:,}."
                )

    @cached_property
    def _way(self) -> ByClass | ByBatch:
        problem, uncertainty = replace(self._problem, matrix=self._matrix), self.settings["weights_uncertainty"]
        quick = ByClass.suited_to(problem, self._ratings) if problem.method.rowwise and uncertainty == "none" else None
        return quick or ByBatch(problem, self._ratings, uncertainty, scoring_seconds(problem, self._distinct))

    @property
    def seconds(self) -> float:
        """A rough time for all chunks on one core. It comes from the input alone, never from a clock."""
        return self.settings["draws"] * self._way.seconds_per_draw

    @property
    def chunks(self) -> int:
        """How many chunks there are. Their sizes differ by at most one draw."""
        return min(self.settings["draws"], math.ceil(self.seconds / CHUNK_SECONDS))

    def run_chunk(self, index: int) -> Tally:
        if not 0 <= index < self.chunks:
            raise MethodError(f"The simulation has no chunk {index}.")
        stream = np.random.SeedSequence(self.settings["seed"]).spawn(index + 1)[index]
        draws = len(range(index, self.settings["draws"], self.chunks))
        return self._way.run(index, draws, np.random.Generator(np.random.PCG64(stream)), self._bins)

    def finish(self, tally: Tally) -> Result:
        """The unperturbed ranking with the simulation's figures, from the sum of all chunks' tallies."""
        if tally.chunks != set(range(self.chunks)):
            raise MethodError(f"The simulation has {self.chunks} chunks, but {len(tally.chunks)} were counted.")
        draws, back = self.settings["draws"], np.argsort(self._order)
        figures = row_figures(tally, self._bins, draws, self.settings["top"], "threshold" in self.params)
        shares = acceptability(tally, self._matrix.codes(np.arange(len(self._matrix))), draws)
        return replace(
            Result.of(self._problem),
            row_simulation={name: column[back] for name, column in figures.items()},
            simulation={**self.settings, "exact_ranks": self._bins.exact, "acceptability": shares},
        )

    def run(self, progress: Callable[[float], object] | None = None) -> Result:
        """All chunks in this process. `progress` hears the share done after each."""
        tally = None
        for index in range(self.chunks):
            tally = self.run_chunk(index) if tally is None else tally + self.run_chunk(index)
            if progress:
                progress((index + 1) / self.chunks)
        assert tally is not None
        return self.finish(tally)
