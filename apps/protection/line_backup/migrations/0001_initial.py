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
            name="AdjacentEarthStages",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "i1_a",
                    apps.core.fields.QuantityField(
                        help_text="Первичное значение.", limits=(1, 200000), verbose_name="ток I ступени"
                    ),
                ),
                ("t1_s", apps.core.fields.QuantityField(limits=(0, 30), verbose_name="время I ступени")),
                (
                    "i2_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Первичное значение.",
                        limits=(1, 200000),
                        null=True,
                        verbose_name="ток II ступени",
                    ),
                ),
                (
                    "t2_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="время II ступени"
                    ),
                ),
                (
                    "i3_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Первичное значение.",
                        limits=(1, 200000),
                        null=True,
                        verbose_name="ток III ступени",
                    ),
                ),
                (
                    "t3_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="время III ступени"
                    ),
                ),
                (
                    "i4_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Первичное значение.",
                        limits=(1, 200000),
                        null=True,
                        verbose_name="ток IV ступени",
                    ),
                ),
                (
                    "t4_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="время IV ступени"
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="смежная линия",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
            ],
            options={
                "verbose_name": "ТНЗНП смежной линии",
                "verbose_name_plural": "ТНЗНП смежных линий, у которых нет расчёта",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AdjacentLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "share_max",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Ток этой защиты, делённый на ток смежной, при трёхфазном КЗ. Если не задано — из модели сети.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="наибольший kток",
                    ),
                ),
                (
                    "share_min",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="То же при КЗ в конце смежной линии. Если не задано — из модели сети.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="наименьший kток",
                    ),
                ),
                (
                    "earth_share_max",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="То же для токов нулевой последовательности. Если не задано — из модели сети.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="наибольший kток по 3I0",
                    ),
                ),
                (
                    "i0_min_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Через рассчитываемую защиту. Если не задано — из модели сети.",
                        limits=(0.1, 200000),
                        null=True,
                        verbose_name="наименьший 3I0 при КЗ в её конце",
                    ),
                ),
                (
                    "no_reserve",
                    models.BooleanField(
                        default=False,
                        help_text="Чувствительность не проверяется.",
                        verbose_name="без дальнего резервирования",
                    ),
                ),
                (
                    "calculation",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если расчёта нет, задайте уставки в таблицах ниже.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cards.calculation",
                        verbose_name="расчёт её защиты",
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
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
            ],
            options={
                "verbose_name": "смежная линия",
                "verbose_name_plural": "смежные линии",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AdjacentZones",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "z1_ohm",
                    apps.core.fields.QuantityField(
                        help_text="Первичное значение.",
                        limits=(0.01, 5000),
                        verbose_name="сопротивление I ступени",
                    ),
                ),
                ("t1_s", apps.core.fields.QuantityField(limits=(0, 30), verbose_name="время I ступени")),
                (
                    "z2_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Первичное значение.",
                        limits=(0.01, 5000),
                        null=True,
                        verbose_name="сопротивление II ступени",
                    ),
                ),
                (
                    "t2_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="время II ступени"
                    ),
                ),
                (
                    "z3_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Первичное значение.",
                        limits=(0.01, 5000),
                        null=True,
                        verbose_name="сопротивление III ступени",
                    ),
                ),
                (
                    "t3_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="время III ступени"
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="смежная линия",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
            ],
            options={
                "verbose_name": "ДЗ смежной линии",
                "verbose_name_plural": "ДЗ смежных линий, у которых нет расчёта",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BreakerControlInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "opening_s",
                    apps.core.fields.QuantityField(
                        default=0.06, limits=(0.01, 1), verbose_name="время отключения выключателя"
                    ),
                ),
                (
                    "fed_from_both_ends",
                    models.BooleanField(default=True, verbose_name="линия с двусторонним питанием"),
                ),
                ("two_shots", models.BooleanField(default=False, verbose_name="двукратное АПВ")),
                (
                    "closing_s",
                    apps.core.fields.QuantityField(
                        default=0.1, limits=(0.01, 1), verbose_name="время включения выключателя"
                    ),
                ),
                (
                    "drive_ready_s",
                    apps.core.fields.QuantityField(
                        default=0.3, limits=(0.05, 10), verbose_name="время готовности привода"
                    ),
                ),
                (
                    "duty_pause_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Из нормированного цикла операций выключателя, например 20 или 180 с.",
                        limits=(1, 600),
                        null=True,
                        verbose_name="пауза перед повторным циклом ВО",
                    ),
                ),
                (
                    "own_time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если расчёта нет.",
                        limits=(0, 30),
                        null=True,
                        verbose_name="наибольшее время защит",
                    ),
                ),
                (
                    "far_time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Большее из времён ДЗ и ТНЗНП, если расчёта нет.",
                        limits=(0, 30),
                        null=True,
                        verbose_name="время ступеней, охватывающих всю линию",
                    ),
                ),
                (
                    "far_opening_s",
                    apps.core.fields.QuantityField(
                        default=0.06,
                        limits=(0.01, 1),
                        verbose_name="время отключения выключателя противоположного конца",
                    ),
                ),
                (
                    "far_protection",
                    models.ForeignKey(
                        blank=True,
                        help_text="При двустороннем питании.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cards.calculation",
                        verbose_name="расчёт резервных защит противоположного конца",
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
                    "own_protection",
                    models.ForeignKey(
                        blank=True,
                        help_text="Из него берётся наибольшее время.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cards.calculation",
                        verbose_name="расчёт резервных защит этого конца",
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
                    "terminal",
                    models.ForeignKey(
                        help_text="Рассчитывается конец линии на его подстанции.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FarTransformer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если расчёта нет.",
                        limits=(0, 30),
                        null=True,
                        verbose_name="время резервной защиты",
                    ),
                ),
                (
                    "share_max",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Ток этой защиты, делённый на ток трансформатора, при КЗ за ним. Если не задано — из модели сети.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="наибольший kток",
                    ),
                ),
                (
                    "share_min",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="То же при наибольшей подпитке с других сторон. Если не задано — из модели сети.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="наименьший kток",
                    ),
                ),
                (
                    "no_reserve",
                    models.BooleanField(
                        default=False,
                        help_text="Чувствительность не проверяется.",
                        verbose_name="без дальнего резервирования",
                    ),
                ),
                (
                    "calculation",
                    models.ForeignKey(
                        blank=True,
                        help_text="Из него берётся время МТЗ.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cards.calculation",
                        verbose_name="расчёт его защиты",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="cards.revision",
                    ),
                ),
                (
                    "transformer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "трансформатор",
                "verbose_name_plural": "трансформаторы противоположной подстанции и ответвлений",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LineBackupInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "opening_s",
                    apps.core.fields.QuantityField(
                        default=0.06, limits=(0.01, 1), verbose_name="время отключения выключателя"
                    ),
                ),
                (
                    "swing_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для отсечки на линии с двусторонним питанием.",
                        limits=(1, 100000),
                        null=True,
                        verbose_name="наибольший ток качаний",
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
                    "terminal",
                    models.ForeignKey(
                        help_text="Рассчитывается конец линии на его подстанции.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
    ]
