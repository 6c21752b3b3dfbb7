"""The one road from an uploaded file into a project, for pages and the API, for a preview and for real."""

from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from analyses.changelog import changing
from analyses.errors import StaleVersion
from analyses.models import Project
from analyses.services.imports import HistoryPlan, Report, WorksheetPlan, settled_factors
from analyses.services.projects import create_project
from analyses.sheets import CountSheet, Mapping, Sheet, limits, read_counts, read_sheet
from analyses.text import is_storable
from experts.services.rating_imports import RatingsPlan


@dataclass(frozen=True)
class Upload:
    """A file that has been read. `kind` is `worksheet`, `ratings` or `history`."""

    kind: str
    filename: str
    sheet: Sheet | CountSheet


def read_upload(kind: str, file: Any, mapping: Mapping, project: Project | None) -> Upload:
    """Raises `SheetError`. A "worksheet" that turns out to hold a panel's ratings is imported as those."""
    data = file.read(limits.MAX_BYTES + 1)  # enough for the reader to see that it is too large
    filename = file.name if is_storable(file.name) else "upload"
    if kind == "history":
        return Upload(kind, filename, read_counts(data, filename, mapping))
    factors = settled_factors(project) if project else ()
    sheet = read_sheet(data, filename, replace(mapping, factors=factors, panel=kind == "ratings"))
    return Upload("ratings" if sheet.experts else kind, filename, sheet)


def preview_upload(project: Project | None, upload: Upload) -> Report:
    """Saves nothing. With no project, it previews a new one."""
    return _plan(project, upload).report


def import_upload(project: Project, user: Any, upload: Upload, data_version: int | None = None) -> Report:
    """With `data_version`, refuses if the project has changed since the preview."""
    with changing(project, user) as log:
        if data_version not in (None, project.data_version):
            raise StaleVersion("The project has changed since the preview. Check this new preview, then confirm again.")
        plan = _plan(project, upload)
        plan.save(log)
        if plan.report.changes_anything:
            source = {"sheet": plan.report.layout.sheet, **plan.report.counts, "warnings": len(plan.report.warnings)}
            log.add("file.imported", upload.filename, after=source, changes_data=False)
    return plan.report


@transaction.atomic
def create_project_from(user: Any, name: str, upload: Upload) -> tuple[Project, Report]:
    project = create_project(user, name)
    return project, import_upload(project, user, upload)


def _plan(project: Project | None, upload: Upload) -> WorksheetPlan | RatingsPlan | HistoryPlan:
    if isinstance(upload.sheet, Sheet):
        return (RatingsPlan if upload.kind == "ratings" else WorksheetPlan)(project, upload.sheet)
    if project is None:
        raise ValidationError({"file": "Failure counts need a project that has the failure modes."})
    return HistoryPlan(project, upload.sheet)
