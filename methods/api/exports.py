from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from analyses.models import Revision
from analyses.sheets.form import write_csv
from analyses.web.api import ObjectView, ProjectView
from analyses.web.downloads import XLSX, download
from methods.exports import revision_form, worksheet_form


class AnyAccept(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """The address names the format, whatever the client says it accepts. Refusals stay JSON."""
        return super().perform_content_negotiation(request, force=True)


class Export(AnyAccept, ProjectView):
    """A file made from a project."""


class WorkbookExport(Export):
    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """The worksheet as the usual FMEA form, with its scales. It imports back to the same data."""
        from analyses.sheets.xlsx import write_xlsx

        return download(write_xlsx(worksheet_form(self.project)), XLSX, self.project.name, "xlsx")


class CsvExport(Export):
    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """The worksheet as CSV. Text that starts with =, +, - or @ gets an apostrophe, which import removes."""
        return download(write_csv(worksheet_form(self.project)), "text/csv; charset=utf-8", self.project.name, "csv")


class RevisionExport(AnyAccept, ObjectView):
    queryset = Revision.objects.all()

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, revision_id: int) -> HttpResponse:
        """The revision as the usual FMEA form, with its approval in the header block."""
        from analyses.sheets.xlsx import write_xlsx

        form = revision_form(self.object)
        return download(write_xlsx(form), XLSX, f"{form.title[:35]} {self.object.name}", "xlsx")


urlpatterns = [
    path("revisions/<int:revision_id>/export.xlsx", RevisionExport.as_view(), name="export-revision"),
    path("projects/<int:project_id>/export.xlsx", WorkbookExport.as_view(), name="export-xlsx"),
    path("projects/<int:project_id>/export.csv", CsvExport.as_view(), name="export-csv"),
]
