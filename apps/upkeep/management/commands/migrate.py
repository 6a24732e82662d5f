"""Django's `migrate`, with a short cut for a new database."""

from typing import Any

from django.core.management.commands import migrate
from django.db import connections
from django.db.migrations.executor import MigrationExecutor

from apps.upkeep import schema

NARROWING_OPTIONS = ("app_label", "fake", "plan", "check_unapplied", "prune")


class Command(migrate.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        if not any(options[name] for name in NARROWING_OPTIONS):
            executor = MigrationExecutor(connections[options["database"]])
            if schema.is_blank(executor):
                schema.create_tables(executor, executor.loader.graph.leaf_nodes())
                if options["verbosity"]:
                    self.stdout.write("Таблицы созданы.")
        super().handle(*args, **options)
