from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ApiView
from analyses.web.queries import checked_query
from methods.charts.risk_map import PartialMap
from methods.snapshots import project_snapshot
from methods.studies.grid import STATISTICS, grid_figures
from methods.studies.prism import PrismView
from methods.studies.queries import RiskMapQuery
from methods.studies.schemas import (
    PAGING,
    NamedRowSerializer,
    StudyView,
    by_factor,
    matrix,
    numbers,
    page_of_rows,
    texts,
    whole_numbers,
)


class RiskMapCellSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="Pass it as `cell` to list the rows.")
    x = serializers.IntegerField(help_text="The step nearest to the ratings, or the first of the cell's steps.")
    y = serializers.IntegerField()
    count = serializers.IntegerField()
    over = serializers.IntegerField(help_text="The rows whose exact ratings reach the threshold in this map.")
    hidden = serializers.IntegerField(help_text="The hidden risks among those.")


class PartialMapSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="OS, OD or DS: the factors along x and y.")
    cell_steps = whole_numbers("How many steps a cell spans along x and y.")
    drives = serializers.IntegerField(help_text="The rows at or over the threshold whose largest partial risk is here.")
    cells = RiskMapCellSerializer(many=True)


class PartialRisksSerializer(serializers.Serializer[Any]):
    os = serializers.FloatField()
    od = serializers.FloatField()
    ds = serializers.FloatField()
    drivers = texts("The maps with the largest partial risk.")
    rpn = serializers.FloatField()
    over_threshold = serializers.BooleanField()
    hidden = serializers.BooleanField()


class RiskMapRowSerializer(NamedRowSerializer):
    ratings = by_factor()
    score = serializers.FloatField()
    rank = serializers.IntegerField()
    rpn_rank = serializers.IntegerField()
    details = PartialRisksSerializer()
    levers = texts("The factors that lower the PRISM number on their own.")
    advice = serializers.CharField()


class RiskMapSerializer(serializers.Serializer[Any]):
    aggregation = serializers.CharField()
    threshold = serializers.FloatField()
    rpn_threshold = serializers.FloatField()
    over_threshold = texts("Codes, riskiest first.")
    hidden = texts("Codes, riskiest first.")
    maps = PartialMapSerializer(many=True)
    profile = matrix("Pairs of a PRISM number and how many rows reach it.")
    unrated = texts()
    warnings = texts()
    rows = page_of_rows("RiskMapRows", RiskMapRowSerializer)


class PrismStudySerializer(serializers.Serializer[Any]):
    source = serializers.CharField()  # type: ignore[assignment]
    functions = texts()
    statistics = inline_serializer(
        "GridStatistics", {name: serializers.FloatField() for name in STATISTICS}, many=True, help_text="Table 1."
    )
    distributions = inline_serializer(
        "GridDistribution", {"values": whole_numbers(), "counts": whole_numbers()}, many=True
    )
    srd = numbers("Table 2: each function's distance from the mean ranks of six functions.")
    spearman = matrix("Table 3, in the order of `functions`.")
    pairwise_srd = matrix("Table 3, in the order of `functions`.")
    srd_among_prism = numbers("Table 3's diagonal: the distance from the mean ranks of PRISM's three functions.")
    scales = inline_serializer(
        "GridScale",
        {
            "function": serializers.CharField(),
            "steps": serializers.IntegerField(),
            "mapping": whole_numbers("What steps 1 to 10 become."),
        },
        many=True,
    )
    scale_spearman = matrix("Table 4, in the order of `scales`.")
    scale_srd = numbers("Table 4's last row.")


class RiskMap(StudyView):
    serializer_class = RiskMapSerializer

    @extend_schema(parameters=[RiskMapQuery, *PAGING])
    def get(self, request: Request, project_id: int) -> Response:
        """The three partial risk maps on current data, and what drives each row."""
        choices = checked_query(request, RiskMapQuery)
        view = PrismView.of(project_snapshot(self.project), choices)
        figures = {
            "over_threshold": view.codes("over"),
            "hidden": view.codes("hidden"),
            "maps": [_described(partial, len(view.groups[partial.key])) for partial in view.maps],
            "profile": view.profile(),
            "rows": self.page(view.listed(choices), view.advised),
        }
        return self.reply(view.result | view.params | figures)


def _described(partial: PartialMap, drives: int) -> dict[str, Any]:
    cells = [vars(cell) | {"count": len(cell.rows)} for cell in partial.cells]
    return {"key": partial.key, "cell_steps": [partial.x.span, partial.y.span], "drives": drives, "cells": cells}


class PrismStudy(ApiView):
    serializer_class = PrismStudySerializer

    def get(self, request: Request) -> Response:
        """PRISM's functions and RPN compared over all 1,000 combinations of ratings, and over shorter scales."""
        return self.reply(grid_figures())


urlpatterns = [
    path("projects/<int:project_id>/risk-map/", RiskMap.as_view(), name="risk-map"),
    path("prism-study/", PrismStudy.as_view(), name="prism-study"),
]
