import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import apps.core.fields
import apps.studies.models.required


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("grid", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Feeder",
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
                    "head",
                    models.CharField(
                        help_text="Где стоит головной выключатель; так же он назван в участках.",
                        max_length=60,
                        verbose_name="узел питания",
                    ),
                ),
                (
                    "outages_per_year",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="число аварийных отключений"
                    ),
                ),
                (
                    "outage_hours",
                    apps.core.fields.QuantityField(
                        limits=(0, 8760), verbose_name="общее время перерывов питания"
                    ),
                ),
                (
                    "reclosing",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "нет"), (1, "однократное"), (2, "двукратное")],
                        default=0,
                        verbose_name="АПВ до реконструкции",
                    ),
                ),
                (
                    "most_reclosers",
                    models.PositiveSmallIntegerField(
                        default=5,
                        help_text="Места подбираются для каждого числа от 1 до этого; 0 — не искать.",
                        validators=[django.core.validators.MaxValueValidator(10)],
                        verbose_name="наибольшее число новых реклоузеров",
                    ),
                ),
                (
                    "planned_reclosing",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "нет"), (1, "однократное"), (2, "двукратное")],
                        default=2,
                        verbose_name="АПВ при поиске мест",
                    ),
                ),
                (
                    "recloser_cost_rub",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1, 100000000000.0),
                        null=True,
                        verbose_name="стоимость реклоузера с монтажом",
                    ),
                ),
                (
                    "yearly_cost_rub",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 100000000000.0),
                        null=True,
                        verbose_name="амортизация и эксплуатация существующей сети",
                    ),
                ),
                (
                    "depreciation_percent",
                    apps.core.fields.QuantityField(
                        default=4, limits=(0, 100), verbose_name="амортизация нового оборудования"
                    ),
                ),
                (
                    "upkeep_percent",
                    apps.core.fields.QuantityField(
                        default=1, limits=(0, 100), verbose_name="эксплуатация нового оборудования"
                    ),
                ),
                (
                    "mean_load_kw",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 100000), null=True, verbose_name="средняя нагрузка фидера"
                    ),
                ),
                (
                    "energy_cost_rub_per_kwh",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 100000),
                        null=True,
                        verbose_name="стоимость недоотпущенной электроэнергии",
                    ),
                ),
            ],
            options={
                "verbose_name": "надёжность фидера",
                "verbose_name_plural": "надёжность фидеров",
                "ordering": ["name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("name",), name="feeder_name")],
            },
        ),
        migrations.CreateModel(
            name="Dispatch",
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
                    "p_max_mw",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="активная мощность в максимуме"
                    ),
                ),
                (
                    "q_max_mvar",
                    apps.core.fields.QuantityField(
                        limits=(-10000, 10000), verbose_name="реактивная мощность в максимуме"
                    ),
                ),
                (
                    "p_min_mw",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="активная мощность в минимуме"
                    ),
                ),
                (
                    "q_min_mvar",
                    apps.core.fields.QuantityField(
                        limits=(-10000, 10000), verbose_name="реактивная мощность в минимуме"
                    ),
                ),
                (
                    "generator",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.generator",
                        verbose_name="генератор",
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
                "verbose_name": "выработка генератора",
                "verbose_name_plural": "выработка генераторов",
                "ordering": ["substation__name", "name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("substation", "name"), name="dispatch_name")],
            },
        ),
        migrations.CreateModel(
            name="FeederSection",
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
                    "start",
                    models.CharField(
                        help_text="Опора, ТП или узел питания.", max_length=60, verbose_name="от узла"
                    ),
                ),
                ("end", models.CharField(max_length=60, verbose_name="до узла")),
                (
                    "length_km",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.001, 500), null=True, verbose_name="длина"
                    ),
                ),
                (
                    "consumers",
                    models.PositiveIntegerField(
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="потребителей",
                    ),
                ),
                (
                    "has_recloser",
                    models.BooleanField(
                        default=False,
                        help_text="Уже стоит в начале участка, со стороны питания.",
                        verbose_name="реклоузер",
                    ),
                ),
                (
                    "has_back_feed",
                    models.BooleanField(
                        default=False,
                        help_text="В конце участка уже есть сетевой АВР от другого источника.",
                        verbose_name="резерв",
                    ),
                ),
                (
                    "feeder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sections",
                        to="studies.feeder",
                        verbose_name="фидер",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        blank=True,
                        help_text="Вместо длины, если участок есть в реестре.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="линия реестра",
                    ),
                ),
            ],
            options={
                "verbose_name": "участок фидера",
                "verbose_name_plural": "участки фидера",
                "ordering": ["feeder__name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("feeder", "name"), name="feedersection_name")
                ],
            },
        ),
        migrations.CreateModel(
            name="FeederVariant",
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
                    "reclosers",
                    models.CharField(
                        blank=True,
                        help_text="Участки, в начале которых они ставятся, через точку с запятой.",
                        max_length=1000,
                        verbose_name="новые реклоузеры",
                    ),
                ),
                (
                    "back_feeds",
                    models.CharField(
                        blank=True,
                        help_text="Участки, в конце которых ставится реклоузер с АВР, через точку с запятой.",
                        max_length=1000,
                        verbose_name="новый резерв",
                    ),
                ),
                (
                    "reclosing",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "нет"), (1, "однократное"), (2, "двукратное")],
                        default=2,
                        verbose_name="АПВ",
                    ),
                ),
                (
                    "other_cost_rub",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="Сверх реклоузеров: перемычка, АПВ головного выключателя, связь.",
                        limits=(0, 100000000000.0),
                        verbose_name="прочие инвестиции",
                    ),
                ),
                (
                    "feeder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="variants",
                        to="studies.feeder",
                        verbose_name="фидер",
                    ),
                ),
            ],
            options={
                "verbose_name": "вариант реконструкции",
                "verbose_name_plural": "варианты реконструкции",
                "ordering": ["feeder__name", "id"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("feeder", "name"), name="feedervariant_name")
                ],
            },
        ),
        migrations.CreateModel(
            name="Load",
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
                    "p_max_mw",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="активная мощность в максимуме"
                    ),
                ),
                (
                    "q_max_mvar",
                    apps.core.fields.QuantityField(
                        limits=(-10000, 10000), verbose_name="реактивная мощность в максимуме"
                    ),
                ),
                (
                    "p_min_mw",
                    apps.core.fields.QuantityField(
                        limits=(0, 10000), verbose_name="активная мощность в минимуме"
                    ),
                ),
                (
                    "q_min_mvar",
                    apps.core.fields.QuantityField(
                        limits=(-10000, 10000), verbose_name="реактивная мощность в минимуме"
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
                "verbose_name": "нагрузка",
                "verbose_name_plural": "нагрузки",
                "ordering": ["substation__name", "name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("substation", "name"), name="load_name")],
            },
        ),
        migrations.CreateModel(
            name="LoadFlow",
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
                    "deviation_percent",
                    apps.core.fields.QuantityField(
                        default=10, limits=(1, 20), verbose_name="допустимое отклонение напряжения, ±"
                    ),
                ),
                (
                    "tap_cos_phi",
                    apps.core.fields.QuantityField(
                        default=0.9,
                        help_text="Для ответвлений, у которых задан только ток нагрузки.",
                        limits=(0.5, 1),
                        verbose_name="коэффициент мощности нагрузки ответвлений",
                    ),
                ),
                (
                    "with_outages",
                    models.BooleanField(
                        default=True,
                        help_text="По одному отключаются линии, трансформаторы и генераторы; учитываются режимы сети.",
                        verbose_name="искать наибольший рабочий ток с учётом отключений",
                    ),
                ),
                (
                    "bus",
                    models.ForeignKey(
                        help_text="Рассчитывается вся сеть реестра, связанная с этими шинами.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины",
                    ),
                ),
                (
                    "scheme_max",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если не выбрана — нормальная.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.regime",
                        verbose_name="схема в максимуме нагрузок",
                    ),
                ),
                (
                    "scheme_min",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если не выбрана — нормальная.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.regime",
                        verbose_name="схема в минимуме нагрузок",
                    ),
                ),
            ],
            options={
                "verbose_name": "установившийся режим",
                "verbose_name_plural": "установившиеся режимы",
                "ordering": ["name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("name",), name="loadflow_name")],
            },
        ),
        migrations.CreateModel(
            name="OtherProtection",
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
                    "function",
                    models.CharField(
                        choices=apps.studies.models.required.function_choices,
                        max_length=30,
                        verbose_name="вид защиты",
                    ),
                ),
                (
                    "bus",
                    models.ForeignKey(
                        blank=True,
                        help_text="В том числе для защит их ввода.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.bus",
                        verbose_name="шины",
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
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "защита без расчёта",
                "verbose_name_plural": "защиты без расчёта",
                "ordering": ["substation__name", "name"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("substation", "name"), name="otherprotection_name")
                ],
            },
        ),
        migrations.CreateModel(
            name="ProtectionSurvey",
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
                    "substation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.substation",
                        verbose_name="подстанция",
                    ),
                ),
            ],
            options={
                "verbose_name": "состав защит",
                "verbose_name_plural": "состав защит",
                "ordering": ["name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("name",), name="protectionsurvey_name")],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("type", models.CharField(max_length=40, verbose_name="вид исследования")),
                ("study_id", models.BigIntegerField(verbose_name="исследование")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "в очереди"),
                            ("running", "выполняется"),
                            ("done", "выполнен"),
                            ("failed", "не выполнен"),
                        ],
                        default="queued",
                        max_length=10,
                        verbose_name="состояние",
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("started_at", models.DateTimeField(auto_now_add=True)),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("holds", models.BooleanField(null=True)),
                ("stored_outcome", models.JSONField(null=True)),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="запустил",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [models.Index(fields=["type", "study_id"], name="studies_run_type_638f73_idx")],
            },
        ),
        migrations.CreateModel(
            name="Stability",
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
                    "circuits",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="число цепей линии",
                    ),
                ),
                (
                    "base_mva",
                    apps.core.fields.QuantityField(
                        default=1000, limits=(1, 100000), verbose_name="базисная мощность"
                    ),
                ),
                (
                    "base_kv",
                    apps.core.fields.QuantityField(
                        default=115, limits=(0.1, 1200), verbose_name="базисное напряжение линии"
                    ),
                ),
                (
                    "xd_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1e-05, 100000),
                        null=True,
                        verbose_name="синхронное сопротивление генератора",
                    ),
                ),
                (
                    "xd_transient_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1e-05, 100000),
                        null=True,
                        verbose_name="переходное сопротивление генератора",
                    ),
                ),
                (
                    "transformer_x_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1e-05, 100000),
                        null=True,
                        verbose_name="сопротивление трансформатора",
                    ),
                ),
                (
                    "circuit_x_pu",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(1e-05, 100000), null=True, verbose_name="сопротивление одной цепи"
                    ),
                ),
                (
                    "voltage_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По реестру — номинальное.",
                        limits=(0.5, 1.5),
                        null=True,
                        verbose_name="напряжение приёмных шин",
                    ),
                ),
                (
                    "p_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По реестру — номинальная.",
                        limits=(1e-05, 1000),
                        null=True,
                        verbose_name="передаваемая активная мощность",
                    ),
                ),
                (
                    "q_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На приёмных шинах.",
                        limits=(-1000, 1000),
                        null=True,
                        verbose_name="передаваемая реактивная мощность",
                    ),
                ),
                (
                    "tie_x_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(1e-05, 100000),
                        null=True,
                        verbose_name="сопротивление трансформатора связи",
                    ),
                ),
                (
                    "system_x_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Без него напряжение системы неизменно.",
                        limits=(1e-05, 100000),
                        null=True,
                        verbose_name="переходное сопротивление системы",
                    ),
                ),
                (
                    "system_inertia_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — бесконечная.",
                        limits=(0.001, 1000000.0),
                        null=True,
                        verbose_name="постоянная инерции системы при базисной мощности",
                    ),
                ),
                (
                    "load_p_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="На приёмных шинах.",
                        limits=(0, 1000),
                        null=True,
                        verbose_name="активная мощность местной нагрузки",
                    ),
                ),
                (
                    "load_q_pu",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 1000),
                        null=True,
                        verbose_name="реактивная мощность местной нагрузки",
                    ),
                ),
                (
                    "inertia_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="С турбиной, при номинальной мощности. Без неё оценивается только статический запас.",
                        limits=(0.5, 50),
                        null=True,
                        verbose_name="постоянная инерции агрегата",
                    ),
                ),
                (
                    "rated_mva",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0.01, 20000),
                        null=True,
                        verbose_name="номинальная мощность генератора",
                    ),
                ),
                (
                    "protection_delay_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — по утверждённым расчётам защит выбранной линии.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="выдержка времени защиты линии",
                    ),
                ),
                (
                    "relay_time_s",
                    apps.core.fields.QuantityField(
                        default=0.045, limits=(0, 1), verbose_name="собственное время защиты"
                    ),
                ),
                (
                    "breaker_time_s",
                    apps.core.fields.QuantityField(
                        default=0.07, limits=(0.01, 1), verbose_name="полное время отключения выключателя"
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
                        help_text="Цепь, на которой происходит КЗ; остальные цепи такие же.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="линия",
                    ),
                ),
                (
                    "system",
                    models.ForeignKey(
                        blank=True,
                        help_text="Её сопротивление берётся в минимальном режиме.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.powersystem",
                        verbose_name="приёмная система",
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
                        verbose_name="повышающий трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "устойчивость генератора",
                "verbose_name_plural": "устойчивость генераторов",
                "ordering": ["name"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("name",), name="stability_name")],
            },
        ),
        migrations.CreateModel(
            name="TapPosition",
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
                    "step_max",
                    models.SmallIntegerField(
                        default=0,
                        help_text="От среднего положения: плюс добавляет витки обмотки ВН и снижает напряжение НН.",
                        verbose_name="ступень в максимуме нагрузок",
                    ),
                ),
                (
                    "step_min",
                    models.SmallIntegerField(
                        default=0,
                        help_text="От среднего положения: плюс добавляет витки обмотки ВН и снижает напряжение НН.",
                        verbose_name="ступень в минимуме нагрузок",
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
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.transformer",
                        verbose_name="трансформатор",
                    ),
                ),
            ],
            options={
                "verbose_name": "положение РПН",
                "verbose_name_plural": "положения РПН",
                "ordering": ["substation__name", "name"],
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(fields=("substation", "name"), name="tapposition_name")
                ],
            },
        ),
    ]
