"""Who may see and do what. Every query for a user starts here: outsiders get 404, the wrong role 403."""

from operator import attrgetter
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import F, Model, QuerySet
from django.shortcuts import get_object_or_404

from analyses.models import Project, Role

Roles = tuple[str, ...]
OWNERS: Roles = (Role.OWNER,)
EDITORS: Roles = (Role.OWNER, Role.EDITOR)
EVERYONE: Roles = tuple(Role)

M = TypeVar("M", bound=Model)


def projects_of(user: Any) -> QuerySet[Project]:
    """The user's projects, each with the user's `role`."""
    return Project.objects.filter(members__user=user).annotate(role=F("members__role"))  # type: ignore[no-redef]


def project_for(user: Any, project_id: int, roles: Roles = EVERYONE) -> Project:
    project = get_object_or_404(projects_of(user), pk=project_id)
    require_role(project, roles)
    return project


def object_for(objects: QuerySet[M], user: Any, pk: int, roles: Roles = EVERYONE, via: str = "project") -> M:
    """An object of one of the user's projects. `via` is the lookup that leads from it to its project."""
    mine = objects.filter(**{f"{via}__members__user": user}).annotate(member_role=F(f"{via}__members__role"))
    found: Any = get_object_or_404(mine.select_related(via), pk=pk)
    project = attrgetter(via.replace("__", "."))(found)
    project.role = found.member_role
    require_role(project, roles)
    return found


def require_role(project: Project, roles: Roles) -> None:
    if project.role not in roles:
        raise PermissionDenied(f"This needs the role {' or '.join(roles)}; yours in this project is {project.role}.")
