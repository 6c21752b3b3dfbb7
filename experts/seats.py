"""Who is on a project's panel: every member in the role expert, and whoever else was given a seat."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError

from analyses.access import EDITORS, require_role
from analyses.models import Project, Role
from experts.models import Expert, User


def may_rate(role: str | None, has_seat: bool) -> bool:
    return role == Role.EXPERT or (role in EDITORS and has_seat)


def seat_of(project: Project, user: Any) -> Expert | None:
    """The user's seat, if they are on the panel. It is unsaved for an expert who has had no need of it yet."""
    stored = project.experts.filter(user=user).first()
    if not may_rate(project.role, stored is not None and not stored.retired):
        return None
    return stored or Expert(project=project, user=user, name=str(user))


def require_seat(project: Project, user: Any, expert_id: str | None = None) -> Expert:
    """The user's own seat, or the one with this id, for which they enter ratings."""
    if expert_id is not None:
        return _seat_without_account(project, user, expert_id)
    seat = seat_of(project, user)
    if seat is None:
        raise PermissionDenied("You are not on this project's panel. An owner or editor can give you a seat.")
    return seat


def _seat_without_account(project: Project, user: Any, expert_id: str) -> Expert:
    require_role(project, EDITORS)
    if seat_of(project, user):
        raise PermissionDenied(
            "You are on the panel yourself, so you may not see another expert's ratings to enter them."
        )
    for seat in project.experts.filter(user=None, retired=False):
        if str(seat.pk) == expert_id:
            return seat
    raise ValidationError({"expert": "Ratings can be entered only for an expert on this panel who has no account."})


def everyone_seated(project: Project) -> list[tuple[Expert, bool]]:
    """Each expert, past ones too, and whether they are on the panel now. Seats not stored yet come last, unsaved."""
    members = list(project.members.filter(user__is_active=True).select_related("user"))
    roles = {member.user_id: member.role for member in members}
    stored = list(project.experts.select_related("user"))
    seated = {expert.user_id for expert in stored}
    waiting: list[User] = [m.user for m in members if m.role == Role.EXPERT and m.user_id not in seated]
    return [
        *((e, may_rate(roles.get(e.user_id), not e.retired) if e.user_id else not e.retired) for e in stored),
        *((Expert(project=project, user=user, name=str(user)), True) for user in waiting),
    ]
