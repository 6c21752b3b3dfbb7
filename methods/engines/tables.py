"""The engines for a pandas table with one numeric column per factor."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import ParameterError, printable
from .parameters import items, number, one_of
from .result import Result
from .running import run
from .simulation import SETTINGS, Simulation
from .snapshot import Factor, Snapshot, in_factor_order

if TYPE_CHECKING:
    import pandas as pd


def rank(
    table: "pd.DataFrame",
    method: str = "rpn",
    *,
    lower_is_riskier: Sequence[str] | None = None,
    scale: tuple[int, int] = (1, 10),
    **params: Any,
) -> Result:
    """Rank the table's rows. Other keywords are the method's parameters, and an empty cell leaves its row unrated.

    `lower_is_riskier` names columns; by default that is `RI`, if there is one.
    """
    return replace(run(snapshot_of(table, lower_is_riskier, scale), method, params), index=table.index)


def simulate(
    table: "pd.DataFrame",
    method: str = "prism",
    *,
    lower_is_riskier: Sequence[str] | None = None,
    scale: tuple[int, int] = (1, 10),
    progress: Callable[[float], object] | None = None,
    **params: Any,
) -> Result:
    """Like `rank`, and says how sure each rank is. `progress` is called with the share done.

    The keywords `draws` (10,000), `seed`, `top` (3), `spread` (0.25) and `weights_uncertainty` set the simulation.
    """
    settings = {setting.name: params.pop(setting.name) for setting in SETTINGS if setting.name in params}
    simulation = Simulation(snapshot_of(table, lower_is_riskier, scale), method, params, settings)
    return replace(simulation.run(progress), index=table.index)


def snapshot_of(table: "pd.DataFrame", lower_is_riskier: Sequence[str] | None, scale: tuple[int, int]) -> Snapshot:
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise ParameterError("table", "Must be a pandas DataFrame with one numeric column per factor.")
    keys = [str(column) for column in table.columns.tolist()]
    values = table.to_numpy()
    if values.dtype.kind not in "iuf":
        for key, dtype in zip(keys, table.dtypes, strict=True):
            if dtype.kind not in "iuf" and len(table):
                raise ParameterError("table", f"The column {printable(key)} is not numeric. Keep names in the index.")
        values = table.to_numpy(dtype=float, na_value=np.nan)
    if lower_is_riskier is None:
        lower_is_riskier = ["RI"] if "RI" in keys else []
    lower = [one_of(key, "lower_is_riskier", keys) for key in items(lower_is_riskier, "lower_is_riskier", 0, len(keys))]
    low, high = (int(number(end, "scale", 0, 1000, whole=True)) for end in items(scale, "scale", 2, 2))
    factors = in_factor_order(Factor(key, key, key in lower, (low, high)) for key in keys)
    crisp = values.T.take([keys.index(factor.key) for factor in factors], axis=0).astype(float, copy=False)
    if np.isinf(crisp).any():
        raise ParameterError("table", "A rating is infinite.")
    codes = _Codes(table.index)
    return Snapshot(factors, codes, codes, [None] * len(table), np.broadcast_to(crisp, (3, *crisp.shape)))


class _Codes(Sequence[str]):
    """The index's labels if they are unique names, else FM1, FM2, … Spelling them all out costs more than ranking."""

    def __init__(self, index: "pd.Index") -> None:
        self.labels, self.positions = index, range(len(index))
        self.named = index.dtype.kind not in "iu" and index.is_unique

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, position: Any) -> Any:
        at = self.positions[position]
        return str(self.labels[at]) if self.named else f"FM{at + 1}"
