"""The change log, one row's history, and the deleted rows."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, object_for, project_for
from analyses.models import Change, Factor, FailureMode
from analyses.readable import Line, lines_between
from analyses.services.restoring import restore_failure_mode
from analyses.web.forms import errors_as_messages
from analyses.web.pagination import page_of
from analyses.web.queries import id_in


@require_safe
def changes(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    entries, row = project.changes.select_related("user", "failure_mode"), None
    if wanted := request.GET.get("failure_mode"):
        row = get_object_or_404(project.failure_modes, pk=id_in(wanted))
        entries = entries.filter(failure_mode=row)
    page = page_of(request, entries, 50)
    factors = {factor.key: factor for factor in project.factors.all()}
    shown = [(change, _lines(change, factors)) for change in page]
    return render(request, "history/changes.html", {"project": project, "page": page, "entries": shown, "row": row})


def _lines(change: Change, factors: dict[str, Factor]) -> list[Line]:
    """A rating's line gets the name of its factor, and a term's short name its word."""
    lines = lines_between(change.before, change.after, change.event.partition(".")[0])
    states = (change.before, change.after)
    rated = {key for state in states if isinstance(state.get("ratings"), dict) for key in state["ratings"]}
    named = (factors.keys() & rated) - {key for state in states for key in state.get("extra") or ()}
    return [_spelled_out(line, factors[line.what]) if line.what in named else line for line in lines]


def _spelled_out(line: Line, factor: Factor) -> Line:
    words = {term.key: f"{term.key} ({term.label})" for term in factor.scale.terms}
    return Line(factor.name, words.get(line.before, line.before), words.get(line.after, line.after))


@require_safe
def deleted_rows(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    page = page_of(request, project.failure_modes.exclude(deleted_at=None).order_by("-deleted_at", "position"))
    deletions = project.changes.filter(event="failure_mode.deleted", failure_mode__in=[row.pk for row in page])
    by = {change.failure_mode_id: change.user for change in deletions.select_related("user").order_by("id")}
    return render(request, "history/deleted_rows.html", {"project": project, "page": page, "deleted_by": by})


@require_POST
def restore(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.all(), request.user, failure_mode_id, EDITORS)
    with errors_as_messages(request):
        code = restore_failure_mode(row, request.user).code
        renamed = f" Another row has taken its code, so it is now {code}." if code != row.code else ""
        messages.success(request, f"{row.code} is back in the worksheet.{renamed}")
    return redirect("deleted-rows", row.project_id)


urlpatterns = [
    path("projects/<int:project_id>/changes/", changes, name="changes"),
    path("projects/<int:project_id>/deleted-rows/", deleted_rows, name="deleted-rows"),
    path("failure-modes/<int:failure_mode_id>/restore/", restore, name="restore-failure-mode"),
]
