"""Turns what services raise into API replies."""

from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig, ValidationError
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from analyses.errors import StaleVersion, TooLarge


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, StaleVersion):
        return Response({"detail": str(error)}, status=412)
    if isinstance(error, RequestDataTooBig):
        error = TooLarge({"body": f"The body is over the limit of {settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20} MB."})
    if isinstance(error, ValidationError):
        fields = error.message_dict if hasattr(error, "error_dict") else {"non_field_errors": error.messages}
        return Response(fields, status=413 if isinstance(error, TooLarge) else 400)
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(str(error) or None)
    return exception_handler(error, context)
