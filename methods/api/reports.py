from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from analyses.web.downloads import XLSX, download
from analyses.web.queries import checked_query
from methods.api.exports import Export
from methods.dashboards.choices import MethodChoice, register_for
from methods.dashboards.overview import finished_runs

PDF = "application/pdf"


class ReportChoices(MethodChoice):
    run = serializers.IntegerField(
        min_value=1,
        max_value=2**53,
        required=False,
        help_text="A finished run to add, with its parameters. A simulation takes the place of the latest one.",
    )


class Report(Export):
    def written(self, write: Any, content_type: str, extension: str) -> HttpResponse:
        choices, run = checked_query(self.request, ReportChoices), None
        if "run" in choices and not (run := finished_runs(self.project).filter(pk=choices["run"]).first()):
            raise serializers.ValidationError({"run": ["This project has no finished run with that id."]})
        content = write(register_for(self.project, choices), self.request.user, run)
        return download(content, content_type, f"{self.project.name[:40]} report {timezone.localdate()}", extension)


class PdfReport(Report):
    @extend_schema(parameters=[ReportChoices], responses={(200, PDF): OpenApiTypes.BINARY})
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """A report for a review or an audit. A long table is cut short, and says so."""
        from methods.reports.pdf import pdf_report

        return self.written(pdf_report, PDF, "pdf")


class WorkbookReport(Report):
    @extend_schema(parameters=[ReportChoices], responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """The same report as a workbook, with every row."""
        from methods.reports.workbook import workbook_report

        return self.written(workbook_report, XLSX, "xlsx")


urlpatterns = [
    path("projects/<int:project_id>/report.pdf", PdfReport.as_view(), name="report-pdf"),
    path("projects/<int:project_id>/report.xlsx", WorkbookReport.as_view(), name="report-xlsx"),
]
