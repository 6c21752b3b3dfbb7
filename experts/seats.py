"""Who is on a project's panel: every member in the role expert, and whoever else was given a seat."""

from typing import Any

from django.core.exceptions import PermissionDenied

from analyses.access import EDITORS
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


def require_seat(project: Project, user: Any) -> Expert:
    seat = seat_of(project, user)
    if seat is None:
        raise PermissionDenied("You are not on this project's panel. An owner or editor can give you a seat.")
    return seat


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
