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
            name="BelowTransformer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="наименование")),
                (
                    "relay",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("digital", "цифровое реле"),
                            ("static", "статическое реле"),
                            ("rt40", "РТ-40 с реле времени"),
                            ("rt80", "РТ-80, РТ-90"),
                            ("rtv", "РТВ"),
                            ("fuse", "предохранитель"),
                        ],
                        help_text="От него зависит ступень селективности.",
                        max_length=10,
                        verbose_name="тип защиты",
                    ),
                ),
                (
                    "voltage_kv",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Только для защиты за трансформатором: её токи задаются на этом напряжении.",
                        limits=(0.1, 1200),
                        null=True,
                        verbose_name="напряжение",
                    ),
                ),
                (
                    "pickup_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 500000), null=True, verbose_name="ток срабатывания МТЗ"
                    ),
                ),
                (
                    "curve",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[
                            (1, "Независимая"),
                            (2, "Нормально инверсная МЭК"),
                            (3, "Сильно инверсная МЭК"),
                            (4, "Чрезвычайно инверсная МЭК"),
                            (5, "Ультра инверсная МЭК"),
                            (6, "Быстро инверсная МЭК"),
                            (7, "Длительно инверсная МЭК"),
                            (8, "Нормально инверсная ANSI"),
                            (11, "Умеренно инверсная ANSI"),
                            (12, "Сильно инверсная ANSI"),
                            (13, "Чрезвычайно инверсная ANSI"),
                            (14, "Крутая (типа реле РТВ-I)"),
                            (15, "Пологая (типа реле РТВ-IV и РТ-80)"),
                        ],
                        help_text="Если не выбрана — независимая.",
                        null=True,
                        verbose_name="характеристика",
                    ),
                ),
                (
                    "time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для зависимой характеристики — её коэффициент k.",
                        limits=(0, 300),
                        null=True,
                        verbose_name="время МТЗ или коэффициент k",
                    ),
                ),
                (
                    "cutoff_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 500000), null=True, verbose_name="ток отсечки без выдержки"
                    ),
                ),
                (
                    "points",
                    models.CharField(
                        blank=True,
                        help_text="«Ток, А: время, с» через точку с запятой: 100: 10; 200: 0,5. Для предохранителя — верхняя граница времени отключения.",
                        max_length=400,
                        verbose_name="характеристика по точкам",
                    ),
                ),
                (
                    "other_load_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Рабочий ток, идущий через рассчитываемую защиту помимо этой. Если не задан — разность рабочих токов двух расчётов.",
                        limits=(0, 50000),
                        null=True,
                        verbose_name="нагрузка остальных элементов",
                    ),
                ),
                (
                    "max_fault_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На её напряжении. Если не задан — ток КЗ в конце защищаемого участка.",
                        limits=(0.1, 500000),
                        null=True,
                        verbose_name="наибольший ток КЗ за защитой",
                    ),
                ),
                (
                    "opening_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Входит в ступень селективности. Если не задано — из её расчёта или как у своего.",
                        limits=(0.01, 0.5),
                        null=True,
                        verbose_name="время отключения выключателя",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("lv", "НН"), ("mv", "СН")],
                        help_text="Нужна только у трёхобмоточного трансформатора.",
                        max_length=2,
                        verbose_name="сторона",
                    ),
                ),
                (
                    "calculation",
                    models.ForeignKey(
                        blank=True,
                        help_text="Уставки берутся из него. Если расчёта нет, опишите защиту в следующих полях.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="cards.calculation",
                        verbose_name="расчёт",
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
                "verbose_name": "нижестоящая защита",
                "verbose_name_plural": "нижестоящие защиты",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BusbarInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "bus",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины",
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
                        help_text="ТТ присоединений перечисляют в таблице ниже.",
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
            name="BusConnection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                ("name", models.CharField(max_length=100, verbose_name="наименование")),
                (
                    "max_load_a",
                    apps.core.fields.QuantityField(
                        help_text="С учётом ремонтных и послеаварийных режимов.",
                        limits=(0.1, 50000),
                        verbose_name="максимальный рабочий ток",
                    ),
                ),
                (
                    "ct",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="трансформатор тока",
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
                "verbose_name": "присоединение",
                "verbose_name_plural": "присоединения",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TransformerInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "hv_ct_connection",
                    models.CharField(
                        choices=[("star", "полная звезда"), ("delta", "треугольник, три реле")],
                        default="star",
                        help_text="ТТ остальных сторон соединены в звезду.",
                        max_length=12,
                        verbose_name="схема ТТ стороны ВН",
                    ),
                ),
                (
                    "has_tap_changer",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку для трансформатора с ПБВ или без ответвлений.",
                        verbose_name="есть устройство РПН",
                    ),
                ),
                (
                    "load_hv_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан — по допустимой перегрузке трансформатора.",
                        limits=(0.1, 50000),
                        null=True,
                        verbose_name="максимальный рабочий ток стороны ВН",
                    ),
                ),
                (
                    "load_lv_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан — по допустимой перегрузке трансформатора.",
                        limits=(0.1, 50000),
                        null=True,
                        verbose_name="максимальный рабочий ток стороны НН",
                    ),
                ),
                (
                    "self_start",
                    apps.core.fields.QuantityField(
                        default=1.3, limits=(1, 6), verbose_name="коэффициент самозапуска"
                    ),
                ),
                (
                    "voltage_start",
                    models.BooleanField(
                        default=False,
                        help_text="Тогда МТЗ не отстраивают от самозапуска.",
                        verbose_name="МТЗ с пуском по напряжению",
                    ),
                ),
                (
                    "fed_from_lv",
                    models.BooleanField(default=False, verbose_name="есть источник на стороне НН"),
                ),
                (
                    "hv_network_delay_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Наибольшая. Нужна при источнике на стороне НН: он питает КЗ в сети ВН через МТЗ.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="выдержка резервных защит сети ВН",
                    ),
                ),
                (
                    "opening_time_s",
                    apps.core.fields.QuantityField(
                        default=0.06,
                        help_text="Наибольшее по сторонам.",
                        limits=(0.01, 0.5),
                        verbose_name="время отключения выключателей",
                    ),
                ),
                (
                    "load_mv_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан — по допустимой перегрузке трансформатора.",
                        limits=(0.1, 50000),
                        null=True,
                        verbose_name="максимальный рабочий ток стороны СН",
                    ),
                ),
                (
                    "mv_tap_range_percent",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="0, если ответвлений нет или их не переключают.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="диапазон регулирования на стороне СН, ±",
                    ),
                ),
                (
                    "ct_lv",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ стороны НН",
                    ),
                ),
                (
                    "ct_mv",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ стороны СН",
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
                        help_text="В реестре у него указывают ТТ стороны ВН и ТН стороны НН.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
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
                (
                    "vt_mv",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.voltagetransformer",
                        verbose_name="ТН стороны СН",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
    ]
