"""Restores a backup: build the tables that it was made from, fill them, then migrate forward."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from fmea_project.backup.archive import BackupError, Migration, Reader, Table, reading
from fmea_project.backup.schema import APPS, applied_migrations, are_known, models_after, stored_fields

NOT_EMPTY = (
    "This installation already holds users or projects, and a restore never overwrites them. "
    "Point FMEA_DATA_DIR at an empty folder, or DATABASE_URL at an empty database."
)


def restore(path: Path) -> list[Table]:
    """The file is checked before the database is opened, and everything after that is one transaction."""
    with reading(path) as archive:
        if not are_known(archive.migrations):
            raise archive.too_new()
        tables = models_after(archive.migrations)
        _check_tables(archive, tables)
        archive.verify()
        try:
            # SQLite changes tables only with its foreign key checks off, and cannot turn them off in a transaction.
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_empty_tables()
                _create_tables(archive.migrations)
                with _keys_checked_afterwards():
                    for label, model in tables.items():
                        _fill(model, archive, archive.tables[label])
                with connection.cursor() as cursor:
                    for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                        cursor.execute(statement)
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        except (IntegrityError, DataError, ValidationError) as error:
            raise BackupError(f"{path.name} holds data that this database refuses ({error}).") from error
    return list(archive.tables.values())


def _check_tables(archive: Reader, tables: dict[str, Any]) -> None:
    expected = {label: {field.attname for field in stored_fields(model)} for label, model in tables.items()}
    if not tables or expected != {label: set(table.columns) for label, table in archive.tables.items()}:
        raise BackupError(f"{archive.name} is damaged: its tables are not those of the version that it names.")


def _drop_empty_tables() -> None:
    """An installation that was started but never used has tables, perhaps newer than the backup's."""
    applied = applied_migrations()
    if not applied:
        return
    if not are_known(applied):
        raise BackupError("This database belongs to another version of FMEA Workbench. Restore into an empty one.")
    present = list(models_after(applied).values())
    _refuse_any_row(present)
    if connection.vendor == "postgresql":  # SQLite's transaction already keeps a running server from writing
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK {', '.join(connection.ops.quote_name(model._meta.db_table) for model in present)}")
        _refuse_any_row(present)
    with connection.schema_editor() as editor:
        for model in present:
            if not model._meta.auto_created:  # those go with the model that has the field
                editor.delete_model(model)
    MigrationRecorder(connection).migration_qs.filter(app__in=APPS).delete()


def _refuse_any_row(present: list[Any]) -> None:
    if any(model._base_manager.exists() for model in present):
        raise BackupError(NOT_EMPTY)


def _create_tables(migrations: set[Migration]) -> None:
    executor = MigrationExecutor(connection)
    nodes = executor.loader.graph.node_map
    # Only each app's last: a target that another has already applied would be read as a request to go back to it.
    last = [key for key in migrations if not any(child.key in migrations for child in nodes[key].children)]
    executor.migrate(sorted(last))


@contextmanager
def _keys_checked_afterwards() -> Iterator[None]:
    """Lets tables be filled in any order, between two series of migrations in the same transaction."""
    if connection.vendor != "postgresql":
        yield
        connection.check_constraints()
        return
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # a migration that adds a key leaves it immediate
        yield
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # and none can alter a table while checks are pending


def _fill(model: Any, archive: Reader, table: Table) -> None:
    """By plain SQL, because `bulk_create` would give a field with `auto_now` the time of the restore."""
    by_name = {field.attname: field for field in stored_fields(model)}
    fields, quote = [by_name[column] for column in table.columns], connection.ops.quote_name
    names, slots = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with connection.cursor() as cursor:
        for rows in archive.batches(table):
            values = [[_for_database(field, value) for field, value in zip(fields, row, strict=True)] for row in rows]
            cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({slots})", values)


def _for_database(field: Any, value: Any) -> Any:
    if value is None and isinstance(field, models.JSONField) and not field.null:
        return field.get_db_prep_value(None, connection)  # JSON's null, not SQL's
    return field.get_db_prep_save(field.to_python(value), connection)
