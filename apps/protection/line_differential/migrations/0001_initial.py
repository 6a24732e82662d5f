import django.db.models.deletion
from django.db import migrations, models

import apps.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("cards", "0001_initial"),
        ("grid", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="LineDifferentialInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "tap_control",
                    models.CharField(
                        blank=True,
                        choices=[("", "выбрать по расчёту"), ("по U", "по U"), ("по РС", "по РС")],
                        help_text="Оба варианта рассчитываются при любом выборе.",
                        max_length=10,
                        verbose_name="контроль ответвлений (ХВ1)",
                    ),
                ),
                (
                    "slope_by_arc",
                    models.BooleanField(
                        default=False,
                        help_text="Иначе он равен углу линии.",
                        verbose_name="наклон характеристики РС по формуле (13)",
                    ),
                ),
                (
                    "u0_from_open_delta",
                    models.BooleanField(
                        default=False,
                        help_text="Иначе вычисляется из фазных напряжений.",
                        verbose_name="3U0 от разомкнутого треугольника ТН",
                    ),
                ),
                (
                    "same_type_cts",
                    models.BooleanField(default=True, verbose_name="ТТ по концам линии однотипные"),
                ),
                (
                    "channel_asymmetry",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="0 — для выделенного волокна; для мультиплексированного канала задайте значение.",
                        limits=(0, 1),
                        verbose_name="небаланс от асимметрии канала связи",
                    ),
                ),
                (
                    "capacitive_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан, вычисляется по ёмкостной проводимости линии.",
                        limits=(0, 2000),
                        null=True,
                        verbose_name="ёмкостный ток линии",
                    ),
                ),
                (
                    "ct_b2_a",
                    models.ForeignKey(
                        blank=True,
                        help_text="При двух выключателях на линию.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ выключателя В2 в начале линии",
                    ),
                ),
                (
                    "ct_b2_b",
                    models.ForeignKey(
                        blank=True,
                        help_text="При двух выключателях на линию.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ выключателя В2 в конце линии",
                    ),
                ),
                (
                    "ct_parallel_a",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если его ток 3I0 заведён в терминал.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ параллельной линии в начале",
                    ),
                ),
                (
                    "ct_parallel_b",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если его ток 3I0 заведён в терминал.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ параллельной линии в конце",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "revision",
                    models.OneToOneField(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
                (
                    "terminal_a",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал в начале линии",
                    ),
                ),
                (
                    "terminal_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал в конце линии",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
    ]
