from collections.abc import Mapping
from typing import Any

from django.db import transaction

from analyses.builtin_scales import FACTOR_NAMES, builtin_scale
from analyses.changelog import changing
from analyses.models import Factor, Member, Project, Role
from analyses.scales import Scale
from analyses.text import CELL_LENGTH, NAME_LENGTH, clean_text

_DETAILS = {"name": NAME_LENGTH, "reference": NAME_LENGTH, "description": CELL_LENGTH}


@transaction.atomic
def create_project(
    user: Any, name: str, *, scales: Mapping[str, Scale] | None = None, credit: str = "", **details: str
) -> Project:
    """A project owned by `user`, with S, O and D on 1–10 unless `scales` says otherwise."""
    project = Project.objects.create(credit=credit, **_clean({"name": name, **details}))
    project.role = Role.OWNER
    with changing(project, user) as log:
        Member.objects.create(project=project, user=user, role=Role.OWNER)
        Factor.objects.bulk_create(
            Factor(
                project=project,
                key=key,
                name=FACTOR_NAMES[key],
                position=position,
                scale_definition=((scales or {}).get(key) or builtin_scale("ten", key)).to_json(),
            )
            for position, key in enumerate("SOD")
        )
        log.add("project.created", project, after=_details(project))
    return project


def update_project(project: Project, user: Any, **details: str) -> Project:
    with changing(project, user) as log:
        project.refresh_from_db(fields=list(_DETAILS))
        before = _details(project)
        for field, value in _clean(details).items():
            setattr(project, field, value)
        project.save(update_fields=list(details))
        log.add("project.updated", project, before, _details(project), changes_data=False)
    return project


def delete_project(project: Project, user: Any) -> None:
    with changing(project, user):
        project.delete()


def _clean(details: Mapping[str, str]) -> dict[str, str]:
    return {
        field: clean_text(text, field, _DETAILS[field], required=field == "name") for field, text in details.items()
    }


def _details(project: Project) -> dict[str, str]:
    return {field: getattr(project, field) for field in _DETAILS}
