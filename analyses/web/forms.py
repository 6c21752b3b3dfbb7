"""How pages render forms and show what a service refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.views.decorators.http import require_http_methods

form_page = require_http_methods(["GET", "HEAD", "POST"])


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


@contextmanager
def errors_into(form: BaseForm) -> Iterator[None]:
    """Shows a service's refusal beside the field that it names, and carries on after the block."""
    try:
        yield
    except ValidationError as error:
        fields = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for field, texts in fields.items():
            form.add_error(field if field in form.fields else None, ValidationError(texts))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """The same for a button that has no form to return to."""
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. Unlike `request.POST or None`, an empty POST binds too."""
    return request.POST if request.method == "POST" else None


def require_valid(form: BaseForm) -> dict[str, Any]:
    """The data of a form that is not shown again, for use inside `errors_as_messages`."""
    if not form.is_valid():
        raise ValidationError([f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()])
    return form.cleaned_data
