import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import apps.core.fields
import apps.grid.models.menus


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Bus",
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
                    "voltage_kv",
                    apps.core.fields.QuantityField(limits=(0.1, 1200), verbose_name="номинальное напряжение"),
                ),
            ],
            options={
                "verbose_name": "шины",
                "verbose_name_plural": "шины",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Line",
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
                    "length_km",
                    apps.core.fields.QuantityField(limits=(0.01, 2000), verbose_name="длина линии"),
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
                    "phase_spacing_m",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.01, 40), null=True, verbose_name="расстояние между проводами"
                    ),
                ),
                (
                    "max_load_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 10000), null=True, verbose_name="максимальный рабочий ток"
                    ),
                ),
                (
                    "permitted_current_a",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 10000), null=True, verbose_name="длительно допустимый ток"
                    ),
                ),
                (
                    "bus_from",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины в начале",
                    ),
                ),
                (
                    "bus_to",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины в конце",
                    ),
                ),
            ],
            options={
                "verbose_name": "линия",
                "verbose_name_plural": "линии",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="LineCoupling",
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
                    "length_km",
                    apps.core.fields.QuantityField(
                        limits=(0.01, 2000), verbose_name="длина участка сближения"
                    ),
                ),
                (
                    "start_a_km",
                    apps.core.fields.QuantityField(
                        default=0, limits=(0, 2000), verbose_name="начало участка от начала первой линии"
                    ),
                ),
                (
                    "start_b_km",
                    apps.core.fields.QuantityField(
                        default=0, limits=(0, 2000), verbose_name="начало участка от начала второй линии"
                    ),
                ),
                (
                    "direction",
                    models.CharField(
                        blank=True,
                        choices=[("", "по общим шинам"), ("same", "согласно"), ("opposite", "встречно")],
                        max_length=10,
                        verbose_name="направление линий",
                    ),
                ),
                (
                    "r0m_ohm_per_km",
                    apps.core.fields.QuantityField(
                        limits=(0, 5), verbose_name="удельное активное сопротивление взаимоиндукции"
                    ),
                ),
                (
                    "x0m_ohm_per_km",
                    apps.core.fields.QuantityField(
                        limits=(0.001, 5), verbose_name="удельное реактивное сопротивление взаимоиндукции"
                    ),
                ),
                (
                    "line_a",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="первая линия",
                    ),
                ),
                (
                    "line_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="вторая линия",
                    ),
                ),
            ],
            options={
                "verbose_name": "взаимоиндукция линий",
                "verbose_name_plural": "взаимоиндукция линий",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="MenuVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=50, verbose_name="тип терминала")),
                ("number", models.PositiveIntegerField(verbose_name="версия")),
                ("title", models.CharField(max_length=150, verbose_name="наименование")),
                ("content", models.TextField()),
                ("sha256", models.CharField(max_length=64)),
                ("added_at", models.DateTimeField(auto_now_add=True)),
                (
                    "added_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["key", "number"],
            },
        ),
        migrations.CreateModel(
            name="Regime",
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
                    "level",
                    models.CharField(
                        choices=[("max", "максимум"), ("min", "минимум")],
                        default="max",
                        max_length=3,
                        verbose_name="мощность систем",
                    ),
                ),
                (
                    "in_search",
                    models.BooleanField(
                        default=True,
                        help_text="Вместе с одиночными отключениями, которые программа перебирает сама.",
                        verbose_name="учитывать при поиске худшего режима",
                    ),
                ),
            ],
            options={
                "verbose_name": "режим сети",
                "verbose_name_plural": "режимы сети",
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("name",), name="regime_name")],
            },
        ),
        migrations.CreateModel(
            name="Substation",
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
                ("district", models.CharField(blank=True, max_length=100, verbose_name="район или филиал")),
            ],
            options={
                "verbose_name": "подстанция",
                "verbose_name_plural": "подстанции",
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("name",), name="substation_name")],
            },
        ),
        migrations.CreateModel(
            name="PowerSystem",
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
                    "angle_deg",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="Задаёт переток мощности до КЗ.",
                        limits=(-90, 90),
                        verbose_name="угол ЭДС",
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
                ("emf_kv", apps.core.fields.QuantityField(limits=(0.1, 1200), verbose_name="ЭДС (линейная)")),
                (
                    "r1_ohm",
                    apps.core.fields.QuantityField(
                        default=0, limits=(0, 10000), verbose_name="активное сопротивление ПП"
                    ),
                ),
                (
                    "x1_ohm",
                    apps.core.fields.QuantityField(
                        limits=(0.0001, 10000), verbose_name="реактивное сопротивление ПП"
                    ),
                ),
                (
                    "r0_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 10000), null=True, verbose_name="активное сопротивление НП"
                    ),
                ),
                (
                    "x0_ohm",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Не заполняйте для сети с изолированной нейтралью.",
                        limits=(0.0001, 10000),
                        null=True,
                        verbose_name="реактивное сопротивление НП",
                    ),
                ),
                (
                    "emf_min_kv",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Пустые поля — как в максимуме.",
                        limits=(0.1, 1200),
                        null=True,
                        verbose_name="ЭДС в минимуме",
                    ),
                ),
                (
                    "r1_min_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 10000), null=True, verbose_name="активное ПП в минимуме"
                    ),
                ),
                (
                    "x1_min_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.0001, 10000), null=True, verbose_name="реактивное ПП в минимуме"
                    ),
                ),
                (
                    "r0_min_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 10000), null=True, verbose_name="активное НП в минимуме"
                    ),
                ),
                (
                    "x0_min_ohm",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.0001, 10000), null=True, verbose_name="реактивное НП в минимуме"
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
                "verbose_name": "эквивалент системы",
                "verbose_name_plural": "эквиваленты системы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Generator",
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
                    "power_mw",
                    apps.core.fields.QuantityField(
                        limits=(0.01, 1500), verbose_name="номинальная активная мощность"
                    ),
                ),
                (
                    "cos_phi",
                    apps.core.fields.QuantityField(limits=(0.5, 1), verbose_name="коэффициент мощности"),
                ),
                (
                    "voltage_kv",
                    apps.core.fields.QuantityField(limits=(0.1, 40), verbose_name="номинальное напряжение"),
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
                    "xd_subtransient_pu",
                    apps.core.fields.QuantityField(
                        limits=(0.03, 1), verbose_name="сверхпереходное сопротивление"
                    ),
                ),
                (
                    "xd_transient_pu",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.03, 2), null=True, verbose_name="переходное сопротивление"
                    ),
                ),
                (
                    "xd_pu",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.2, 5), null=True, verbose_name="синхронное сопротивление"
                    ),
                ),
                (
                    "x2_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.03, 2),
                        null=True,
                        verbose_name="сопротивление обратной последовательности",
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
            ],
            options={
                "verbose_name": "генератор",
                "verbose_name_plural": "генераторы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CurrentTransformer",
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
                    "primary_a",
                    apps.core.fields.QuantityField(
                        limits=(1, 50000), verbose_name="первичный номинальный ток"
                    ),
                ),
                (
                    "secondary_a",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1 А"), (5, "5 А")], verbose_name="вторичный номинальный ток"
                    ),
                ),
                (
                    "accuracy_class",
                    models.CharField(
                        choices=[("5P", "5P"), ("10P", "10P")],
                        default="10P",
                        max_length=10,
                        verbose_name="класс точности",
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
                "verbose_name": "трансформатор тока",
                "verbose_name_plural": "трансформаторы тока",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Coupler",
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
                ("in_service", models.BooleanField(default=True, verbose_name="нормально включён")),
                (
                    "bus_a",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="первые шины",
                    ),
                ),
                (
                    "bus_b",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="вторые шины",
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
                "verbose_name": "секционный выключатель",
                "verbose_name_plural": "секционные выключатели",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="bus",
            name="substation",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, to="grid.substation", verbose_name="подстанция"
            ),
        ),
        migrations.CreateModel(
            name="Transformer",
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
                    "power_mva",
                    apps.core.fields.QuantityField(limits=(0.01, 2000), verbose_name="номинальная мощность"),
                ),
                (
                    "u_hv_kv",
                    apps.core.fields.QuantityField(limits=(0.1, 1200), verbose_name="напряжение обмотки ВН"),
                ),
                (
                    "u_lv_kv",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 1200), null=True, verbose_name="напряжение обмотки НН"
                    ),
                ),
                (
                    "uk_percent",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Без него расчёт возьмёт справочное сопротивление, если методика его даёт.",
                        limits=(1, 150),
                        null=True,
                        verbose_name="напряжение КЗ ВН–НН",
                    ),
                ),
                (
                    "load_losses_kw",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 10000), null=True, verbose_name="потери КЗ"
                    ),
                ),
                (
                    "vector_group",
                    models.CharField(
                        choices=[
                            ("Yd11", "Y/Δ-11"),
                            ("Dy11", "Δ/Yн-11"),
                            ("Yy0", "Y/Yн-0"),
                            ("Dd0", "Δ/Δ-0"),
                            ("Yy0d11", "Y/Y/Δ-0-11"),
                            ("Yd11d11", "Y/Δ/Δ-11-11"),
                            ("Ya0d11", "автотрансформатор Yн авто/Δ-0-11"),
                        ],
                        default="Yd11",
                        max_length=10,
                        verbose_name="схема соединения",
                    ),
                ),
                (
                    "tap_range_percent",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0, 30), null=True, verbose_name="диапазон регулирования, ±"
                    ),
                ),
                (
                    "tap_steps",
                    models.PositiveSmallIntegerField(
                        default=9,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="ступеней в каждую сторону",
                    ),
                ),
                (
                    "uk_lowest_tap_percent",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1, 150),
                        null=True,
                        verbose_name="напряжение КЗ на нижнем ответвлении",
                    ),
                ),
                (
                    "uk_highest_tap_percent",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1, 150),
                        null=True,
                        verbose_name="напряжение КЗ на верхнем ответвлении",
                    ),
                ),
                (
                    "u_mv_kv",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 1200), null=True, verbose_name="напряжение обмотки СН"
                    ),
                ),
                (
                    "uk_hv_mv_percent",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(1, 150), null=True, verbose_name="напряжение КЗ ВН–СН"
                    ),
                ),
                (
                    "uk_mv_lv_percent",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(1, 150), null=True, verbose_name="напряжение КЗ СН–НН"
                    ),
                ),
                (
                    "hv_neutral_earthed",
                    models.BooleanField(default=False, verbose_name="нейтраль ВН заземлена"),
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
                    "bus_hv",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины ВН",
                    ),
                ),
                (
                    "bus_lv",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины НН",
                    ),
                ),
                (
                    "bus_mv",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины СН",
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
                "verbose_name": "трансформатор",
                "verbose_name_plural": "трансформаторы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Tap",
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
                    "distance_km",
                    apps.core.fields.QuantityField(
                        limits=(0, 2000), verbose_name="расстояние от начала линии"
                    ),
                ),
                (
                    "length_km",
                    apps.core.fields.QuantityField(limits=(0, 500), verbose_name="длина ответвления"),
                ),
                (
                    "r1_ohm_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задано — как у линии.",
                        limits=(0.001, 10),
                        null=True,
                        verbose_name="удельное активное сопротивление ПП",
                    ),
                ),
                (
                    "x1_ohm_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задано — как у линии.",
                        limits=(0.01, 2),
                        null=True,
                        verbose_name="удельное реактивное сопротивление ПП",
                    ),
                ),
                (
                    "is_fed",
                    models.BooleanField(
                        default=False,
                        help_text="Полноправный конец линии со своим выключателем.",
                        verbose_name="ответвление с питанием",
                    ),
                ),
                (
                    "max_load_a",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="максимальный ток нагрузки"
                    ),
                ),
                (
                    "bus",
                    models.ForeignKey(
                        blank=True,
                        help_text="Нужны, только если там есть питание или свой комплект защиты.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины в конце ответвления",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="taps",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "second_transformer",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если от ответвления питаются два. В расчётах они работают параллельно.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="второй трансформатор",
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
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "ответвление",
                "verbose_name_plural": "ответвления",
                "ordering": ["line__name", "distance_km", "name"],
            },
        ),
        migrations.CreateModel(
            name="Switching",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("out", "отключён"),
                            ("earthed", "отключён и заземлён"),
                            ("closed", "включён"),
                            ("max", "система в максимуме"),
                            ("min", "система в минимуме"),
                        ],
                        default="out",
                        max_length=10,
                        verbose_name="состояние",
                    ),
                ),
                (
                    "element_number",
                    models.CharField(
                        blank=True,
                        help_text="Для того, чего нет в реестре.",
                        max_length=40,
                        verbose_name="номер элемента в модели АРМ СРЗА",
                    ),
                ),
                (
                    "coupler",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.coupler",
                        verbose_name="секционный выключатель",
                    ),
                ),
                (
                    "generator",
                    models.ForeignKey(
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
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "regime",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="switchings",
                        to="grid.regime",
                        verbose_name="режим",
                    ),
                ),
                (
                    "system",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.powersystem",
                        verbose_name="эквивалент системы",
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
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "переключение в режиме",
                "verbose_name_plural": "переключения в режимах",
                "ordering": ["regime__name", "name"],
            },
        ),
        migrations.CreateModel(
            name="VoltageTransformer",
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
                    "primary_kv",
                    apps.core.fields.QuantityField(
                        limits=(0.1, 1200), verbose_name="первичное линейное напряжение"
                    ),
                ),
                (
                    "secondary_v",
                    apps.core.fields.QuantityField(
                        default=100, limits=(50, 400), verbose_name="вторичное линейное напряжение"
                    ),
                ),
                (
                    "open_delta_v",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="В масштабе линейных величин: для обмотки на 100 В это 173,2 В.",
                        limits=(30, 400),
                        null=True,
                        verbose_name="вторичное напряжение разомкнутого треугольника",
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
                "verbose_name": "трансформатор напряжения",
                "verbose_name_plural": "трансформаторы напряжения",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Terminal",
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
                    "type",
                    apps.grid.models.menus.TerminalTypeField(max_length=50, verbose_name="тип терминала"),
                ),
                (
                    "serial_number",
                    models.CharField(blank=True, max_length=50, verbose_name="заводской номер"),
                ),
                (
                    "ct",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.currenttransformer",
                        verbose_name="трансформатор тока",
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
                    "vt",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.voltagetransformer",
                        verbose_name="трансформатор напряжения",
                    ),
                ),
            ],
            options={
                "verbose_name": "терминал",
                "verbose_name_plural": "терминалы",
                "ordering": ["substation__name", "name"],
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.UniqueConstraint(fields=("name",), name="line_name"),
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.CheckConstraint(
                condition=models.Q(("bus_from", models.F("bus_to")), _negated=True), name="line_two_ends"
            ),
        ),
        migrations.AddConstraint(
            model_name="linecoupling",
            constraint=models.UniqueConstraint(fields=("name",), name="linecoupling_name"),
        ),
        migrations.AddConstraint(
            model_name="menuversion",
            constraint=models.UniqueConstraint(fields=("key", "number"), name="menu_version"),
        ),
        migrations.AddConstraint(
            model_name="powersystem",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="powersystem_name"),
        ),
        migrations.AddConstraint(
            model_name="generator",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="generator_name"),
        ),
        migrations.AddConstraint(
            model_name="currenttransformer",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="currenttransformer_name"),
        ),
        migrations.AddConstraint(
            model_name="currenttransformer",
            constraint=models.CheckConstraint(
                condition=models.Q(("secondary_a__in", [1, 5])), name="ct_secondary"
            ),
        ),
        migrations.AddConstraint(
            model_name="coupler",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="coupler_name"),
        ),
        migrations.AddConstraint(
            model_name="bus",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="bus_name"),
        ),
        migrations.AddConstraint(
            model_name="transformer",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="transformer_name"),
        ),
        migrations.AddConstraint(
            model_name="tap",
            constraint=models.UniqueConstraint(fields=("line", "name"), name="tap_name"),
        ),
        migrations.AddConstraint(
            model_name="switching",
            constraint=models.UniqueConstraint(fields=("regime", "name"), name="switching_name"),
        ),
        migrations.AddConstraint(
            model_name="voltagetransformer",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="voltagetransformer_name"),
        ),
        migrations.AddConstraint(
            model_name="terminal",
            constraint=models.UniqueConstraint(fields=("substation", "name"), name="terminal_name"),
        ),
    ]
