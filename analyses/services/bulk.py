from collections.abc import Iterable, Sequence
from typing import Any


def save_all(objects: Sequence[Any], fields: Iterable[str]) -> None:
    """Saves stored objects, each as its next version. An upsert, since `bulk_update` builds a CASE for every cell."""
    for changed in objects:
        changed.version += 1
    if objects:
        type(objects[0]).objects.bulk_create(
            objects, 1000, update_conflicts=True, unique_fields=["id"], update_fields=[*fields, "version"]
        )
