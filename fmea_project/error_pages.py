"""Refusals: JSON under /api/, a page elsewhere."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def refusal(
    request: HttpRequest, status: int, title: str, message: str, field: str = "", plain: bool = False
) -> HttpResponse:
    """With `plain`, the page asks nothing of the database, which may be what failed."""
    if is_api(request):
        return JsonResponse({"detail": message} | ({field: [message]} if field else {}), status=status)
    context = {"title": title, "message": message}
    return HttpResponse(render_to_string("error.html", context, None if plain else request), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = "The request was malformed or too large, or this host name is not in FMEA_URL or FMEA_ALLOWED_HOSTS."
    return refusal(request, 400, "Bad request", message, plain=True)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "Not allowed", str(exception) or "Your role does not allow this.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "Not found", "There is nothing here, or it is in a project that you are not part of.")


def server_error(request: HttpRequest) -> HttpResponse:
    return refusal(request, 500, "Something went wrong", "The fault is recorded in the server's log.", plain=True)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, "The form has expired", "Go back, reload the page and send it again.")


def locked_out(request: HttpRequest, *args: Any) -> HttpResponse:
    return refusal(request, 429, "Too many failed sign-ins", "This account is locked here for 15 minutes.")
