"""Base views and fields for API routes."""

import re
from typing import Any

from django.db.models import Model, QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import EDITORS, EVERYONE, Roles, object_for, project_for
from analyses.errors import StaleVersion
from analyses.models import Project

IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="The ETag that you last read. A stale one gets 412."
)


class ApiView(GenericAPIView[Any]):
    def validated(self, serializer: type[serializers.BaseSerializer[Any]], **options: Any) -> Any:
        """The request's body, checked by `serializer`."""
        body = serializer(data=self.request.data, context=self.get_serializer_context(), **options)
        body.is_valid(raise_exception=True)
        return body.validated_data

    def reply(self, instance: Any, status: int = 200) -> Response:
        return Response(self.get_serializer(instance).data, status=status)

    def reply_page(self, items: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(items), many=True).data)


class _MembersView(ApiView):
    read_roles: Roles = EVERYONE
    write_roles: Roles = EDITORS

    @property
    def roles(self) -> Roles:
        return self.read_roles if self.request.method in SAFE_METHODS else self.write_roles


class ProjectView(_MembersView):
    """A route under `projects/<project_id>/`. Access is checked before the handler runs."""

    project: Project

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.project = project_for(request.user, kwargs["project_id"], self.roles)


class ObjectView(_MembersView):
    """A route to one object of `queryset`, whose id is the first part of the path. Access is checked likewise."""

    via = "project"
    object: Any

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        objects: QuerySet[Model] = self.get_queryset()
        self.object = object_for(objects, request.user, next(iter(kwargs.values())), self.roles, self.via)


def expected_version(request: Request) -> int | None:
    """The version that If-Match names, if any."""
    header = request.headers.get("If-Match", "*").strip()
    if header == "*":
        return None
    # A proxy that compresses replies weakens their ETags.
    match = re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header)
    if match is None:
        raise StaleVersion("If-Match holds no ETag of this object.")
    return int(match[1])


def with_etag(response: Response) -> Response:
    response["ETag"] = f'"{response.data["version"]}"'
    return response


class BoundedList(serializers.ListField):
    """Counts before it checks, and stops at the first bad item. DRF's own would first check millions of them."""

    def run_child_validation(self, data: Any) -> list[Any]:
        if self.max_length is not None and len(data) > self.max_length:
            raise serializers.ValidationError(f"This has {len(data):,} items; the limit is {self.max_length:,}.")
        items: list[Any] = []
        try:
            for item in data:
                items.append(self.child.run_validation(item))
        except serializers.ValidationError as error:
            raise serializers.ValidationError({str(len(items)): error.detail}) from error
        return items


@extend_schema_field({"type": ["number", "string"], "description": "A number on the scale, or a term."})
class RatingField(serializers.Field[Any, Any, Any, Any]):
    """Passes the value on as it came: the factor's scale judges it."""

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return value
