"""A project's or a sheet's factors as engines take them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from methods.engines import Factor

if TYPE_CHECKING:  # `fmea rank` runs without settings, so it cannot load the models
    from analyses import models, sheets


def engine_factors(factors: Iterable["models.Factor | sheets.Factor"]) -> list[Factor]:
    return [Factor(f.key, f.name, f.lower_is_riskier, (f.scale.minimum, f.scale.maximum)) for f in factors]
