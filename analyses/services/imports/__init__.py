"""Sheets into a project. Each kind has a plan, which checks and reports, and saves only when told to."""

from analyses.services.imports.factors import factors_of, settled_factors
from analyses.services.imports.history import HistoryPlan
from analyses.services.imports.report import Report
from analyses.services.imports.worksheet import WorksheetPlan, import_worksheet

__all__ = ["HistoryPlan", "Report", "WorksheetPlan", "factors_of", "import_worksheet", "settled_factors"]
