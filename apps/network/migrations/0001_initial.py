import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("grid", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ModelState",
            fields=[
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("register", "модель сети по реестру"),
                            ("workbook", "модель сети из АРМ СРЗА"),
                        ],
                        max_length=10,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("stamp", models.UUIDField(default=uuid.uuid4)),
                ("changed_at", models.DateTimeField(auto_now=True)),
            ],
        ),
        migrations.CreateModel(
            name="Tie",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("name", models.CharField(editable=False, max_length=360, verbose_name="объект")),
                (
                    "number",
                    models.CharField(
                        help_text="Для шин — номер узла; для остального — номер элемента или ветвь, например «1 12-19».",
                        max_length=40,
                        verbose_name="номер в модели АРМ СРЗА",
                    ),
                ),
                (
                    "bus",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины",
                    ),
                ),
                (
                    "generator",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.generator",
                        verbose_name="генератор",
                    ),
                ),
                (
                    "line",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "transformer",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "привязка к модели АРМ СРЗА",
                "verbose_name_plural": "привязки к АРМ СРЗА",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Workbook",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("filename", models.CharField(max_length=255)),
                ("content", models.BinaryField()),
                ("rows", models.JSONField()),
                ("remarks", models.JSONField(default=list)),
                ("uploaded_at", models.DateTimeField(auto_now_add=True)),
                ("accepted_at", models.DateTimeField(null=True)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
    ]
