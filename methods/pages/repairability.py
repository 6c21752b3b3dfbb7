"""The twelve grades of Green FMECA's repairability index, and which failure modes still lack it."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import EDITORS, EVERYONE, object_for, project_for
from analyses.errors import StaleVersion
from analyses.models import FailureMode
from analyses.scales import parse_number, tidy
from analyses.web.forms import errors_into, form_page, posted
from analyses.web.pagination import page_of
from methods.engines.repairability import GRADES
from methods.services.repairability import grades_of, set_grades, why_not_gradable, without_index

GradesForm = type(
    "GradesForm",
    (forms.Form,),
    {grade.key: forms.FloatField(min_value=1, max_value=10) for grade in GRADES}
    | {"version": forms.IntegerField(required=False)},
)


def _steps(value: object) -> list[tuple[float, bool]]:
    """1 to 10, each with whether it is chosen, and a grade between them that came over the API."""
    chosen = parse_number(str(value))
    between = [tidy(chosen)] if chosen and 1 <= chosen <= 10 else []
    return [(step, step == chosen) for step in sorted({*range(1, 11), *between})]


@form_page
def grades(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    roles = EDITORS if request.method == "POST" else EVERYONE
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id, roles)
    project, form = row.project, GradesForm(posted(request), initial=grades_of(row))
    others = without_index(project).exclude(pk=row.pk)
    following = others.filter(position__gte=row.position).first() or others.first()
    if form.is_valid():
        version = form.cleaned_data.pop("version")
        try:
            with errors_into(form):
                saved = set_grades(row, request.user, form.cleaned_data, version)
                messages.success(request, f"{saved.code} has the repairability index {round(saved.ratings['RI'], 2)}.")
                if following and "next" in request.POST:
                    return redirect("repairability", following.pk)
                return redirect("repairability-list", project.pk)
        except StaleVersion:
            now = f"Its index is now {row.ratings['RI']}. " if "RI" in row.ratings else ""
            form.add_error(None, f"Someone changed {row.code} meanwhile. {now}Save again to store your grades.")
    context = {
        "project": project,
        "row": row,
        "form": form,
        "grades": [(grade, form[grade.key], _steps(form[grade.key].value())) for grade in GRADES],
        "obstacle": why_not_gradable(project),
        "has_next": following is not None,
    }
    return render(request, "factors/repairability.html", context)


@require_safe
def overview(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    rows, lacking, only_missing = project.failure_modes.live(), without_index(project), "missing" in request.GET
    context = {
        "project": project,
        "page": page_of(request, lacking if only_missing else rows),
        "total": rows.count(),
        "missing": lacking.count(),
        "first_missing": lacking.first(),
        "only_missing": only_missing,
        "obstacle": why_not_gradable(project),
    }
    return render(request, "factors/repairability_list.html", context)


urlpatterns = [
    path("projects/<int:project_id>/repairability/", overview, name="repairability-list"),
    path("failure-modes/<int:failure_mode_id>/repairability/", grades, name="repairability"),
]
