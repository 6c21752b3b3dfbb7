"""A project's factors and their scales."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, EVERYONE, object_for, project_for
from analyses.builtin_scales import builtin_scale
from analyses.errors import StaleVersion
from analyses.models import Factor
from analyses.scale_checks import BUILTIN_KINDS, summary
from analyses.scales import RatingValue, Scale
from analyses.services.factors import FACTOR_NAME_LENGTH, add_factor
from analyses.web.forms import errors_as_messages, errors_into, form_page, posted
from analyses.web.pagination import page_of
from experts.models import OriginalRating
from experts.services.factor_changes import ChoiceNeeded, change_factor, check_removable, preview_change, remove_factor
from methods.charts.scales import scale_chart
from methods.scale_form import COLUMNS, DIRECTIONS, STARTS, FactorForm, starting_scale


class NewFactorForm(forms.Form):
    name = forms.CharField(max_length=FACTOR_NAME_LENGTH, help_text="Such as Cost of repair.")
    key = forms.CharField(max_length=12, label="Short name", help_text="Heads its column, such as C. It cannot change.")
    direction = forms.ChoiceField(choices=DIRECTIONS)
    scale = forms.ChoiceField(choices=list(BUILTIN_KINDS.items()), help_text="You can make it your own afterwards.")


class ChoiceForm(forms.Form):
    stored_ratings = forms.CharField(required=False)
    data_version = forms.IntegerField(required=False)


def _choice(request: HttpRequest) -> dict[str, Any]:
    form = ChoiceForm(request.POST)
    return form.cleaned_data if form.is_valid() else {}


@form_page
def factors(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS if request.method == "POST" else EVERYONE)
    if "repairability" in request.POST:
        with errors_as_messages(request):
            add_factor(project, request.user, "RI")
            messages.success(request, "The repairability index is added. Now grade each failure mode.")
            return redirect("repairability-list", project.pk)
        return redirect("factors", project.pk)
    form = NewFactorForm(posted(request))
    if form.is_valid():
        key, name, direction, kind = (form.cleaned_data[field] for field in ("key", "name", "direction", "scale"))
        with errors_into(form):
            factor = add_factor(project, request.user, key, name, direction == "lower", builtin_scale(kind, key))
            messages.success(request, f"{factor.name} is added.")
            return redirect("factors", project.pk)
    listed = list(project.factors.all())
    context = {
        "project": project,
        "form": form,
        "factors": [
            (f, summary(f.scale), scale_chart(f.scale) if any(level.is_term for level in f.scale.levels) else None)
            for f in listed
        ],
        "has_repairability": any(factor.key == "RI" for factor in listed),
        "has_originals": project.can_edit and OriginalRating.objects.of(project).exists(),
    }
    return render(request, "factors/factors.html", context)


@form_page
def edit(request: HttpRequest, factor_id: int) -> HttpResponse:
    factor = object_for(Factor.objects.all(), request.user, factor_id, EDITORS)
    project, start = factor.project, request.GET.get("start")
    scale = starting_scale(start, factor)
    form = FactorForm(posted(request), factor, scale)
    if form.is_valid() and "back" not in request.POST:
        with errors_into(form):
            try:
                saved = change_factor(
                    factor, request.user, form.cleaned_data["name"], **form.definition, **_choice(request)
                )
            except ChoiceNeeded:
                return _confirmation(request, factor, form)
            except StaleVersion as error:
                return _confirmation(request, factor, form, str(error))
            messages.success(request, f"{saved.name} is saved.")
            return redirect("factors", project.pk)
    shown = form.cleaned_data.get("scale") if form.is_bound else scale
    context = {
        "project": project,
        "factor": factor,
        "form": form,
        "figure": shown and scale_chart(shown),
        "starts": STARTS,
        "start": start if start in STARTS else None,
        "open_round": project.rounds.filter(closed_at=None).first(),
    }
    return render(request, "factors/edit.html", context)


def _confirmation(request: HttpRequest, factor: Factor, form: FactorForm, stale: str = "") -> HttpResponse:
    old, new = factor.scale, form.definition["scale"]
    effects = preview_change(factor, **form.definition)
    context = {
        "project": factor.project,
        "factor": factor,
        "effects": effects,
        "old": summary(old),
        "new": summary(new),
        "reverses": form.definition["lower_is_riskier"] != factor.lower_is_riskier,
        "lines": [
            (_read(old, e.value), e.agreed + e.in_actions + e.by_experts, _read(new, e.convert), _read(new, e.keep))
            for e in effects.values
        ],
        "carried": [(name, value) for name in (*form.fields, *COLUMNS) for value in request.POST.getlist(name)],
        "stale": stale,
    }
    return render(request, "factors/confirm.html", context)


def _read(scale: Scale, value: RatingValue | None) -> str:
    """A value with what it means on the scale."""
    if value is None:
        return ""
    if isinstance(value, str):
        return "{} ({:g}, {:g}, {:g})".format(scale.describe(value), *scale.triangle(value))
    return " ".join([scale.describe(value), *(level.label for level in scale.levels if level.value == value)])


@require_POST
def plot(request: HttpRequest, factor_id: int) -> HttpResponse:
    """The plot of a scale that is still being typed."""
    factor = object_for(Factor.objects.all(), request.user, factor_id, EDITORS)
    form = FactorForm(request.POST, factor, factor.scale)
    form.full_clean()
    scale = form.cleaned_data.get("scale")
    return render(request, "factors/plot.html", {"form": form, "figure": scale and scale_chart(scale)})


@form_page
def remove(request: HttpRequest, factor_id: int) -> HttpResponse:
    factor = object_for(Factor.objects.all(), request.user, factor_id, EDITORS)
    refusal = ""
    try:
        check_removable(factor)
        if request.method == "POST":
            remove_factor(factor, request.user, **_choice(request))
            messages.success(request, f"{factor.name} is removed.")
            return redirect("factors", factor.project_id)
    except ValidationError as error:
        refusal = " ".join(error.messages)
    except StaleVersion as error:
        refusal = str(error)
    context = {"project": factor.project, "factor": factor, "effects": preview_change(factor), "refusal": refusal}
    return render(request, "factors/remove.html", context)


@require_safe
def originals(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    page = page_of(request, OriginalRating.objects.of(project).select_related("round", "expert", "failure_mode"))
    return render(request, "factors/originals.html", {"project": project, "page": page})


urlpatterns = [
    path("projects/<int:project_id>/factors/", factors, name="factors"),
    path("projects/<int:project_id>/original-ratings/", originals, name="original-ratings"),
    path("factors/<int:factor_id>/", edit, name="factor"),
    path("factors/<int:factor_id>/plot/", plot, name="factor-plot"),
    path("factors/<int:factor_id>/remove/", remove, name="remove-factor"),
]
