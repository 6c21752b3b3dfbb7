from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.queries import checked_query
from methods.snapshots import project_snapshot
from methods.studies.queries import SensitivityQuery
from methods.studies.schemas import (
    PAGING,
    NamedRowSerializer,
    StudyView,
    by_factor,
    numbers,
    page_of_rows,
    texts,
    whole_numbers,
)
from methods.studies.sensitivity import Sensitivity


class SensitivityRowSerializer(NamedRowSerializer):
    ratings = by_factor()
    score = serializers.FloatField()
    rank = serializers.IntegerField()
    default_rank = serializers.IntegerField(help_text="Under the method's default weights.")


class SensitivityEdgeSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(help_text="The last value at which the top holds.")
    enters = texts("The codes that enter the top just beyond it.")
    leaves = texts()


class SensitivityCurveSerializer(NamedRowSerializer):
    ranks = whole_numbers("At each of `points`.")


class SensitivityRangeSerializer(serializers.Serializer[Any]):
    factor = serializers.CharField(allow_null=True, help_text="Whose subjective weight moves; null for phi.")
    title = serializers.CharField()
    value = serializers.FloatField()
    low = SensitivityEdgeSerializer()
    high = SensitivityEdgeSerializer()
    points = numbers()
    curves = SensitivityCurveSerializer(many=True)


class SensitivitySerializer(serializers.Serializer[Any]):
    method = serializers.CharField()
    params = serializers.DictField(help_text="A run with these parameters gives the same ranking.")
    phi = serializers.FloatField()
    subjective_weights = by_factor()
    entropy_weights = by_factor()
    weights = by_factor("phi × subjective + (1 − phi) × entropy.")
    top = serializers.IntegerField()
    in_top = texts("Codes, riskiest first. Ties can make them more than `top`.")
    grid_step = serializers.FloatField(allow_null=True, help_text="Null, with no ranges, if the search is too slow.")
    ranges = SensitivityRangeSerializer(many=True)
    unrated = texts()
    warnings = texts()
    rows = page_of_rows("SensitivityRows", SensitivityRowSerializer)


class WeightSensitivity(StudyView):
    serializer_class = SensitivitySerializer

    @extend_schema(parameters=[SensitivityQuery, *PAGING])
    def get(self, request: Request, project_id: int) -> Response:
        """The ranking under these weights, and the range of each weight and of phi over which its top holds."""
        choices = checked_query(request, SensitivityQuery)
        study = Sensitivity(project_snapshot(self.project), choices)
        return self.reply(study.figures | {"rows": self.page(study.order, study.rows)})


urlpatterns = [path("projects/<int:project_id>/sensitivity/", WeightSensitivity.as_view(), name="sensitivity")]
