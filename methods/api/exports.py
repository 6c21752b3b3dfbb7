from typing import Any

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from analyses.sheets.form import write_csv
from analyses.web.api import ProjectView
from analyses.web.downloads import XLSX, download
from methods.exports import worksheet_form


class Export(ProjectView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """The address names the format, whatever the client says it accepts. Refusals stay JSON."""
        return super().perform_content_negotiation(request, force=True)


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


urlpatterns = [
    path("projects/<int:project_id>/export.xlsx", WorkbookExport.as_view(), name="export-xlsx"),
    path("projects/<int:project_id>/export.csv", CsvExport.as_view(), name="export-csv"),
]
