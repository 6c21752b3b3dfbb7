"""Revisions, their differences, and copying a project."""

from collections import Counter

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, EVERYONE, OWNERS, object_for, project_for
from analyses.differences import differences_between
from analyses.models import Action, Revision
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.readable import lines_between
from analyses.text import NAME_LENGTH
from analyses.web.forms import errors_as_messages, errors_into, form_page, posted
from analyses.web.pagination import page_of
from analyses.web.queries import id_in
from methods.services.project_copies import copy_project
from methods.services.revisions import approve_revision, create_revision, current_content


class RevisionForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH, help_text="Such as “Rev B” or “Before the design review”.")
    note = forms.CharField(required=False, widget=forms.Textarea({"rows": 3}), label="What has changed, and why")


class CopyForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH, label="Name of the new project")
    ratings = forms.BooleanField(
        required=False,
        initial=True,
        label="Copy the ratings",
        help_text="Where only the panel has rated a cell, its mean becomes the copy's agreed rating.",
    )
    actions = forms.BooleanField(required=False, label="Copy the actions")


@form_page
def revisions(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS if request.method == "POST" else EVERYONE)
    form = RevisionForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            made = create_revision(project, request.user, **form.cleaned_data)
            messages.success(request, f"“{made.name}” is saved. It will never change.")
            return redirect("revisions", project.pk)
    listed = project.revisions.defer("content").select_related("created_by", "approved_by")
    context = {"project": project, "form": form, "page": page_of(request, listed)}
    return render(request, "history/revisions.html", context | {"choices": listed.values("id", "name")})


@require_safe
def revision(request: HttpRequest, revision_id: int) -> HttpResponse:
    found = object_for(Revision.objects.all(), request.user, revision_id)
    context = {"project": found.project, "revision": found, "statuses": dict(Action.Status.choices)}
    page = page_of(request, found.content["rows"])
    details = (TEXT_COLUMNS.keys() - {"name"}) | {"extra"}
    rows = [(row, lines_between({}, {field: row[field] for field in details})) for row in page]
    return render(request, "history/revision.html", context | {"page": page, "rows": rows})


@require_POST
def approve(request: HttpRequest, revision_id: int) -> HttpResponse:
    found = object_for(Revision.objects.defer("content"), request.user, revision_id, OWNERS)
    with errors_as_messages(request):
        approve_revision(found, request.user)
        messages.success(request, f"“{found.name}” is approved.")
    return redirect("revision", found.pk)


@require_safe
def differences(request: HttpRequest, project_id: int) -> HttpResponse:
    """`from` and `to` name revisions; without `to`, the worksheet as it is now."""
    project = project_for(request.user, project_id)
    if not request.GET.get("from"):
        return redirect("revisions", project.pk)
    old = get_object_or_404(project.revisions, pk=id_in(request.GET["from"]))
    new = get_object_or_404(project.revisions, pk=id_in(request.GET["to"])) if request.GET.get("to") else None
    found = differences_between(old.content, new.content if new else current_content(project))
    context = {
        "project": project,
        "old": old,
        "new": new,
        "choices": project.revisions.values("id", "name"),
        "counts": Counter(difference.change for difference in found if difference.subject == "failure_mode"),
        "page": page_of(request, found, 50),
    }
    return render(request, "history/differences.html", context)


@form_page
def copy(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    form = CopyForm(posted(request), initial={"name": f"Copy of {project.name}"[:NAME_LENGTH]})
    if form.is_valid():
        with errors_into(form):
            made = copy_project(project, request.user, **form.cleaned_data)
            messages.success(request, f"This is your copy of “{project.name}”.")
            return redirect("worksheet", made.pk)
    return render(request, "history/copy.html", {"project": project, "form": form})


urlpatterns = [
    path("projects/<int:project_id>/revisions/", revisions, name="revisions"),
    path("projects/<int:project_id>/revisions/differences/", differences, name="revision-differences"),
    path("projects/<int:project_id>/copy/", copy, name="copy-project"),
    path("revisions/<int:revision_id>/", revision, name="revision"),
    path("revisions/<int:revision_id>/approve/", approve, name="approve-revision"),
]
