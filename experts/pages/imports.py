"""Upload, preview, confirm. The file waits in the browser and comes with each request, so the server keeps no copy."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render, resolve_url
from django.urls import path

from analyses.access import EDITORS, project_for
from analyses.errors import StaleVersion
from analyses.models import Project
from analyses.services.imports import Report, factors_of
from analyses.services.imports.report import UNCHANGED
from analyses.sheets import Layout, Mapping, SheetError, limits
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, ROLES
from analyses.text import NAME_LENGTH
from analyses.web.forms import form_page
from analyses.web.pagination import page_of
from analyses.wording import counted
from experts.services.uploads import Upload, create_project_from, import_upload, preview_upload, read_upload

ROWS_SHOWN = 50
SECTIONS = {"worksheet": "worksheet", "ratings": "rounds", "history": "failure-history"}
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
SCALES = ["1-3", "1-4", "1-5", "1-6", "1-7", "1-10", "0-10", "1-100", "0-100"]


class UploadForm(forms.Form):
    file = forms.FileField()
    mapping = forms.CharField(required=False)
    name = forms.CharField(required=False, max_length=NAME_LENGTH)
    data_version = forms.IntegerField(required=False)
    confirm = forms.BooleanField(required=False)


@form_page
def import_page(request: HttpRequest, kind: str, project_id: int | None = None) -> HttpResponse:
    project = None if project_id is None else project_for(request.user, project_id, EDITORS)
    context: dict[str, Any] = {"project": project, "kind": kind, "section": SECTIONS[kind]}
    if request.method != "POST":
        return render(request, "imports/upload.html", context | {"max_bytes": limits.MAX_BYTES})
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        faults = " ".join(f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items())
        return render(request, "imports/preview.html", context | {"error": faults})
    given, mapping, layout, report = form.cleaned_data, Mapping(), None, None
    context["name"] = given["name"] or PurePath(given["file"].name).stem.replace("_", " ")[:NAME_LENGTH]
    try:
        mapping = Mapping.from_json(given["mapping"])
        upload = read_upload(kind, given["file"], mapping, project)
        layout = upload.sheet.layout
        if given["confirm"]:
            try:
                return _confirm(request, project, upload, context["name"], given["data_version"])
            except StaleVersion as stale:
                context["error"] = str(stale)
        report = preview_upload(project, upload)
    except SheetError as error:
        context["error"], layout = str(error), error.layout
    except ValidationError as error:
        context["error"] = " ".join(error.messages)
    if report:
        # What changes comes first: it is what a person has to check.
        rows = sorted(report.rows, key=lambda row: row.outcome == UNCHANGED)
        context |= {"report": report, "page": page_of(request, rows, ROWS_SHOWN)}
    return render(request, "imports/preview.html", context | _controls(project, layout, report, mapping))


def _confirm(
    request: HttpRequest, project: Project | None, upload: Upload, name: str, version: int | None
) -> HttpResponse:
    if project is None:
        project, report = create_project_from(request.user, name, upload)
        section = "dashboard"
    else:
        report, section = import_upload(project, request.user, upload, version), SECTIONS[upload.kind]
    counts = report.counts
    if report.kind == "ratings":
        messages.success(request, "The ratings are imported as a closed round.")
    else:
        done = [f"{counted(counts[outcome], 'failure mode')} {outcome}" for outcome in counts if counts[outcome]]
        messages.success(request, f"Imported: {', '.join(done)}.")
    return JsonResponse({"location": resolve_url(section, project.pk)})


def _controls(
    project: Project | None, layout: Layout | None, report: Report | None, mapping: Mapping
) -> dict[str, Any]:
    """What the choices under "How the file was read" offer."""
    if layout is None:
        return {}
    factors = [*(factors_of(project) if project else ()), *(report.factors if report else ())]
    names = CLASSIC_FACTORS | {"RI": "Repairability index"} | {factor.key: factor.name for factor in factors}
    roles = names | ROLES | {AFTER + key: f"{name} after action" for key, name in names.items()}
    ranges = {f"{f.scale.minimum}-{f.scale.maximum}" for f in (report.factors[:3] if report else ())}
    return {
        "layout": layout,
        "mapping": mapping,
        "roles": roles | {column.role: column.role for column in layout.columns if column.role not in roles},
        "name_column": next((column.letter for column in layout.columns if column.role == "name"), None),
        "lacks_factor": not CLASSIC_FACTORS.keys() <= {column.role for column in layout.columns},
        "has_dates": any(column.role in ("due", "owner") for column in layout.columns),
        "encodings": ENCODINGS,
        "scales": SCALES,
        "scale_read": ranges.pop() if len(ranges) == 1 else "",
    }


urlpatterns = [
    path("projects/import/", import_page, {"kind": "worksheet"}, name="import-new"),
    path("projects/<int:project_id>/import/", import_page, {"kind": "worksheet"}, name="import"),
    path("projects/<int:project_id>/import/ratings/", import_page, {"kind": "ratings"}, name="import-ratings"),
    path("projects/<int:project_id>/import/history/", import_page, {"kind": "history"}, name="import-history"),
]
