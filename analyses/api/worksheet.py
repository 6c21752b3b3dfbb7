"""The whole worksheet in one reply, and edits of many cells in one request."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.conflicts import CellEdit, Conflicts, Deletion
from analyses.row_values import MAX_ROWS
from analyses.selectors.worksheet import grid_rows, worksheet_of
from analyses.services.worksheet_edits import MAX_CELLS, Edit, apply_edit
from analyses.web.api import BoundedList, ProjectView
from analyses.web.queries import checked_query, id_field

COLUMNS_HELP = (
    "`code`, a text field such as `cause`, `ratings.KEY`, `extra.TITLE`, "
    "or for the row's only action `action.FIELD` and `after.KEY`."
)


@extend_schema_field({"type": ["string", "number"]})
class CellField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, bool) or not isinstance(data, str | int | float):
            raise serializers.ValidationError('A cell holds text or a number, and "" when it is empty.')
        return data

    def to_representation(self, value: Any) -> Any:
        return value


class WorksheetRowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    cells = serializers.DictField(child=CellField(), help_text=f"Those that are not empty, by column: {COLUMNS_HELP}")
    actions = serializers.ListField(child=serializers.IntegerField())
    overdue = serializers.BooleanField(help_text="Whether one of the actions is.")


class WorksheetFactorSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    lower_is_riskier = serializers.BooleanField()
    scale = serializers.DictField()
    terms = serializers.DictField(child=serializers.FloatField(), help_text="The number that each term counts as.")
    words = serializers.DictField(child=serializers.CharField(), help_text="Each term spelled out.")


class WorksheetSerializer(serializers.Serializer[Any]):
    cursor = serializers.IntegerField(help_text="Send it as `since` to get only what has changed.")
    data_version = serializers.IntegerField()
    factors = WorksheetFactorSerializer(many=True)
    extra_columns = serializers.ListField(child=serializers.CharField())
    order = serializers.ListField(
        child=serializers.IntegerField(), allow_null=True, help_text="Every row's id; null if nothing has changed."
    )
    rows = WorksheetRowSerializer(many=True)


class WorksheetQuerySerializer(serializers.Serializer[Any]):
    since = id_field(required=False, help_text="An earlier reply's `cursor`.")


class CellEditSerializer(serializers.Serializer[Any]):
    failure_mode = id_field()
    column = serializers.CharField(trim_whitespace=False, help_text=COLUMNS_HELP)
    value = CellField()
    seen = CellField(help_text="What the cell held when you read it.")


class RowDeletionSerializer(serializers.Serializer[Any]):
    failure_mode = id_field()
    version = id_field(help_text="The row's version when you read it.")


class WorksheetEditSerializer(serializers.Serializer[Any]):
    restore = BoundedList(child=id_field(), required=False, max_length=MAX_ROWS)
    cells = BoundedList(child=CellEditSerializer(), required=False, max_length=MAX_CELLS)
    new_rows = BoundedList(
        child=serializers.DictField(child=CellField()),
        required=False,
        max_length=MAX_ROWS,
        help_text="Cells by column.",
    )
    before = id_field(required=False, allow_null=True, help_text="The row that the new ones go above; else last.")
    delete = BoundedList(child=RowDeletionSerializer(), required=False, max_length=MAX_ROWS)
    key = serializers.RegexField(
        r"^[0-9a-f]{32}$", required=False, help_text="Random. An edit sent again with it adds no row twice."
    )

    def validate(self, edit: dict[str, Any]) -> dict[str, Any]:
        cells = [CellEdit(**cell) for cell in edit.get("cells", ())]
        if len({cell.failure_mode for cell in cells}) > MAX_ROWS:
            raise serializers.ValidationError({"cells": f"An edit reaches at most {MAX_ROWS:,} rows."})
        return edit | {"cells": cells, "delete": [Deletion(**row) for row in edit.get("delete", ())]}


class WorksheetEditedSerializer(serializers.Serializer[Any]):
    created = serializers.ListField(child=serializers.IntegerField(), help_text="The new rows' ids, in order.")
    rows = WorksheetRowSerializer(many=True, help_text="The rows that the edit named or made, unless deleted.")


class ConflictSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(
        ["cell", "deleted", "changed"],
        help_text="The cell has another value, the row to change is deleted, or the row to delete has been changed.",
    )
    failure_mode = serializers.IntegerField()
    code = serializers.CharField()
    version = serializers.IntegerField()
    column = serializers.CharField()
    theirs = CellField()
    yours = CellField()
    by = serializers.CharField()
    at = serializers.DateTimeField(allow_null=True)


class ConflictsSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    conflicts = ConflictSerializer(many=True)


class Worksheet(ProjectView):
    @extend_schema(parameters=[WorksheetQuerySerializer], responses=WorksheetSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """Every row at once, as flat cells."""
        return Response(worksheet_of(self.project, **checked_query(request, WorksheetQuerySerializer)))


class WorksheetEdits(ProjectView):
    @extend_schema(
        request=WorksheetEditSerializer, responses={200: WorksheetEditedSerializer, 409: ConflictsSerializer}
    )
    def post(self, request: Request, project_id: int) -> Response:
        """Restores, changes, adds and deletes rows: all of it, or nothing."""
        edit = Edit(**self.validated(WorksheetEditSerializer))
        try:
            created = apply_edit(self.project, request.user, edit)
        except Conflicts as conflicts:
            return Response(ConflictsSerializer({"detail": conflicts, "conflicts": conflicts.found}).data, status=409)
        return Response({"created": created, "rows": grid_rows(self.project, edit.row_ids.union(created))})


urlpatterns = [
    path("projects/<int:project_id>/worksheet/", Worksheet.as_view(), name="worksheet"),
    path("projects/<int:project_id>/worksheet/edits/", WorksheetEdits.as_view(), name="worksheet-edits"),
]
