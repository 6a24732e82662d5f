"""The tables of an empty database, made in one step.

Replaying the migrations takes ten times as long, since Django rebuilds every related model after each
operation. Their Python and SQL steps are skipped, so those may convert rows, but never seed any.
"""

from typing import Any

from django.db.migrations.executor import MigrationExecutor


def is_blank(executor: MigrationExecutor) -> bool:
    tables = set(executor.connection.introspection.table_names())
    return not executor.loader.applied_migrations and tables <= {executor.recorder.Migration._meta.db_table}


def create_tables(executor: MigrationExecutor, migrations: list[Any]) -> None:
    """As they stand after these migrations, which are recorded as applied. Whole or not at all."""
    state = executor.loader.project_state(migrations)
    executor.recorder.ensure_schema()
    with executor.connection.schema_editor() as editor:
        for model in state.apps.get_models():
            if model._meta.app_label not in state.real_apps and model._meta.can_migrate(executor.connection):
                editor.create_model(model)
        for migration, _ in executor.migration_plan(migrations, clean_start=True):
            executor.record_migration(migration)
