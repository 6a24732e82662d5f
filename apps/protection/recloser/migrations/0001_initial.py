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
            name="RecloserBelow",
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
                    "in_parallel",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если несколько одинаковых элементов с такой защитой работают параллельно.",
                        limits=(1, 10),
                        null=True,
                        verbose_name="число параллельных элементов",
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
            name="RecloserInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "self_start",
                    apps.core.fields.QuantityField(
                        help_text="1,1–1,3 для нагрузки без двигателей 6–10 кВ; при двигателях — по расчёту самозапуска.",
                        limits=(1, 10),
                        verbose_name="коэффициент самозапуска нагрузки",
                    ),
                ),
                (
                    "curve",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "Независимая"),
                            (2, "Нормально инверсная МЭК"),
                            (3, "Сильно инверсная МЭК"),
                            (4, "Чрезвычайно инверсная МЭК"),
                            (7, "Длительно инверсная МЭК"),
                            (14, "Крутая (типа реле РТВ-I)"),
                            (15, "Пологая (типа реле РТВ-IV и РТ-80)"),
                        ],
                        default=1,
                        verbose_name="характеристика МТЗ",
                    ),
                ),
                (
                    "opening_s",
                    apps.core.fields.QuantityField(
                        default=0.06, limits=(0.01, 0.5), verbose_name="время отключения выключателя"
                    ),
                ),
                (
                    "ct_connection",
                    models.CharField(
                        choices=[
                            ("star", "полная звезда"),
                            ("open_star", "неполная звезда, два реле"),
                            ("open_star_3", "неполная звезда с реле в обратном проводе"),
                        ],
                        default="star",
                        max_length=12,
                        verbose_name="схема соединения ТТ",
                    ),
                ),
                (
                    "transformers_kva",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задана — по реестру: на ответвлениях и на шинах в конце линии.",
                        limits=(0, 500000),
                        null=True,
                        verbose_name="суммарная мощность питаемых трансформаторов",
                    ),
                ),
                (
                    "transformer_group",
                    models.CharField(
                        blank=True,
                        choices=[("", "худшая из двух"), ("star_delta", "Y/Δ или Δ/Y"), ("star_star", "Y/Y")],
                        max_length=12,
                        verbose_name="схема соединения этих трансформаторов",
                    ),
                ),
                (
                    "earth_sensor",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("", "не используется"),
                            ("core", "с кабельным ТТНП"),
                            ("filter", "с фильтром из трёх ТТ"),
                        ],
                        max_length=10,
                        verbose_name="защита от ОЗЗ",
                    ),
                ),
                (
                    "network_capacitive_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="В режиме с наименьшей протяжённостью сети, вместе с этой линией. Нейтраль изолирована.",
                        limits=(0.01, 1000),
                        null=True,
                        verbose_name="суммарный ёмкостный ток сети",
                    ),
                ),
                (
                    "capacitive_a_per_km",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задан, ток вычисляется по ёмкостной проводимости НП линии.",
                        limits=(0.001, 20),
                        null=True,
                        verbose_name="удельный ёмкостный ток кабеля или провода",
                    ),
                ),
                (
                    "cables",
                    apps.core.fields.QuantityField(
                        default=1,
                        help_text="Учитывается с удельным током.",
                        limits=(1, 20),
                        verbose_name="число параллельных кабелей",
                    ),
                ),
                (
                    "further_capacitive_a",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="Всех участков, электрически связанных с её концом. Принимается не меньше суммы токов из нижестоящих расчётов.",
                        limits=(0, 1000),
                        verbose_name="ёмкостный ток сети за линией",
                    ),
                ),
                (
                    "core_unbalance_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 100),
                        null=True,
                        verbose_name="первичный ток небаланса кабельного ТТНП",
                    ),
                ),
                (
                    "earth_below_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Наибольшее. Время защит, заданных расчётами, учитывается само.",
                        limits=(0, 100),
                        null=True,
                        verbose_name="время нижестоящих защит от ОЗЗ",
                    ),
                ),
                (
                    "shots",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "не используется"), (1, "однократное"), (2, "двукратное")],
                        default=0,
                        verbose_name="АПВ",
                    ),
                ),
                (
                    "drive_ready_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По паспорту выключателя, обычно 0,3–1,2 с.",
                        limits=(0.05, 30),
                        null=True,
                        verbose_name="время готовности привода",
                    ),
                ),
                (
                    "closing_s",
                    apps.core.fields.QuantityField(
                        default=0.1, limits=(0.01, 2), verbose_name="время включения выключателя"
                    ),
                ),
                (
                    "reset_from_trip",
                    models.BooleanField(
                        default=False,
                        help_text="Иначе — от включения.",
                        verbose_name="время готовности АПВ отсчитывается от отключения",
                    ),
                ),
                (
                    "upstream_protection_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Той ступени, после которой действует АПВ.",
                        limits=(0, 60),
                        null=True,
                        verbose_name="время защиты питающей линии",
                    ),
                ),
                (
                    "upstream_reclosing_s",
                    apps.core.fields.QuantityField(
                        blank=True, limits=(0.1, 120), null=True, verbose_name="время АПВ питающей линии"
                    ),
                ),
                (
                    "upstream_transfer_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Выдержка его защиты минимального напряжения.",
                        limits=(0, 120),
                        null=True,
                        verbose_name="время пуска вышестоящего АВР",
                    ),
                ),
                (
                    "distribution",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Только при нескольких источниках: отношение тока в нижестоящей защите к току в этой, наименьшее из возможных режимов.",
                        limits=(0.1, 20),
                        null=True,
                        verbose_name="коэффициент токораспределения",
                    ),
                ),
                (
                    "cutoff",
                    models.BooleanField(
                        default=False,
                        help_text="Стандарт её не рассматривает.",
                        verbose_name="токовая отсечка",
                    ),
                ),
                (
                    "transfer",
                    models.BooleanField(
                        default=False, help_text="Для реклоузера с цепями напряжения.", verbose_name="АВР"
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        help_text="Рабочий ток берётся из реестра; если его там нет — длительно допустимый.",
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
