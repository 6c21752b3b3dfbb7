"""The ranking methods, in pure NumPy. `rank` and `simulate` take a table; the rest work on a `Snapshot`."""

from .drawings import membership_plots, outranking_graph
from .errors import MethodError, NotApplicable, ParameterError
from .explanation import explain
from .method import Method
from .panel import aggregate, ratings_in_use
from .registry import METHODS
from .result import Result
from .running import is_heavy, run, validate, why_not
from .simulation import Simulation, Tally
from .snapshot import Factor, Judgment, Opinion, Panelist, Row, Snapshot
from .tables import rank, simulate

__all__ = [
    "METHODS",
    "Factor",
    "Judgment",
    "Method",
    "MethodError",
    "NotApplicable",
    "Opinion",
    "Panelist",
    "ParameterError",
    "Result",
    "Row",
    "Simulation",
    "Snapshot",
    "Tally",
    "aggregate",
    "explain",
    "is_heavy",
    "membership_plots",
    "outranking_graph",
    "rank",
    "ratings_in_use",
    "run",
    "simulate",
    "validate",
    "why_not",
]
