"""Checks and headers that apply to every request."""

import errno
import logging
import uuid
from collections.abc import Callable

from django.conf import settings
from django.db import DatabaseError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from analyses.changelog import request_id
from experts.rate_limits import seconds_to_wait
from fmea_project.error_pages import is_api, refusal

Handler = Callable[[HttpRequest], HttpResponse]
logger = logging.getLogger(__name__)
POSTGRESQL_DISK_FULL = "53100"


def identify_request(get_response: Handler) -> Handler:
    """Gives the change log an id that groups the entries of one request."""

    def middleware(request: HttpRequest) -> HttpResponse:
        token = request_id.set(uuid.uuid4().hex)
        try:
            response = get_response(request)
            response["X-Request-ID"] = request_id.get()
            return response
        finally:
            request_id.reset(token)

    return middleware


def keep_private(get_response: Handler) -> Handler:
    """Keeps confidential pages out of proxies' caches and off the disks of shared computers."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware


def refuse_bad_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not str(length).isdecimal() or int(length) > settings.MAX_REQUEST_BYTES:
            return refusal(request, 413, "Too large", "The upload is over the limit of 20 MB.", field="file")
        # PostgreSQL cannot even search for a NUL.
        if "%00" in request.META.get("QUERY_STRING", "") or "\0" in request.path:
            return refusal(request, 400, "Bad request", "The address contains a NUL character.")
        return get_response(request)

    return middleware


def limit_page_rate(get_response: Handler) -> Handler:
    """The API applies the same limit itself, once it knows whose token it holds."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not is_api(request) and request.path != "/healthz" and (wait := seconds_to_wait(request)):
            response = refusal(request, 429, "Too many requests", f"Try again in {wait} seconds.")
            response["Retry-After"] = str(wait)
            return response
        return get_response(request)

    return middleware


class StorageFaults(MiddlewareMixin):
    """Says what went wrong when the disk is full or the database is busy or away."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, DatabaseError | OSError):
            return None
        if message := _disk_fault(error):
            status, title = 507, "Disk full"
        elif isinstance(error, OperationalError):
            status, title = 503, "Database unavailable"
            message = "The database is busy or cannot be reached. Nothing was saved; try again."
        else:
            return None
        logger.error("Storage fault on %s", request.path, exc_info=error)
        return refusal(request, status, title, message, plain=True)


def _disk_fault(error: BaseException | None) -> str:
    # A full disk makes SQLite roll back by itself, so the last error may be only about a savepoint that is gone.
    while error is not None:
        sqlite_error = getattr(error, "sqlite_errorname", "")
        no_room = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        if no_room or sqlite_error == "SQLITE_FULL" or getattr(error, "sqlstate", "") == POSTGRESQL_DISK_FULL:
            return "The server's disk is full. Nothing was saved."
        if sqlite_error in ("SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE"):  # how it reports a quota
            return "The server's disk is full or failing. Nothing was saved."
        error = error.__cause__ or error.__context__
    return ""
