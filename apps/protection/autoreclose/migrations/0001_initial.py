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
            name="AutorecloseInputs",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "first_end",
                    models.CharField(
                        choices=[("A", "начало линии (A)"), ("B", "конец линии (B)")],
                        default="A",
                        help_text="Он опробует линию; другой конец включается с контролем синхронизма.",
                        max_length=1,
                        verbose_name="первым включается",
                    ),
                ),
                (
                    "fast_mode",
                    models.CharField(
                        choices=[
                            ("no_voltage", "с контролем отсутствия напряжения (ОН)"),
                            ("no_symmetry", "с контролем отсутствия симметричного напряжения (ОСН)"),
                            ("unchecked", "без контроля напряжения"),
                            ("off", "выведено"),
                        ],
                        default="no_voltage",
                        max_length=12,
                        verbose_name="УТАПВ",
                    ),
                ),
                (
                    "carrier_permit",
                    models.BooleanField(
                        default=False, verbose_name="опробование разрешается сигналом ВЧС № 5"
                    ),
                ),
                (
                    "block_on_close_fault",
                    models.BooleanField(default=False, verbose_name="запрет опробования при близких КЗ"),
                ),
                (
                    "deionisation_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Если не задано — по стандарту, для 330, 500, 750 и 1150 кВ.",
                        limits=(0.05, 2),
                        null=True,
                        verbose_name="время деионизации среды",
                    ),
                ),
                (
                    "single_pole_cycle_s",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Оставьте пустым, если ОАПВ нет.",
                        limits=(0.1, 10),
                        null=True,
                        verbose_name="наибольшая длительность цикла ОАПВ",
                    ),
                ),
                (
                    "u2_unbalance_v",
                    apps.core.fields.QuantityField(
                        help_text="Наибольшее из измеренных в нагрузочном режиме.",
                        limits=(0, 50),
                        verbose_name="вторичное напряжение небаланса ОП",
                    ),
                ),
                (
                    "u0_unbalance_v",
                    apps.core.fields.QuantityField(
                        help_text="Наибольшее из измеренных в нагрузочном режиме.",
                        limits=(0, 100),
                        verbose_name="вторичное напряжение небаланса НП",
                    ),
                ),
                (
                    "line_side_a",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Э1"), (2, "Э2")],
                        default=1,
                        verbose_name="линия заведена в терминал A как",
                    ),
                ),
                (
                    "opening_s_a",
                    apps.core.fields.QuantityField(
                        default=0.06, limits=(0.01, 0.3), verbose_name="время отключения выключателя A"
                    ),
                ),
                (
                    "closing_s_a",
                    apps.core.fields.QuantityField(
                        default=0.1, limits=(0.01, 0.5), verbose_name="время включения выключателя A"
                    ),
                ),
                (
                    "ready_s_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По данным завода, обычно 15–180 с.",
                        limits=(1, 600),
                        null=True,
                        verbose_name="время готовности привода A к циклу ВО",
                    ),
                ),
                (
                    "second_coil_a",
                    models.BooleanField(
                        default=True, verbose_name="у выключателя A два электромагнита отключения"
                    ),
                ),
                (
                    "far_zone_s_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Ступень, надёжно охватывающая линию, обычно вторая. Нужно концу, включаемому первым.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="время ДЗ конца, противоположного A",
                    ),
                ),
                (
                    "other_far_zone_s_a",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 20),
                        null=True,
                        verbose_name="время ДЗ дальнего конца второй линии у A",
                    ),
                ),
                (
                    "tests_other_a",
                    models.BooleanField(
                        default=False,
                        help_text="АПВ шин или ТАПВ-ОН второй линии.",
                        verbose_name="выключатель A опробует второй энергообъект",
                    ),
                ),
                (
                    "phase_shift_deg_a",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="Нужен, если напряжение берётся с ТН стороны НН автотрансформатора.",
                        limits=(-179, 179),
                        verbose_name="доворот напряжения Э2 у A",
                    ),
                ),
                (
                    "queue_a",
                    models.PositiveSmallIntegerField(
                        default=1,
                        help_text="После действия защиты шин выключатели включаются по очереди.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="очередь включения A при сборке схемы",
                    ),
                ),
                (
                    "line_side_b",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Э1"), (2, "Э2")],
                        default=1,
                        verbose_name="линия заведена в терминал B как",
                    ),
                ),
                (
                    "opening_s_b",
                    apps.core.fields.QuantityField(
                        default=0.06, limits=(0.01, 0.3), verbose_name="время отключения выключателя B"
                    ),
                ),
                (
                    "closing_s_b",
                    apps.core.fields.QuantityField(
                        default=0.1, limits=(0.01, 0.5), verbose_name="время включения выключателя B"
                    ),
                ),
                (
                    "ready_s_b",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="По данным завода, обычно 15–180 с.",
                        limits=(1, 600),
                        null=True,
                        verbose_name="время готовности привода B к циклу ВО",
                    ),
                ),
                (
                    "second_coil_b",
                    models.BooleanField(
                        default=True, verbose_name="у выключателя B два электромагнита отключения"
                    ),
                ),
                (
                    "far_zone_s_b",
                    apps.core.fields.QuantityField(
                        blank=True,
                        help_text="Ступень, надёжно охватывающая линию, обычно вторая. Нужно концу, включаемому первым.",
                        limits=(0, 20),
                        null=True,
                        verbose_name="время ДЗ конца, противоположного B",
                    ),
                ),
                (
                    "other_far_zone_s_b",
                    apps.core.fields.QuantityField(
                        blank=True,
                        limits=(0, 20),
                        null=True,
                        verbose_name="время ДЗ дальнего конца второй линии у B",
                    ),
                ),
                (
                    "tests_other_b",
                    models.BooleanField(
                        default=False,
                        help_text="АПВ шин или ТАПВ-ОН второй линии.",
                        verbose_name="выключатель B опробует второй энергообъект",
                    ),
                ),
                (
                    "phase_shift_deg_b",
                    apps.core.fields.QuantityField(
                        default=0,
                        help_text="Нужен, если напряжение берётся с ТН стороны НН автотрансформатора.",
                        limits=(-179, 179),
                        verbose_name="доворот напряжения Э2 у B",
                    ),
                ),
                (
                    "queue_b",
                    models.PositiveSmallIntegerField(
                        default=1,
                        help_text="После действия защиты шин выключатели включаются по очереди.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="очередь включения B при сборке схемы",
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
                    "other_line_a",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если пусто, с другой стороны шины или АТ.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="вторая линия у выключателя A",
                    ),
                ),
                (
                    "other_line_b",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если пусто, с другой стороны шины или АТ.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.line",
                        verbose_name="вторая линия у выключателя B",
                    ),
                ),
                (
                    "other_vt_a",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если он не такой, как на линии.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.voltagetransformer",
                        verbose_name="ТН второго энергообъекта у A",
                    ),
                ),
                (
                    "other_vt_b",
                    models.ForeignKey(
                        blank=True,
                        help_text="Если он не такой, как на линии.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.voltagetransformer",
                        verbose_name="ТН второго энергообъекта у B",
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
                        blank=True,
                        help_text="Можно рассчитать один конец или оба. Его ТН — на линии.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал A",
                    ),
                ),
                (
                    "terminal_b",
                    models.ForeignKey(
                        blank=True,
                        help_text="Можно рассчитать один конец или оба. Его ТН — на линии.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.terminal",
                        verbose_name="терминал B",
                    ),
                ),
            ],
            options={
                "verbose_name": "расчёт",
                "abstract": False,
            },
        ),
    ]
