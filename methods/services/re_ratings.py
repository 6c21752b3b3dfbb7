from typing import Any

from analyses.changelog import changing
from analyses.errors import StaleVersion
from analyses.models import Action
from analyses.services.actions import apply_re_rating
from methods.worksheet_scores import ratings_now


def apply_to_worksheet(action: Action, user: Any, version: int | None = None, row_version: int | None = None) -> Action:
    """The ratings kept as “before” include the panel's aggregates, which the agreed re-rating hides from then on."""
    row = action.failure_mode
    with changing(row.project, user):
        if row_version is not None and not row.project.failure_modes.filter(pk=row.pk, version=row_version).exists():
            raise StaleVersion(f"{row.code} has changed since you read it.")
        return apply_re_rating(action, user, ratings_now(row), version)
