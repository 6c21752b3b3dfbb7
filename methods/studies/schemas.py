"""What the studies' API routes share."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework import serializers

from analyses.web.api import ProjectView

PAGING = [
    OpenApiParameter("page", int, description="The page of `rows`."),
    OpenApiParameter("page_size", int, description="Up to 1,000."),
]


class StudyView(ProjectView):
    def page(self, items: Any, describe: Callable[[Any], list[dict[str, Any]]]) -> dict[str, Any]:
        """Only the items on the page asked for are described."""
        return self.get_paginated_response(describe(self.paginate_queryset(items))).data


class NamedRowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    code = serializers.CharField()
    name = serializers.CharField()


def page_of_rows(name: str, row: type[serializers.Serializer[Any]]) -> Any:
    links = {way: serializers.CharField(allow_null=True) for way in ("next", "previous")}
    return inline_serializer(name, {"count": serializers.IntegerField(), **links, "results": row(many=True)})


def texts(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


def numbers(help_text: str = "", allow_null: bool = False) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(allow_null=allow_null), help_text=help_text)


def whole_numbers(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), help_text=help_text)


def matrix(help_text: str, allow_null: bool = False) -> serializers.ListField:
    return serializers.ListField(child=numbers(allow_null=allow_null), help_text=help_text)


def by_factor(help_text: str = "") -> serializers.DictField:
    return serializers.DictField(child=serializers.FloatField(), help_text=help_text)
