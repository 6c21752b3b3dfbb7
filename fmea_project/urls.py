"""Each module in an app's `pages` or `api` package lists its own routes; this gathers them."""

import pkgutil
from importlib import import_module

from django.urls import URLPattern, include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from fmea_project.health import healthz


def routes(kind: str) -> list[URLPattern]:
    packages = [import_module(f"{app}.{kind}") for app in ("analyses", "experts", "methods")]
    names = [
        f"{package.__name__}.{found.name}" for package in packages for found in pkgutil.iter_modules(package.__path__)
    ]
    return [route for name in names for route in getattr(import_module(name), "urlpatterns", [])]


api = [
    *routes("api"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/v1/", include((api, "api"))),
    *routes("pages"),
]

handler400 = "fmea_project.error_pages.bad_request"
handler403 = "fmea_project.error_pages.forbidden"
handler404 = "fmea_project.error_pages.not_found"
handler500 = "fmea_project.error_pages.server_error"
