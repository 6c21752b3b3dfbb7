"""Writes what the meeting agreed into the worksheet."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils import timezone

from analyses.changelog import changing
from analyses.row_values import set_values, state_of
from analyses.services.bulk import save_all
from analyses.text import clean_text
from experts.models import Agreement, Round
from experts.services.ratings import REASON_LENGTH, code_in_round, factor_named, parsed
from experts.services.rounds import require_closed


def agree(round: Round, user: Any, cells: Sequence[Mapping[str, Any]], reason: str) -> list[Agreement]:
    """Records `{failure_mode, factor, value}` cells, each once, as agreed for one reason. All or none."""
    require_closed(round)
    reason, now = clean_text(reason, "reason", REASON_LENGTH, required=True).strip(), timezone.now()
    with changing(round.project, user) as log:
        factors = {factor.key: factor for factor in round.project.factors.all()}
        scales = {key: factor.scale for key, factor in factors.items()}
        named = round.failure_modes.filter(pk__in={cell["failure_mode"] for cell in cells}, deleted_at=None)
        rows = {row.pk: row for row in named}
        codes, before = {pk: row.code for pk, row in rows.items()}, {pk: state_of(row) for pk, row in rows.items()}
        agreements = []
        for cell in cells:
            code, factor = code_in_round(cell["failure_mode"], codes), factor_named(cell["factor"], factors)
            row, value = rows[cell["failure_mode"]], parsed(cell["value"], factor, code)
            set_values(row, {"ratings": {factor.key: value}}, scales)
            record = {"words": factor.scale.describe(value), "reason": reason, "user": user, "at": now}
            agreements.append(Agreement(round=round, failure_mode=row, factor=factor, **record))
        changed = []
        for pk, row in rows.items():
            differs = state_of(row) != before[pk]
            after = state_of(row) | {"round": str(round), "reason": reason}
            log.add("rating.agreed", row, before[pk], after, failure_mode=row, changes_data=differs)
            if differs:
                changed.append(row)
        save_all(changed, ["ratings", "repairability_grades"])
        return Agreement.objects.bulk_create(
            agreements,
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["round", "failure_mode", "factor"],
            update_fields=["words", "reason", "user", "at"],
        )
