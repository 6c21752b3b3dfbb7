"""The twelve grades behind a failure mode's repairability index."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from analyses.changelog import changing
from analyses.models import FailureMode, Project
from analyses.models.failure_modes import FailureModeQuerySet
from analyses.row_values import state_of
from analyses.scales import tidy
from analyses.services.failure_modes import update_failure_mode
from methods.engines import ParameterError
from methods.engines.repairability import GRADES, repairability_index


def why_not_gradable(project: Project) -> str:
    factor = project.factors.filter(key="RI").first()
    if factor is None:
        return "Add the repairability index to the project's factors first."
    if factor.scale.maximum != 10 or not factor.lower_is_riskier:
        return (
            f"The grades give an index from 1 to 10 on which lower is riskier, and {factor.name} is set up otherwise."
        )
    return ""


def grades_of(row: FailureMode) -> dict[str, float]:
    """By key; empty if the row has none."""
    return {grade.key: value for grade, value in zip(GRADES, row.repairability_grades, strict=False)}


def without_index(project: Project) -> FailureModeQuerySet:
    return project.failure_modes.live().exclude(ratings__has_key="RI")


def set_grades(row: FailureMode, user: Any, grades: Mapping[str, float], version: int | None = None) -> FailureMode:
    """Stores the grades, and their index as the agreed RI rating."""
    try:
        index = repairability_index(grades)
    except ParameterError as error:
        raise ValidationError({error.field: error.message}) from error
    with changing(row.project, user) as log:
        if reason := why_not_gradable(row.project):
            raise ValidationError({"grades": reason})
        row = update_failure_mode(row, user, {}, version)  # the row as it is now, if still at that version
        before = state_of(row)
        row.ratings = row.ratings | {"RI": tidy(index)}
        row.repairability_grades = [tidy(grades[grade.key]) for grade in GRADES]
        if state_of(row) != before:
            row.version += 1
            row.save(update_fields=["ratings", "repairability_grades", "version"])
            log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
    return row
