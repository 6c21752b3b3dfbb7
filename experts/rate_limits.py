"""Requests a minute, counted by user, or by address for strangers."""

import time
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle


def client_address(request: HttpRequest | Request) -> str:
    # Only the last entry is the proxy's own word; the client may have written the others.
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "") if settings.BEHIND_PROXY else ""
    return forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", "")


def seconds_to_wait(request: HttpRequest | Request) -> int:
    """Counts this request; 0 if it is within the limit."""
    if request.user.is_authenticated:
        who, limit = f"user:{request.user.pk}", settings.USER_RATE_LIMIT
    else:
        who, limit = f"address:{client_address(request)}", settings.STRANGER_RATE_LIMIT
    minute, second = divmod(int(time.time()), 60)
    key = f"rate:{who}:{minute}"
    used = 1 if cache.add(key, 1, timeout=120) else cache.incr(key)
    return 60 - second if used > limit else 0


class RateLimit(BaseThrottle):
    def allow_request(self, request: Request, view: Any) -> bool:
        self.seconds = seconds_to_wait(request)
        return not self.seconds

    def wait(self) -> int:
        return self.seconds
