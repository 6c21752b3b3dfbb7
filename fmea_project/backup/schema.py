"""The tables as they stood after a given set of migrations, whatever the models say today."""

from collections.abc import Collection
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from fmea_project.backup.archive import Migration

APPS = ("analyses", "experts", "methods")


def applied_migrations() -> set[Migration]:
    return {key for key in MigrationRecorder(connection).applied_migrations() if key[0] in APPS}


def are_known(migrations: Collection[Migration]) -> bool:
    return set(migrations) <= MigrationLoader(None).graph.nodes.keys()


def models_after(migrations: Collection[Migration]) -> dict[str, Any]:
    """By label, with the tables behind many-to-many fields. Django's groups and permissions are not used."""
    registry = MigrationLoader(None).project_state(sorted(migrations)).apps
    return {
        model._meta.label_lower: model
        for model in registry.get_models(include_auto_created=True)
        if not model._meta.proxy and all(app in APPS for app in _apps_of(model))
    }


def stored_fields(model: Any) -> list[Any]:
    return [field for field in model._meta.local_concrete_fields if not field.generated]


def _apps_of(model: Any) -> list[str]:
    linked = [field.related_model for field in model._meta.fields if field.is_relation and model._meta.auto_created]
    return [each._meta.app_label for each in (model, *linked)]
