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
            name="DirectionalInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "load_angle_deg",
                    apps.core.fields.QuantityField(limits=(0, 60), verbose_name="угол нагрузки"),
                ),
                (
                    "load_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан, принимается максимальный рабочий ток линии.",
                        limits=(0.1, 10000),
                        null=True,
                        verbose_name="длительный ток нагрузки",
                    ),
                ),
                (
                    "start_above_load",
                    models.BooleanField(
                        default=False,
                        help_text="Вместо максимального рабочего тока, если иначе не хватает чувствительности.",
                        verbose_name="отстраивать пусковые органы от тока нагрузки",
                    ),
                ),
                ("traction", models.BooleanField(default=False, verbose_name="в сети есть тяговая нагрузка")),
                (
                    "arc_ohm",
                    apps.core.fields.QuantityField(limits=(0, 200), verbose_name="сопротивление дуги"),
                ),
                (
                    "breaker_time_s",
                    apps.core.fields.QuantityField(
                        help_text="Наибольшее по концам; для УРОВ.",
                        limits=(0.01, 0.3),
                        verbose_name="полное время отключения выключателя",
                    ),
                ),
                (
                    "charging_a_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для 220 и 330 кВ берётся из стандарта.",
                        limits=(0, 50),
                        null=True,
                        verbose_name="удельный ёмкостный ток I2 при включении",
                    ),
                ),
                (
                    "inrush_factor",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для 110 и 220 кВ берётся из стандарта. Нужен при ответвлениях без питания.",
                        limits=(1, 5),
                        null=True,
                        verbose_name="коэффициент броска тока намагничивания",
                    ),
                ),
                (
                    "has_bypass",
                    models.BooleanField(
                        default=False,
                        help_text="Например, параллельная линия.",
                        verbose_name="линию шунтирует обходная связь",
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
                        verbose_name="терминал в начале линии (A)",
                    ),
                ),
                (
                    "terminal_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал в конце линии (B)",
                    ),
                ),
                (
                    "terminal_c",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал третьего конца (C)",
                    ),
                ),
                (
                    "terminal_d",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал четвёртого конца (D)",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PhaseComparisonInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "load_angle_deg",
                    apps.core.fields.QuantityField(limits=(0, 60), verbose_name="угол нагрузки"),
                ),
                (
                    "load_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан, принимается максимальный рабочий ток линии.",
                        limits=(0.1, 10000),
                        null=True,
                        verbose_name="длительный ток нагрузки",
                    ),
                ),
                (
                    "start_above_load",
                    models.BooleanField(
                        default=False,
                        help_text="Вместо максимального рабочего тока, если иначе не хватает чувствительности.",
                        verbose_name="отстраивать пусковые органы от тока нагрузки",
                    ),
                ),
                ("traction", models.BooleanField(default=False, verbose_name="в сети есть тяговая нагрузка")),
                (
                    "arc_ohm",
                    apps.core.fields.QuantityField(limits=(0, 200), verbose_name="сопротивление дуги"),
                ),
                (
                    "breaker_time_s",
                    apps.core.fields.QuantityField(
                        help_text="Наибольшее по концам; для УРОВ.",
                        limits=(0.01, 0.3),
                        verbose_name="полное время отключения выключателя",
                    ),
                ),
                (
                    "charging_a_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для 220 и 330 кВ берётся из стандарта.",
                        limits=(0, 50),
                        null=True,
                        verbose_name="удельный ёмкостный ток I2 при включении",
                    ),
                ),
                (
                    "inrush_factor",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для 110 и 220 кВ берётся из стандарта. Нужен при ответвлениях без питания.",
                        limits=(1, 5),
                        null=True,
                        verbose_name="коэффициент броска тока намагничивания",
                    ),
                ),
                (
                    "currents_with_load",
                    models.BooleanField(
                        default=False,
                        help_text="В модели сети переток тогда задаётся по току нагрузки.",
                        verbose_name="токи КЗ рассчитаны с учётом нагрузки",
                    ),
                ),
                (
                    "mixed_protections",
                    models.BooleanField(
                        default=False,
                        help_text="Микропроцессорная и электромеханическая.",
                        verbose_name="по концам линии разнотипные защиты",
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
                        verbose_name="терминал в начале линии (A)",
                    ),
                ),
                (
                    "terminal_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал в конце линии (B)",
                    ),
                ),
                (
                    "terminal_c",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал третьего конца (C)",
                    ),
                ),
                (
                    "terminal_d",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал четвёртого конца (D)",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SelectorMeasurement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "end",
                    models.CharField(
                        choices=[("A", "A"), ("B", "B"), ("C", "C"), ("D", "D")],
                        max_length=1,
                        verbose_name="полукомплект",
                    ),
                ),
                (
                    "case",
                    models.CharField(
                        choices=[
                            ("z1-near", "Z1: здоровая фаза, КЗ в начале"),
                            ("z1-far", "Z1: здоровая фаза, КЗ в конце"),
                            ("z2", "Z2: цикл ОАПВ"),
                            ("z3", "Z3: включение фазы"),
                            ("z4-near", "Z4: КЗ через Rп в начале"),
                            ("z4-far", "Z4: КЗ через Rп в конце"),
                            ("z5-near", "Z5: каскад, КЗ в начале"),
                            ("z5-far", "Z5: каскад, КЗ в конце"),
                            ("z1-along", "Z1: здоровая фаза, КЗ на линии"),
                            ("z4-along", "Z4: КЗ через Rп на линии"),
                            ("z5-along", "Z5: каскад, КЗ на линии"),
                        ],
                        max_length=10,
                        verbose_name="замер",
                    ),
                ),
                ("remark", models.CharField(blank=True, max_length=60, verbose_name="фаза, переток")),
                (
                    "r_ohm",
                    apps.core.fields.QuantityField(limits=(-100000, 100000), verbose_name="R при kум = 1"),
                ),
                (
                    "x_ohm",
                    apps.core.fields.QuantityField(limits=(-100000, 100000), verbose_name="X при kум = 1"),
                ),
                (
                    "r_reduced_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(-100000, 100000), null=True, verbose_name="R при меньшем kум"
                    ),
                ),
                (
                    "x_reduced_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(-100000, 100000), null=True, verbose_name="X при меньшем kум"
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
                "verbose_name": "замер избирателя",
                "verbose_name_plural": "замеры избирателей по таблице 7-2 (первичные, при обоих направлениях перетока)",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SinglePoleInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "load_angle_deg",
                    apps.core.fields.QuantityField(limits=(0, 60), verbose_name="угол нагрузки"),
                ),
                (
                    "load_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан, принимается максимальный рабочий ток линии.",
                        limits=(0.1, 10000),
                        null=True,
                        verbose_name="длительный ток нагрузки",
                    ),
                ),
                (
                    "start_above_load",
                    models.BooleanField(
                        default=False,
                        help_text="Вместо максимального рабочего тока, если иначе не хватает чувствительности.",
                        verbose_name="отстраивать пусковые органы от тока нагрузки",
                    ),
                ),
                (
                    "currents_with_load",
                    models.BooleanField(
                        default=False,
                        help_text="В модели сети переток тогда задаётся по току нагрузки.",
                        verbose_name="токи КЗ рассчитаны с учётом нагрузки",
                    ),
                ),
                (
                    "mixed_protections",
                    models.BooleanField(
                        default=False,
                        help_text="Микропроцессорная и электромеханическая.",
                        verbose_name="по концам линии разнотипные защиты",
                    ),
                ),
                (
                    "has_reactors",
                    models.BooleanField(default=False, verbose_name="на линии есть шунтирующие реакторы"),
                ),
                (
                    "earth_fault_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Нужно, если замеры избирателей даёт модель сети.",
                        limits=(0, 500),
                        null=True,
                        verbose_name="переходное сопротивление однофазного КЗ",
                    ),
                ),
                (
                    "measured_reduction",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для введённых замеров. Без него уставки подбираются только при kум = 1.",
                        limits=(0, 0.95),
                        null=True,
                        verbose_name="меньший kум, при котором повторены замеры",
                    ),
                ),
                (
                    "breaker_a_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 0.3),
                        null=True,
                        verbose_name="время отключения выключателя A",
                    ),
                ),
                (
                    "breaker_b_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 0.3),
                        null=True,
                        verbose_name="время отключения выключателя B",
                    ),
                ),
                (
                    "breaker_tap_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 0.3),
                        null=True,
                        verbose_name="время отключения выключателей C и D",
                    ),
                ),
                (
                    "breaker_ready_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Наибольшее из данных изготовителей для цикла О – ВО – ВО.",
                        limits=(1, 600),
                        null=True,
                        verbose_name="время готовности выключателей",
                    ),
                ),
                (
                    "first_to_close",
                    models.CharField(
                        choices=[("A", "A"), ("B", "B"), ("C", "C"), ("D", "D")],
                        default="A",
                        max_length=1,
                        verbose_name="конец, который включает фазу первым",
                    ),
                ),
                (
                    "arc_a_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Амплитуда. Для 330, 500 и 750 кВ берётся из стандарта.",
                        limits=(0.001, 2),
                        null=True,
                        verbose_name="удельный ток дуги подпитки",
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
                        verbose_name="терминал в начале линии (A)",
                    ),
                ),
                (
                    "terminal_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал в конце линии (B)",
                    ),
                ),
                (
                    "terminal_c",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал третьего конца (C)",
                    ),
                ),
                (
                    "terminal_d",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для ответвления с питанием.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал четвёртого конца (D)",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TapSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("partial", "неполный: блокирует при КЗ за трансформатором"),
                            ("full", "отдельный: блокирует и при броске тока намагничивания"),
                        ],
                        max_length=10,
                        verbose_name="комплект",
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
                    "tap",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.tap",
                        verbose_name="ответвление",
                    ),
                ),
            ],
            options={
                "verbose_name": "комплект на ответвлении",
                "verbose_name_plural": "комплекты защиты на ответвлениях без питания",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
    ]
