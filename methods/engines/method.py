"""What a ranking method declares about itself. Forms, validation, the API schema and the command line all read it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from .errors import NotApplicable, listing
from .matrix import Matrix
from .numeric import Array, competition_ranks, distinct_rows
from .panel import MAMDANI_LABELS, PANEL
from .parameters import Parameter, Params, schema_of
from .snapshot import SOD, Snapshot
from .steps import Step
from .weights import WEIGHTS

PRISM_PAPER = "Bognár and Hegedűs 2022, doi 10.3390/math10050676"
GREEN_PAPER = "Kahouadji and Belkaid 2025, A New Hybrid FMECA Model for Prioritizing Failure Modes"
CLUTCH_PAPER = "Aghazadeh Ardebili et al. 2026, doi 10.3389/fmech.2025.1732819"


@dataclass(frozen=True, eq=False)
class Scored:
    """Scores with the intermediate `values` behind them. Among equal scores, a higher `tiebreak` is riskier."""

    scores: Array
    values: Mapping[str, Any] = field(default_factory=dict)
    tiebreak: Array | None = None

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass(frozen=True, eq=False)
class Report:
    """`details` holds a list or array with an entry for each rated row; `summary` is about the run as a whole."""

    details: Mapping[str, Any] = field(default_factory=dict)
    summary: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def _linear_seconds(rows: int, distinct: int, factors: int) -> float:
    return rows * factors * 5e-8


@dataclass(frozen=True, kw_only=True)
class Method:
    key: str
    title: str
    rewards: str
    source: str
    score_name: str
    higher_is_riskier: bool = True
    own_parameters: tuple[Parameter, ...] = ()
    weighted: bool = False

    needs: tuple[str, ...] = ()
    """The factors that it cannot do without: none, or S, O and D."""
    scale: Literal["any", "checked", "ten"] = "any"
    """Whether ratings may be any number, must lie on their scale, or must lie on 1–10."""
    max_distinct_rows: int | None = None
    max_row_draws: int = 2_000_000_000
    """The most draws × rows that a simulation takes."""
    monotone: bool = True
    """A row that is at least as risky on every factor never ranks lower."""
    rowwise: bool = False
    """A row's score does not depend on the other rows."""

    score: Callable[[Matrix, Params], Scored]
    explain: Callable[[Matrix, Params, Scored, int], list[Step]]
    report: Callable[[Matrix, Params, Scored], Report]
    check: Callable[[Matrix, Params], None] | None = None
    """Refuses what no single parameter can tell."""
    all_factors: Callable[[Params], bool] | None = None
    """Whether these parameters take it beyond the factors that it needs."""
    members: Callable[[Params], Sequence["Method"]] = lambda params: ()
    """The methods that it runs in turn."""
    seconds: Callable[[int, int, int], float] = _linear_seconds
    """A rough time for one ranking of so many rows, distinct rows and factors."""
    ceiling: Callable[[Matrix], float] = lambda matrix: 1.0
    """About the highest score on the scale. It sizes a simulation's histogram."""

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (*self.own_parameters, *([WEIGHTS] if self.weighted else []), PANEL, MAMDANI_LABELS)

    def schema(self) -> dict[str, Any]:
        """The JSON Schema of its parameters."""
        return schema_of(self.parameters)

    def to_json(self) -> dict[str, Any]:
        names = (
            "key",
            "title",
            "rewards",
            "source",
            "score_name",
            "higher_is_riskier",
            "weighted",
            "monotone",
            "scale",
        )
        limits = {"max_distinct_rows": self.max_distinct_rows, "max_row_draws": self.max_row_draws}
        described = {name: getattr(self, name) for name in names}
        return described | {"needs": list(self.needs), **limits, "parameters": self.schema()}

    def uses_all_factors(self, params: Params) -> bool:
        return self.all_factors(params) if self.all_factors else not self.needs

    def ranks(self, scored: Scored) -> Array:
        return competition_ranks(scored.scores if self.higher_is_riskier else -scored.scores, scored.tiebreak)

    def check_factors(self, snapshot: Snapshot) -> None:
        missing = [key for key in self.needs if key not in snapshot.keys]
        if missing:
            raise NotApplicable(f"{self.title} needs the factors {listing(self.needs)}. Missing: {listing(missing)}.")
        if not snapshot.factors:
            raise NotApplicable(f"{self.title} needs at least one factor.")
        for factor in snapshot.factors[: len(self.needs)] if self.scale != "any" else ():
            if factor.lower_is_riskier:
                raise NotApplicable(f"{self.title} needs a higher {factor.key} to mean more risk.")
            if self.scale == "ten" and factor.steps != (1, 10):
                low, high = factor.steps
                raise NotApplicable(f"{self.title} needs the 1–10 scale, but {factor.key} is rated on {low}–{high}.")

    def view(self, matrix: Matrix, params: Params) -> Matrix:
        """The part of a matrix that it scores."""
        own = matrix if self.uses_all_factors(params) else matrix.leading(len(SOD))
        return own if self.scale == "any" else own.on_scale(self.title)

    def check_matrix(self, matrix: Matrix, params: Params) -> None:
        if self.check:
            self.check(matrix, params)
        if self.max_distinct_rows and len(matrix) > self.max_distinct_rows:
            distinct = len(distinct_rows(matrix.crisp.round(10))[2])
            if distinct > self.max_distinct_rows:
                raise NotApplicable(
                    f"{self.title} compares every pair of rows, so its limit is {self.max_distinct_rows:,} rows "
                    f"with different ratings. There are {distinct:,}."
                )
