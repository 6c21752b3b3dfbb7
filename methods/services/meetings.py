from typing import Any

from analyses.changelog import changing
from experts.models import Round
from experts.services.agreements import agree
from methods.meetings.agenda import DEFAULT_TOP, Agenda


def accept_undisputed(round: Round, user: Any, method: str = "", top: int = DEFAULT_TOP, whole: bool = False) -> int:
    """Agrees the panel's aggregate wherever no opinion would change a decision, and returns for how many cells."""
    with changing(round.project, user):
        cells = [
            {"failure_mode": cell.row.pk, "factor": cell.factor.key, "value": cell.aggregate(whole)}
            for cell in Agenda(round, method, top).undisputed
        ]
        reason = f"Undisputed: the panel's mean was accepted{', in whole steps' if whole else ''}."
        return len(agree(round, user, cells, reason))
