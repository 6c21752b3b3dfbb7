"""Failure counts: their Pareto chart, one period for every failure mode, and every period of one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from analyses.access import EDITORS, EVERYONE, object_for, project_for
from analyses.errors import StaleVersion
from analyses.models import FailureMode
from analyses.services.failure_history import record_period
from analyses.services.failure_modes import update_failure_mode
from analyses.sheets.counts import MAX_COUNT
from analyses.web.forms import errors_into, form_page, posted
from analyses.web.pagination import page_of
from analyses.web.queries import id_in
from methods.charts.pareto import BARS, pareto_chart
from methods.failure_rates import FailureRate, pareto, recent_periods, with_occurrence_rates


class PeriodForm(forms.Form):
    """A field for each row, named by its id. Only what the user changed is saved, so others' counts stay."""

    def __init__(self, data: QueryDict | None, rows: Any, period: str) -> None:
        super().__init__(data)
        for row in rows:
            self.fields[str(row.pk)] = forms.IntegerField(
                min_value=0,
                max_value=MAX_COUNT,
                required=False,
                label=f"{row.code} {row.name}",
                initial=dict(row.failure_counts).get(period),
                show_hidden_initial=True,
                widget=forms.NumberInput({"class": "count"}),
            )


class OccurrenceForm(forms.Form):
    rating = forms.CharField(label="Agreed occurrence", help_text="You judge which rating the counts amount to.")
    version = forms.IntegerField(required=False)

    def __init__(self, data: QueryDict | None, row: FailureMode) -> None:
        scale, agreed = row.project.factors.get(key="O").scale, row.ratings.get("O")
        super().__init__(data, initial={"rating": agreed})
        if scale.levels:
            levels = [
                (level.key, f"{level.key} {level.label} {level.criteria and '– '}{level.criteria}")
                for level in scale.levels
            ]
            now = "None agreed yet" if agreed is None else f"Now {scale.describe(agreed)}"
            self.fields["rating"].widget = forms.Select({"required": True}, [("", now), *levels])


def _matching(request: HttpRequest, rows: QuerySet[FailureMode]) -> QuerySet[FailureMode]:
    words = request.GET.get("q", "").strip()[:200]
    return rows.filter(Q(code__icontains=words) | Q(name__icontains=words)) if words else rows


@require_safe
def history(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    rates, uncounted = pareto(project), project.failure_modes.live().filter(failure_counts=[])
    page, vital = page_of(request, rates), [rate for rate in rates if rate.vital]
    with_occurrence_rates(list(page))
    context = {
        "project": project,
        "page": page,
        "vital": vital,
        "last_vital": vital[-1] if vital else None,
        "figure": pareto_chart(rates),
        "bars": BARS,
        "total": project.failure_modes.live().count(),
        "uncounted": _matching(request, uncounted)[:100],
        "uncounted_total": uncounted.count(),
    }
    return render(request, "factors/history.html", context)


@form_page
def period(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    name = " ".join(request.GET.get("period", "").split())
    if not name:
        return render(request, "factors/period.html", {"project": project, "periods": recent_periods(project)})
    rows = project.failure_modes.live()
    page = page_of(request, _matching(request, rows))
    # What was posted counts, even if rows have moved between pages since.
    posted_rows = rows.filter(pk__in=[id_in(key) for key in request.POST])
    form = PeriodForm(posted(request), posted_rows if request.method == "POST" else page, name)
    if form.is_valid():
        with errors_into(form):
            changed = record_period(
                project, request.user, name, {int(pk): form.cleaned_data[pk] for pk in form.changed_data}
            )
            messages.success(request, f"{name} is saved for {changed} failure mode{'' if changed == 1 else 's'}.")
            if page.has_next():
                return redirect(f"{request.path}?{urlencode(request.GET.dict() | {'page': page.next_page_number()})}")
            return redirect("failure-history", project.pk)
    return render(request, "factors/period.html", {"project": project, "period": name, "page": page, "form": form})


@form_page
def counts(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    """The counts are saved over the API. A POST here sets the occurrence rating."""
    roles = EDITORS if request.method == "POST" else EVERYONE
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id, roles)
    form = OccurrenceForm(posted(request), row)
    if form.is_valid():
        try:
            update_failure_mode(
                row, request.user, {"ratings": {"O": form.cleaned_data["rating"]}}, form.cleaned_data["version"]
            )
            messages.success(request, f"The agreed occurrence of {row.code} is saved.")
            return redirect("failure-counts", row.pk)
        except ValidationError as error:
            form.add_error("rating", " ".join(error.messages))
        except StaleVersion:
            form.add_error("rating", f"Someone changed {row.code} meanwhile. Check the counts, then set it again.")
    rates = [FailureRate.of(row.pk, row.code, row.name, row.failure_counts)] if row.failure_counts else []
    context = {"project": row.project, "row": row, "form": form, "rate": next(iter(with_occurrence_rates(rates)), None)}
    return render(request, "factors/counts.html", context)


urlpatterns = [
    path("projects/<int:project_id>/failure-history/", history, name="failure-history"),
    path("projects/<int:project_id>/failure-history/period/", period, name="record-period"),
    path("failure-modes/<int:failure_mode_id>/failure-counts/", counts, name="failure-counts"),
]
