import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import apps.core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0002_bays"),
    ]

    operations = [
        migrations.AddField(
            model_name="line",
            name="end_load_a",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Для линии без шин в конце. Если не задан — рабочий ток за вычетом нагрузки ответвлений.",
                limits=(0, 10000),
                null=True,
                verbose_name="ток нагрузки в конце линии",
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="i1_ka",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Не заполняйте для сети с изолированной нейтралью.",
                limits=(0.01, 300),
                null=True,
                verbose_name="ток однофазного КЗ",
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="i1_min_ka",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0.01, 300), null=True, verbose_name="ток однофазного КЗ в минимуме"
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="i3_ka",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="На этих шинах, от одной этой системы, при заданной ЭДС.",
                limits=(0.01, 300),
                null=True,
                verbose_name="ток трёхфазного КЗ",
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="i3_min_ka",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0.01, 300), null=True, verbose_name="ток трёхфазного КЗ в минимуме"
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="sk_min_mva",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0.05, 300000), null=True, verbose_name="мощность КЗ в минимуме"
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="sk_mva",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0.05, 300000), null=True, verbose_name="мощность трёхфазного КЗ"
            ),
        ),
        migrations.AddField(
            model_name="powersystem",
            name="x_to_r",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — без активного.",
                limits=(0.1, 200),
                null=True,
                verbose_name="отношение X/R",
            ),
        ),
        migrations.AddField(
            model_name="tap",
            name="b0_us_per_km",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — как у линии.",
                limits=(0, 500),
                null=True,
                verbose_name="удельная ёмкостная проводимость НП",
            ),
        ),
        migrations.AddField(
            model_name="tap",
            name="b1_us_per_km",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — как у линии.",
                limits=(0, 500),
                null=True,
                verbose_name="удельная ёмкостная проводимость ПП",
            ),
        ),
        migrations.AddField(
            model_name="tap",
            name="r0_ohm_per_km",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — как у линии.",
                limits=(0.001, 20),
                null=True,
                verbose_name="удельное активное сопротивление НП",
            ),
        ),
        migrations.AddField(
            model_name="tap",
            name="x0_ohm_per_km",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — как у линии.",
                limits=(0.01, 5),
                null=True,
                verbose_name="удельное реактивное сопротивление НП",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="bus_lv2",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.bus",
                verbose_name="шины НН2",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="load_losses_hv_mv_kw",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Приведённые к номинальной мощности. Если не заданы — как у пары ВН–НН.",
                limits=(0, 10000),
                null=True,
                verbose_name="потери КЗ ВН–СН",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="load_losses_mv_lv_kw",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Приведённые к номинальной мощности. Если не заданы — как у пары ВН–НН.",
                limits=(0, 10000),
                null=True,
                verbose_name="потери КЗ СН–НН",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="lv_power_mva",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если меньше номинальной.",
                limits=(0.01, 2000),
                null=True,
                verbose_name="мощность обмотки НН",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="mv_neutral_earthed",
            field=models.BooleanField(
                default=False,
                help_text="Резистор или реактор в нейтрали вносят в разделе «Заземления нейтрали».",
                verbose_name="нейтраль СН заземлена",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="r0_ohm",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0, 10000), null=True, verbose_name="активное сопротивление НП"
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="split_factor",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Отношение напряжений КЗ НН1–НН2 и ВН–НН, где ВН–НН — при параллельных ветвях. У трёхфазных трансформаторов около 3,5.",
                limits=(1, 4.5),
                null=True,
                verbose_name="коэффициент расщепления",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="tap_side",
            field=models.CharField(
                choices=[("hv", "на стороне ВН"), ("mv", "на стороне СН"), ("neutral", "в нейтрали")],
                default="hv",
                help_text="У автотрансформатора с РПН в нейтрали диапазон задают в процентах напряжения СН.",
                max_length=10,
                verbose_name="место регулирования",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="u_lv2_kv",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Если не задано — как у обмотки НН.",
                limits=(0.1, 1200),
                null=True,
                verbose_name="напряжение обмотки НН2",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="uk_hv_mv_highest_tap_percent",
            field=apps.core.fields.QuantityField(
                blank=True,
                limits=(1, 150),
                null=True,
                verbose_name="напряжение КЗ ВН–СН на верхнем ответвлении",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="uk_hv_mv_lowest_tap_percent",
            field=apps.core.fields.QuantityField(
                blank=True,
                limits=(1, 150),
                null=True,
                verbose_name="напряжение КЗ ВН–СН на нижнем ответвлении",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="uk_mv_lv_highest_tap_percent",
            field=apps.core.fields.QuantityField(
                blank=True,
                limits=(1, 150),
                null=True,
                verbose_name="напряжение КЗ СН–НН на верхнем ответвлении",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="uk_mv_lv_lowest_tap_percent",
            field=apps.core.fields.QuantityField(
                blank=True,
                limits=(1, 150),
                null=True,
                verbose_name="напряжение КЗ СН–НН на нижнем ответвлении",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="x0_ohm",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Только для схемы Y/Yн, со стороны НН. Вместе с активным нужно для однофазных КЗ.",
                limits=(0.0001, 10000),
                null=True,
                verbose_name="реактивное сопротивление НП",
            ),
        ),
        migrations.AddField(
            model_name="transformer",
            name="z0_to_z1",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Для схем с треугольником. Если не задано — единица.",
                limits=(0.5, 1.2),
                null=True,
                verbose_name="отношение сопротивлений НП и ПП",
            ),
        ),
        migrations.AlterField(
            model_name="line",
            name="bus_to",
            field=models.ForeignKey(
                blank=True,
                help_text="Не заполняйте, если линия заканчивается нагрузкой.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.bus",
                verbose_name="шины в конце",
            ),
        ),
        migrations.AlterField(
            model_name="line",
            name="length_km",
            field=apps.core.fields.QuantityField(
                help_text="Вся, без ответвлений. Участки с другим проводом или кабелем добавляют на странице линии.",
                limits=(0.01, 2000),
                verbose_name="длина линии",
            ),
        ),
        migrations.AlterField(
            model_name="powersystem",
            name="x1_ohm",
            field=apps.core.fields.QuantityField(
                blank=True, limits=(0.0001, 10000), null=True, verbose_name="реактивное сопротивление ПП"
            ),
        ),
        migrations.AlterField(
            model_name="tap",
            name="transformer",
            field=models.ForeignKey(
                blank=True,
                help_text="Без трансформатора и шин ответвление заканчивается нагрузкой.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.transformer",
                verbose_name="трансформатор",
            ),
        ),
        migrations.AlterField(
            model_name="transformer",
            name="uk_mv_lv_percent",
            field=apps.core.fields.QuantityField(
                blank=True,
                help_text="Приведённое к номинальной мощности, как и остальные напряжения КЗ.",
                limits=(1, 150),
                null=True,
                verbose_name="напряжение КЗ СН–НН",
            ),
        ),
        migrations.CreateModel(
            name="CapacitorBank",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("model_name", models.CharField(blank=True, max_length=100, verbose_name="тип")),
                (
                    "voltage_kv",
                    apps.core.fields.QuantityField(
                        limits=(0.1, 1200), verbose_name="номинальное линейное напряжение"
                    ),
                ),
                (
                    "neutral",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "заземлена от 110 кВ"),
                            ("earthed", "заземлена"),
                            ("isolated", "изолирована"),
                        ],
                        max_length=10,
                        verbose_name="нейтраль",
                    ),
                ),
                (
                    "in_service",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку, если нормально отключён.",
                        verbose_name="в работе",
                    ),
                ),
                (
                    "power_mvar",
                    apps.core.fields.QuantityField(
                        limits=(0.001, 1000), verbose_name="установленная мощность трёх фаз"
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
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
            ],
            options={
                "verbose_name": "батарея конденсаторов",
                "verbose_name_plural": "батареи конденсаторов",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bay",
            name="capacitor_bank",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.capacitorbank",
                verbose_name="батарея конденсаторов",
            ),
        ),
        migrations.AddField(
            model_name="switching",
            name="capacitor_bank",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.capacitorbank",
                verbose_name="батарея конденсаторов",
            ),
        ),
        migrations.CreateModel(
            name="LineSection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                (
                    "start_km",
                    apps.core.fields.QuantityField(
                        limits=(0, 2000), verbose_name="начало участка от начала линии"
                    ),
                ),
                (
                    "length_km",
                    apps.core.fields.QuantityField(
                        help_text="Вне участков действуют удельные параметры самой линии.",
                        limits=(0.005, 2000),
                        verbose_name="длина участка",
                    ),
                ),
                ("is_cable", models.BooleanField(default=False, verbose_name="кабельный участок")),
                (
                    "r1_ohm_per_km",
                    apps.core.fields.QuantityField(
                        limits=(0.001, 10), verbose_name="удельное активное сопротивление ПП"
                    ),
                ),
                (
                    "x1_ohm_per_km",
                    apps.core.fields.QuantityField(
                        limits=(0.01, 2), verbose_name="удельное реактивное сопротивление ПП"
                    ),
                ),
                (
                    "b1_us_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 500),
                        null=True,
                        verbose_name="удельная ёмкостная проводимость ПП",
                    ),
                ),
                (
                    "r0_ohm_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="удельное активное сопротивление НП",
                    ),
                ),
                (
                    "x0_ohm_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 5),
                        null=True,
                        verbose_name="удельное реактивное сопротивление НП",
                    ),
                ),
                (
                    "b0_us_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 500),
                        null=True,
                        verbose_name="удельная ёмкостная проводимость НП",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sections",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
            ],
            options={
                "verbose_name": "участок линии",
                "verbose_name_plural": "участки линий",
                "ordering": ["line__name", "start_km"],
            },
        ),
        migrations.CreateModel(
            name="Motor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("model_name", models.CharField(blank=True, max_length=100, verbose_name="тип")),
                (
                    "count",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="одновременно работает, шт.",
                    ),
                ),
                (
                    "in_service",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку, если нормально отключён.",
                        verbose_name="в работе",
                    ),
                ),
                (
                    "is_synchronous",
                    models.BooleanField(
                        default=False,
                        help_text="Считается работающим с перевозбуждением.",
                        verbose_name="синхронный",
                    ),
                ),
                (
                    "power_kw",
                    apps.core.fields.QuantityField(
                        limits=(0.1, 100000), verbose_name="номинальная мощность на валу"
                    ),
                ),
                (
                    "voltage_kv",
                    apps.core.fields.QuantityField(limits=(0.1, 20), verbose_name="номинальное напряжение"),
                ),
                (
                    "cos_phi",
                    apps.core.fields.QuantityField(limits=(0.5, 1), verbose_name="коэффициент мощности"),
                ),
                (
                    "efficiency_percent",
                    apps.core.fields.QuantityField(
                        limits=(50, 100), verbose_name="коэффициент полезного действия"
                    ),
                ),
                (
                    "starting_ratio",
                    apps.core.fields.QuantityField(limits=(2, 15), verbose_name="кратность пускового тока"),
                ),
                (
                    "xd_subtransient_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Для синхронного. Если не задано — по кратности пускового тока.",
                        limits=(0.05, 0.6),
                        null=True,
                        verbose_name="сверхпереходное сопротивление",
                    ),
                ),
                (
                    "load_max_pu",
                    apps.core.fields.QuantityField(
                        default=1, limits=(0, 1.2), verbose_name="загрузка в максимуме нагрузок"
                    ),
                ),
                (
                    "load_min_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — как в максимуме. Не включайте двигатель ещё и в нагрузку шин.",
                        limits=(0, 1.2),
                        null=True,
                        verbose_name="загрузка в минимуме нагрузок",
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
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
            ],
            options={
                "verbose_name": "электродвигатель",
                "verbose_name_plural": "электродвигатели",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bay",
            name="motor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.motor",
                verbose_name="электродвигатель",
            ),
        ),
        migrations.AddField(
            model_name="switching",
            name="motor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.motor",
                verbose_name="электродвигатель",
            ),
        ),
        migrations.CreateModel(
            name="NeutralEarthing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("model_name", models.CharField(blank=True, max_length=100, verbose_name="тип")),
                (
                    "in_service",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку, если нормально отключён.",
                        verbose_name="в работе",
                    ),
                ),
                (
                    "r0_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 5000),
                        null=True,
                        verbose_name="активное сопротивление НП заземляющего трансформатора",
                    ),
                ),
                (
                    "x0_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На фазу, при напряжении шин.",
                        limits=(0.01, 5000),
                        null=True,
                        verbose_name="реактивное сопротивление НП заземляющего трансформатора",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[("hv", "ВН"), ("mv", "СН"), ("lv", "НН")],
                        max_length=2,
                        verbose_name="обмотка",
                    ),
                ),
                (
                    "device",
                    models.CharField(
                        choices=[
                            ("resistor", "резистор"),
                            ("coil", "дугогасящий реактор"),
                            ("combined", "дугогасящий реактор и резистор параллельно"),
                            ("reactor", "токоограничивающий реактор"),
                            ("solid", "глухое"),
                        ],
                        max_length=10,
                        verbose_name="способ заземления",
                    ),
                ),
                (
                    "resistor_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.01, 50000), null=True, verbose_name="сопротивление резистора"
                    ),
                ),
                (
                    "coil_current_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Установленный, при номинальном фазном напряжении сети.",
                        limits=(0.5, 2000),
                        null=True,
                        verbose_name="ток дугогасящего реактора",
                    ),
                ),
                (
                    "reactor_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 50000),
                        null=True,
                        verbose_name="сопротивление токоограничивающего реактора",
                    ),
                ),
                (
                    "bus",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины",
                    ),
                ),
                (
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
                (
                    "transformer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="силовой трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "заземление нейтрали",
                "verbose_name_plural": "заземления нейтрали",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bay",
            name="neutral_earthing",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.neutralearthing",
                verbose_name="заземление нейтрали",
            ),
        ),
        migrations.AddField(
            model_name="switching",
            name="neutral_earthing",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.neutralearthing",
                verbose_name="заземление нейтрали",
            ),
        ),
        migrations.CreateModel(
            name="SeriesReactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("model_name", models.CharField(blank=True, max_length=100, verbose_name="тип")),
                (
                    "in_service",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку, если нормально отключён.",
                        verbose_name="в работе",
                    ),
                ),
                (
                    "x_ohm",
                    apps.core.fields.QuantityField(
                        limits=(0.001, 200), verbose_name="индуктивное сопротивление"
                    ),
                ),
                (
                    "rated_current_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(1, 20000), null=True, verbose_name="номинальный ток"
                    ),
                ),
                (
                    "phase_losses_kw",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="У сдвоенного — в обеих ветвях.",
                        limits=(0, 1000),
                        null=True,
                        verbose_name="потери на фазу",
                    ),
                ),
                (
                    "coupling_factor",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 0.9), null=True, verbose_name="коэффициент связи ветвей"
                    ),
                ),
                (
                    "bus_a",
                    models.ForeignKey(
                        help_text="У сдвоенного реактора — со стороны среднего вывода.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="первые шины",
                    ),
                ),
                (
                    "bus_b",
                    models.ForeignKey(
                        help_text="Для реактора в цепи линии заведите шины между ним и линией.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="вторые шины",
                    ),
                ),
                (
                    "bus_c",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины второй ветви",
                    ),
                ),
                (
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
            ],
            options={
                "verbose_name": "токоограничивающий реактор",
                "verbose_name_plural": "токоограничивающие реакторы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bay",
            name="series_reactor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.seriesreactor",
                verbose_name="токоограничивающий реактор",
            ),
        ),
        migrations.AddField(
            model_name="switching",
            name="series_reactor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.seriesreactor",
                verbose_name="токоограничивающий реактор",
            ),
        ),
        migrations.CreateModel(
            name="ShuntReactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150, verbose_name="наименование")),
                ("search_text", models.TextField(default="", editable=False)),
                ("version", models.PositiveIntegerField(default=0, editable=False)),
                ("model_name", models.CharField(blank=True, max_length=100, verbose_name="тип")),
                (
                    "power_mvar",
                    apps.core.fields.QuantityField(
                        limits=(0.001, 1000), verbose_name="номинальная мощность трёх фаз"
                    ),
                ),
                (
                    "voltage_kv",
                    apps.core.fields.QuantityField(
                        limits=(0.1, 1200), verbose_name="номинальное линейное напряжение"
                    ),
                ),
                (
                    "neutral",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "заземлена от 110 кВ"),
                            ("earthed", "заземлена"),
                            ("isolated", "изолирована"),
                        ],
                        max_length=10,
                        verbose_name="нейтраль",
                    ),
                ),
                (
                    "in_service",
                    models.BooleanField(
                        default=True,
                        help_text="Снимите отметку, если нормально отключён.",
                        verbose_name="в работе",
                    ),
                ),
                (
                    "neutral_x_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 5000),
                        null=True,
                        verbose_name="сопротивление компенсационного реактора в нейтрали",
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
                    "line",
                    models.ForeignKey(
                        blank=True,
                        help_text="Для линейного реактора: он стоит у выбранных шин, но за выключателем линии.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reactors",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
            ],
            options={
                "verbose_name": "шунтирующий реактор",
                "verbose_name_plural": "шунтирующие реакторы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bay",
            name="shunt_reactor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.shuntreactor",
                verbose_name="шунтирующий реактор",
            ),
        ),
        migrations.AddField(
            model_name="switching",
            name="shunt_reactor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.shuntreactor",
                verbose_name="шунтирующий реактор",
            ),
        ),
        migrations.AddConstraint(
            model_name="capacitorbank",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="capacitorbank_name"),
        ),
        migrations.AddConstraint(
            model_name="linesection",
            constraint=models.UniqueConstraint(fields=("line", "name"), name="linesection_name"),
        ),
        migrations.AddConstraint(
            model_name="motor",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="motor_name"),
        ),
        migrations.AddConstraint(
            model_name="neutralearthing",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="neutralearthing_name"),
        ),
        migrations.AddConstraint(
            model_name="seriesreactor",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="seriesreactor_name"),
        ),
        migrations.AddConstraint(
            model_name="shuntreactor",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="shuntreactor_name"),
        ),
    ]
