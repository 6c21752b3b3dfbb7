"""The grid, and the plain form for one of its rows."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, object_for, project_for
from analyses.cells import ROW_FIELDS, cells_of, values_in
from analyses.models import Action, FailureMode, Project
from analyses.models.failure_modes import CODE_LENGTH, TEXT_COLUMNS
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode, update_failure_mode
from analyses.web.forms import form_page, posted
from analyses.web.merging import MergingForm, rating_fields, text_field


class RowForm(MergingForm):
    def __init__(self, data: QueryDict | None, project: Project, row: FailureMode) -> None:
        texts = {name: text_field(title, required=name == "name") for name, title in TEXT_COLUMNS.items()}
        code = forms.CharField(max_length=CODE_LENGTH, required=row.pk is not None)
        code.help_text = "" if row.pk else "Leave it empty for the next free one."
        ratings = rating_fields(project.factors.all(), "ratings", row.ratings, "No agreed rating")
        # Numbered, because a title may hold what the name of a form field cannot.
        self.titles = {f"extra-{number}": title for number, title in enumerate(project.extra_columns)}
        extra = {name: text_field(title) for name, title in self.titles.items()}
        stored = cells_of(row) | {name: row.extra.get(title) for name, title in self.titles.items()}
        super().__init__(data, {**texts, "code": code, **ratings, **extra}, stored)
        self.groups = {
            "What can go wrong": [self[name] for name in ("name", "effect", "cause")],
            "Ratings": [self[name] for name in ratings],
            "Where, and what guards against it": [
                self[name] for name in ("item", "function", "prevention", "detection_controls", "code")
            ],
            "Other columns": [self[name] for name in extra],
        }

    def values(self) -> dict[str, Any]:
        columns = {name: f"extra.{title}" for name, title in self.titles.items()}
        return values_in({columns.get(name, name): text for name, text in self.edits.items()})[0]


@require_safe
def worksheet(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    of_project = {"rows": "api:worksheet", "edits": "api:worksheet-edits", "scores": "api:worksheet-scores"}
    of_project |= {"changes": "changes", "actions": "actions"}
    of_id = {"form": "edit-failure-mode", "newAction": "new-action", "action": "action"}
    setup = {
        "project": project.pk,
        "canEdit": project.can_edit,
        "titles": ROW_FIELDS,
        "statuses": dict(Action.Status.choices),
        "urls": {key: reverse(name, args=[project.pk]) for key, name in of_project.items()}
        | {key: reverse(name, args=[0]) for key, name in of_id.items()},
    }
    return render(request, "worksheet/worksheet.html", {"project": project, "setup": setup})


@form_page
def new_row(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    form = RowForm(posted(request), project, FailureMode())
    if form.is_valid():
        with form.saving():
            row = create_failure_mode(project, request.user, form.values())
            messages.success(request, f"{row.code} is added.")
            return redirect("new-failure-mode", project.pk) if "another" in request.POST else _back_to(row)
    return render(request, "worksheet/row_form.html", {"project": project, "form": form})


@form_page
def edit_row(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.all(), request.user, failure_mode_id, EDITORS)
    form = RowForm(posted(request), row.project, row)
    # The form of a row that has been deleted meanwhile comes back with what was typed.
    if form.is_valid() and not row.deleted_at:
        with form.saving():
            saved = update_failure_mode(row, request.user, form.values(), row.version)
            messages.success(request, f"{saved.code} is saved.")
            return _back_to(saved)
    return render(request, "worksheet/row_form.html", {"project": row.project, "form": form, "row": row})


@require_POST
def delete_row(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id, EDITORS)
    delete_failure_mode(row, request.user)
    messages.success(request, f"{row.code} is deleted. It can be restored from the change log, under “Deleted rows”.")
    return redirect("worksheet", row.project_id)


def _back_to(row: FailureMode) -> HttpResponse:
    return redirect(reverse("worksheet", args=[row.project_id], query={"row": row.pk}))


urlpatterns = [
    path("projects/<int:project_id>/worksheet/", worksheet, name="worksheet"),
    path("projects/<int:project_id>/failure-modes/new/", new_row, name="new-failure-mode"),
    path("failure-modes/<int:failure_mode_id>/edit/", edit_row, name="edit-failure-mode"),
    path("failure-modes/<int:failure_mode_id>/delete/", delete_row, name="delete-failure-mode"),
]
