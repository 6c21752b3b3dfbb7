"""Checks query strings."""

from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

MAX_ID = 2**63 - 1


def id_field(**options: Any) -> serializers.IntegerField:
    """No larger than a database can look up."""
    return serializers.IntegerField(min_value=0, max_value=MAX_ID, **options)


def checked_query(request: Request, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
    query = serializer(data=request.query_params)
    query.is_valid(raise_exception=True)
    return query.validated_data


def id_in(text: str) -> int:
    """The id that a page's query string or form names; 0, which nothing has, if it names none."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0
