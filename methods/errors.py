from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError

from methods.engines import MethodError, ParameterError


@contextmanager
def engine_errors(field: str = "params") -> Iterator[None]:
    """Raises an engine's refusal as the ValidationError that pages and the API show."""
    try:
        yield
    except ParameterError as error:
        own = error.field in ("method", field)
        raise ValidationError({error.field: error.message} if own else {field: str(error)}) from error
    except MethodError as error:
        raise ValidationError({"method": str(error)}) from error
