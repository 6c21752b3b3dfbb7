from collections.abc import Mapping
from io import BytesIO
from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

from analyses.text import is_storable

MAX_DEPTH = 20
MAX_CONTAINERS = 300_000
TOO_DEEP = f"The JSON is nested deeper than the limit of {MAX_DEPTH} levels."


class BoundedJSONParser(JSONParser):
    """Refuses JSON that is too deep or too intricate, or that no database could store."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read()
        # Counted unparsed, because ten megabytes of "{}," would take hundreds to hold.
        if body.count(b"{") + body.count(b"[") > MAX_CONTAINERS:
            raise ParseError(f"The JSON has more than {MAX_CONTAINERS:,} objects and lists, which is the limit.")
        try:
            data = super().parse(BytesIO(body), media_type, {"encoding": "utf-8-sig"})
        except RecursionError as error:
            raise ParseError(TOO_DEEP) from error
        _check(data, "body", 0)
        return data


def _check(value: object, field: str, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise ParseError(TOO_DEEP)
    if isinstance(value, dict):
        for key, item in value.items():
            _check(key, field, depth)
            _check(item, key, depth + 1)
    elif isinstance(value, list):
        for item in value:
            _check(item, field, depth + 1)
    elif isinstance(value, str) and not is_storable(value):
        raise ParseError({field: ["This contains a character that cannot be stored."]})
    elif isinstance(value, int | float) and not abs(value) < 1e300:
        raise ParseError({field: ["This number is too large."]})
