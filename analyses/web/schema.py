from typing import Any

from drf_spectacular.openapi import AutoSchema

_REFUSALS = {
    "400": "Invalid or over-limit input. The keys name the fields at fault.",
    "401": "No valid token or session.",
    "403": "Your role does not allow this.",
    "404": "It does not exist, or you are not a member of its project.",
    "429": "Too many requests. See Retry-After.",
}
_WRITE_REFUSALS = {
    "413": "The body is too large.",
    "415": "The body's media type is not accepted here.",
}


class Schema(AutoSchema):
    """Adds the refusals that every route shares."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation is not None:
            body = {"application/json": {"schema": {"type": ["object", "array"]}}}
            for status, description in (_REFUSALS | ({} if self.method == "GET" else _WRITE_REFUSALS)).items():
                operation["responses"].setdefault(status, {"description": description, "content": body})
        return operation
