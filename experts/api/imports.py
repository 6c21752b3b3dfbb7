from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.errors import TooLarge
from analyses.services.imports import Report
from analyses.sheets import Mapping, SheetError, SheetTooLarge
from analyses.sheets.mapping import CHOICES
from analyses.web.api import ProjectView, RatingField
from analyses.web.queries import checked_query
from experts.services.uploads import import_upload, preview_upload, read_upload


@extend_schema_field(OpenApiTypes.BINARY)
class SpreadsheetField(serializers.FileField):
    pass


class ImportOptionsSerializer(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField(default=False, help_text="Preview, and save nothing.")


class ImportUploadSerializer(ImportOptionsSerializer):
    file = SpreadsheetField(help_text="xlsx, xlsm, xls, ods, csv or tsv, up to 20 MB.")
    mapping = serializers.CharField(
        default="", allow_blank=True, help_text=f"A JSON object with any of: {', '.join(CHOICES)}."
    )


class ImportColumnSerializer(serializers.Serializer[Any]):
    letter = serializers.CharField()
    header = serializers.CharField()
    role = serializers.CharField()
    expert = serializers.CharField()


class ImportLayoutSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    sheets = serializers.ListField(child=serializers.CharField())
    header_row = serializers.IntegerField(allow_null=True)
    encoding = serializers.CharField(allow_null=True)
    columns = ImportColumnSerializer(many=True)


class ImportFactorSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    minimum = serializers.IntegerField(source="scale.minimum")
    maximum = serializers.IntegerField(source="scale.maximum")
    lower_is_riskier = serializers.BooleanField()


class ImportDifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class ImportRowSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    code = serializers.CharField()
    name = serializers.CharField()
    outcome = serializers.CharField(help_text="added, changed or unchanged.")
    ratings = serializers.DictField(child=RatingField())
    differences = ImportDifferenceSerializer(many=True)


class ImportSkippedSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    reason = serializers.CharField()


class ImportReportSerializer(serializers.Serializer[Report]):
    id = serializers.SerializerMethodField(help_text="The new round's for expert ratings, else the project's.")
    kind = serializers.CharField(help_text="worksheet, ratings or history.")
    added = serializers.IntegerField(source="counts.added")
    changed = serializers.IntegerField(source="counts.changed")
    unchanged = serializers.IntegerField(source="counts.unchanged")
    effects = serializers.ListField(child=serializers.CharField(), help_text="What changes besides the rows.")
    warnings = serializers.ListField(child=serializers.CharField())
    layout = ImportLayoutSerializer()
    factors = ImportFactorSerializer(many=True)
    skipped = ImportSkippedSerializer(many=True)
    rows = ImportRowSerializer(many=True)

    def get_id(self, report: Report) -> int | None:
        return report.round_id if report.kind == "ratings" else self.context["view"].project.pk


class Import(ProjectView):
    parser_classes = [MultiPartParser]
    serializer_class = ImportReportSerializer
    kind: str

    @extend_schema(
        request=ImportUploadSerializer,
        parameters=[ImportOptionsSerializer],
        responses={200: ImportReportSerializer, 201: ImportReportSerializer},
    )
    def post(self, request: Request, project_id: int) -> Response:
        body = self.validated(ImportUploadSerializer)
        query = checked_query(request, ImportOptionsSerializer)
        try:
            mapping = Mapping.from_json(body["mapping"])
        except SheetError as error:
            raise ValidationError({"mapping": str(error)}) from error
        try:
            upload = read_upload(self.kind, body["file"], mapping, self.project)
        except SheetError as error:
            raise (TooLarge if isinstance(error, SheetTooLarge) else ValidationError)({"file": str(error)}) from error
        if body["dry_run"] or query["dry_run"]:
            return self.reply(preview_upload(self.project, upload))
        return self.reply(import_upload(self.project, request.user, upload), 201)


class WorksheetImport(Import):
    """Adds a worksheet's rows, and updates those with the same code: all or nothing. 200 is a preview."""

    kind = "worksheet"


class RatingImport(Import):
    """Saves experts' ratings, long or wide, as a closed round. Creates missing experts and failure modes."""

    kind = "ratings"


class HistoryImport(Import):
    """Saves failure counts per period for the failure modes that the project has."""

    kind = "history"


urlpatterns = [
    path("projects/<int:project_id>/imports/", WorksheetImport.as_view(), name="imports"),
    path("projects/<int:project_id>/rating-imports/", RatingImport.as_view(), name="rating-imports"),
    path("projects/<int:project_id>/history-imports/", HistoryImport.as_view(), name="history-imports"),
]
