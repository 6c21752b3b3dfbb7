"""How sure a ranking is: draw every rating from its distribution, rank, and count. After SMAA's rank acceptability."""

from .plan import Simulation
from .settings import SETTINGS, settings_schema
from .tally import Tally

__all__ = ["SETTINGS", "Simulation", "Tally", "settings_schema"]
