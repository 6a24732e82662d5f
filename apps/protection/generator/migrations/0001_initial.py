import django.core.validators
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
            name="AdjacentProtection",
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
                "verbose_name": "защита присоединения",
                "verbose_name_plural": "защиты присоединений",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BmrzInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "same_type_cts",
                    models.BooleanField(
                        default=True, verbose_name="ТТ плеч однотипные и одинаково нагружены"
                    ),
                ),
                (
                    "emf_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — при номинальной нагрузке.",
                        limits=(0.8, 1.5),
                        null=True,
                        verbose_name="сверхпереходная ЭДС",
                    ),
                ),
                (
                    "fault_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По данным изготовителя, вместо тока в амперах.",
                        limits=(1, 35),
                        null=True,
                        verbose_name="кратность тока трёхфазного КЗ на выводах",
                    ),
                ),
                (
                    "feeder_time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Можно не задавать, если защиты перечислены в таблице.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="наибольшая выдержка защит присоединений",
                    ),
                ),
                (
                    "least_pickup_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По руководству на терминал.",
                        limits=(0.01, 1),
                        null=True,
                        verbose_name="наименьшая уставка ДЗТ в терминале",
                    ),
                ),
                (
                    "generator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.generator",
                        verbose_name="генератор",
                    ),
                ),
                (
                    "neutral_ct",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ нулевых выводов",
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
                        help_text="Его ТТ в реестре — со стороны линейных выводов.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
                    ),
                ),
                (
                    "transformer",
                    models.ForeignKey(
                        blank=True,
                        help_text="За ним кончается зона резервирования.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="повышающий трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BreakerOperation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "operation",
                    models.CharField(
                        choices=[("opening", "отключение"), ("closing", "включение")],
                        max_length=10,
                        verbose_name="операция",
                    ),
                ),
                ("current_a_ka", apps.core.fields.QuantityField(limits=(0, 300), verbose_name="ток фазы A")),
                ("current_b_ka", apps.core.fields.QuantityField(limits=(0, 300), verbose_name="ток фазы B")),
                ("current_c_ka", apps.core.fields.QuantityField(limits=(0, 300), verbose_name="ток фазы C")),
                (
                    "count",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="сколько раз",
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
                "verbose_name": "коммутация выключателя",
                "verbose_name_plural": "коммутации выключателя",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="EkraInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "same_type_cts",
                    models.BooleanField(
                        default=True, verbose_name="ТТ плеч однотипные и одинаково нагружены"
                    ),
                ),
                (
                    "emf_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — при номинальной нагрузке.",
                        limits=(0.8, 1.5),
                        null=True,
                        verbose_name="сверхпереходная ЭДС",
                    ),
                ),
                (
                    "fault_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По данным изготовителя, вместо тока в амперах.",
                        limits=(1, 35),
                        null=True,
                        verbose_name="кратность тока трёхфазного КЗ на выводах",
                    ),
                ),
                (
                    "feeder_time_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Можно не задавать, если защиты перечислены в таблице.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="наибольшая выдержка защит присоединений",
                    ),
                ),
                (
                    "scheme",
                    models.CharField(
                        choices=[
                            ("single", "единичный блок"),
                            ("joined", "блоки, объединённые на стороне ВН"),
                            ("enlarged", "укрупнённый блок, в том числе в ремонтной схеме"),
                            ("isolated", "без параллельной работы"),
                        ],
                        default="single",
                        max_length=10,
                        verbose_name="схема блока",
                    ),
                ),
                (
                    "x_transformer_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На генераторном напряжении, с реактором. Если не задано — по паспорту трансформатора.",
                        limits=(0, 1000),
                        null=True,
                        verbose_name="сопротивление трансформатора",
                    ),
                ),
                (
                    "x_system_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На генераторном напряжении. Если не задано — по току КЗ на шинах ВН.",
                        limits=(0.001, 1000),
                        null=True,
                        verbose_name="сопротивление системы",
                    ),
                ),
                (
                    "xd_transient_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если его нет в реестре.",
                        limits=(0.001, 1000),
                        null=True,
                        verbose_name="переходное сопротивление генератора",
                    ),
                ),
                (
                    "xd_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если его нет в реестре.",
                        limits=(0.001, 1000),
                        null=True,
                        verbose_name="синхронное сопротивление генератора",
                    ),
                ),
                (
                    "slip_period_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Нужен при параллельной работе.",
                        limits=(0.1, 10),
                        null=True,
                        verbose_name="наибольший период скольжения",
                    ),
                ),
                (
                    "neighbour_xd_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для укрупнённого блока, если центр качаний попадает в трансформатор и при выходе из синхронизма одного генератора.",
                        limits=(0.001, 1000),
                        null=True,
                        verbose_name="синхронное сопротивление соседнего генератора",
                    ),
                ),
                (
                    "asynchronous_allowed",
                    models.BooleanField(
                        default=False, verbose_name="асинхронный режим без возбуждения допустим"
                    ),
                ),
                (
                    "neutral",
                    models.CharField(
                        choices=[
                            ("isolated", "изолированная"),
                            ("high_resistance", "высокоомный резистор"),
                            ("low_resistance", "низкоомный резистор"),
                            ("compensated", "компенсированная"),
                        ],
                        default="isolated",
                        max_length=20,
                        verbose_name="нейтраль сети",
                    ),
                ),
                (
                    "core_ct_ratio",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Не заполняйте, если ТТНП нет.",
                        limits=(1, 2000),
                        null=True,
                        verbose_name="коэффициент трансформации ТТНП",
                    ),
                ),
                (
                    "earth_input_a",
                    models.FloatField(
                        choices=[(0.6, "0,6 А"), (0.2, "0,2 А")],
                        default=0.6,
                        verbose_name="номинал входа ЗОЗЗ-1",
                    ),
                ),
                (
                    "double_input_a",
                    models.FloatField(
                        choices=[(0.15, "0,15 А"), (0.05, "0,05 А")],
                        default=0.15,
                        verbose_name="номинал входа ЗОЗЗ-2",
                    ),
                ),
                (
                    "own_capacitive_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Генератора с кабелями до ТТНП.",
                        limits=(0.001, 500),
                        null=True,
                        verbose_name="собственный ёмкостный ток",
                    ),
                ),
                (
                    "network_capacitive_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="С собственным током, в режиме с наименьшей ёмкостью сети.",
                        limits=(0.001, 1000),
                        null=True,
                        verbose_name="ёмкостный ток всей сети",
                    ),
                ),
                (
                    "resistor_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="В компенсированной сети — если резистор включён параллельно реактору.",
                        limits=(0.1, 3000),
                        null=True,
                        verbose_name="активный ток резистора",
                    ),
                ),
                (
                    "core_ct_unbalance_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 50), null=True, verbose_name="первичный ток небаланса ТТНП"
                    ),
                ),
                (
                    "stator_cooling_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(10, 2000),
                        null=True,
                        verbose_name="время полного охлаждения статора",
                    ),
                ),
                (
                    "rotor_cooling_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(10, 3000),
                        null=True,
                        verbose_name="время полного охлаждения ротора",
                    ),
                ),
                (
                    "i2_continuous_pu",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.01, 0.4), null=True, verbose_name="длительно допустимый ток ОП"
                    ),
                ),
                (
                    "i2_heating_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(1, 100), null=True, verbose_name="постоянная нагрева ротора I₂²·t"
                    ),
                ),
                (
                    "motoring_power_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="В долях номинальной; по данным турбины.",
                        limits=(0.001, 1),
                        null=True,
                        verbose_name="мощность двигательного режима",
                    ),
                ),
                (
                    "opening_time_s",
                    apps.core.fields.QuantityField(
                        default=0.08, limits=(0.01, 0.5), verbose_name="полное время отключения"
                    ),
                ),
                (
                    "initial_life_percent",
                    apps.core.fields.QuantityField(
                        default=100, limits=(0, 100), verbose_name="начальный коммутационный ресурс"
                    ),
                ),
                (
                    "generator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.generator",
                        verbose_name="генератор",
                    ),
                ),
                (
                    "neutral_ct",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="ТТ нулевых выводов",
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
                        help_text="Его ТТ в реестре — со стороны линейных выводов.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал",
                    ),
                ),
                (
                    "transformer",
                    models.ForeignKey(
                        blank=True,
                        help_text="За ним кончается зона резервирования.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="повышающий трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RotorPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "current_pu",
                    apps.core.fields.QuantityField(limits=(1.1, 3), verbose_name="кратность тока"),
                ),
                (
                    "time_s",
                    apps.core.fields.QuantityField(limits=(0.1, 4000), verbose_name="допустимое время"),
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
                "verbose_name": "допустимая перегрузка ротора",
                "verbose_name_plural": "допустимые перегрузки ротора",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="StatorPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "current_pu",
                    apps.core.fields.QuantityField(limits=(1.1, 3), verbose_name="кратность тока"),
                ),
                (
                    "time_s",
                    apps.core.fields.QuantityField(limits=(0.1, 4000), verbose_name="допустимое время"),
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
                "verbose_name": "допустимая перегрузка статора",
                "verbose_name_plural": "допустимые перегрузки статора",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="WearPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "operation",
                    models.CharField(
                        choices=[("opening", "отключение"), ("closing", "включение")],
                        max_length=10,
                        verbose_name="операция",
                    ),
                ),
                ("current_ka", apps.core.fields.QuantityField(limits=(0.001, 300), verbose_name="ток")),
                (
                    "allowed",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="допустимое количество",
                    ),
                ),
                (
                    "initial_a",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="уже выполнено, фаза A",
                    ),
                ),
                (
                    "initial_b",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="уже выполнено, фаза B",
                    ),
                ),
                (
                    "initial_c",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="уже выполнено, фаза C",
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
                "verbose_name": "точка коммутационного ресурса",
                "verbose_name_plural": "коммутационный ресурс выключателя",
                "ordering": ["position"],
                "abstract": False,
            },
        ),
    ]
