"""The analogue inputs (1.3) and the amplitude correction of the differential arms."""

from apps.calc.formula import SQRT3, Expr, least
from apps.calc.numbers import exact, format_in_full, format_quantity
from apps.calc.scale import Channel
from apps.cards.worksheet import Worksheet
from apps.grid.models import CurrentTransformer
from apps.protection.common.switches import enable
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.settings import recommend
from apps.protection.generator.machine import Machine
from apps.protection.generator.quantities import ROLE

CORRECTION_REF = "п. 1.5.22.6"
LEAST_CORRECTION = 0.1
DOUBLE_INPUT_SPAN = 40  # table 2: the input measures up to this many of its rated currents
USUAL_WINDINGS_V, WINDING_TOLERANCE = (100 / 3, 100), 0.15  # 1.3.6; the tolerance admits 110 V


def set_analogue_inputs(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> None:
    with sheet.note.section("Аналоговые входы"):
        arms = {
            "г": _set_phase_input(sheet, machine, "line", inputs.terminal.wired_ct, "г", ("(3)", "(5)")),
            "нг": _set_phase_input(sheet, machine, "neutral", inputs.neutral_ct, "нг", ("(4)", "(6)")),
        }
        for index, arm in arms.items():
            sheet.blank().check(
                f"amplitude_correction_{'line' if index == 'г' else 'neutral'}",
                f"Коэффициент амплитудной коррекции группы I{index}Y",
                least(arms.values()) / arm,
                "≥",
                LEAST_CORRECTION,
                symbol=f"k_амп.{index}",
                ref=CORRECTION_REF,
                advice="Согласуйте с изготовителем промежуточные ТТ терминала или замените ТТ.",
                row="diff_pickup",
            )
        sheet.note.remark(
            "Больше единицы коэффициент коррекции быть не может: в числителе — наименьший из токов."
        )
        _set_core_inputs(inputs, sheet, machine)
        _set_voltage_inputs(inputs, sheet)


def _set_phase_input(
    sheet: Worksheet, machine: Machine, side: str, ct: CurrentTransformer, index: str, refs: tuple[str, str]
) -> Expr:
    note, blank, group = sheet.note, sheet.blank(), f"I{index}Y"
    ratio = note.step(
        f"k_ТТ.{index}",
        sheet.read(ct, "primary_a") / ct.secondary_a,
        f"Коэффициент трансформации ТТ группы {group}",
        ref=refs[0],
    )
    base = note.step(
        f"I_втор.{index}", machine.rated_a / ratio, f"Базисный ток группы {group}", unit="А", ref=refs[1]
    )
    with note.section(""):
        blank.take(f"{side}_ratio", ratio, locked=True)
        blank.take(f"{side}_base", machine.rated_a, locked=True)
    return note.step(
        f"I_вх.{index}",
        base / ct.secondary_a,
        f"Номинальный ток стороны {group} после преобразований",
        unit="о.е.",
        ref=CORRECTION_REF,
    )


def _set_core_inputs(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> None:
    note, blank, device = sheet.note, sheet.blank(), sheet.devices[ROLE]
    present = inputs.core_ct_ratio is not None
    enable(blank, "core_ct", present, "ТТНП есть" if present else "ТТНП не задан")
    fits = False
    if present:
        ratio = sheet.read(inputs, "core_ct_ratio")
        earth_input, double_input = (
            sheet.read_choice(inputs, name) for name in ("earth_input_a", "double_input_a")
        )
        rated = note.step(
            "I_ТТНП", machine.rated_a / ratio, "Номинальный ток входа Iттнп н-к", unit="А", ref="(7)"
        )
        span = DOUBLE_INPUT_SPAN * double_input
        fits = rated.value <= span
        note.remark(
            f"Вход измеряет до {format_in_full(span)} А: этого {'достаточно' if fits else 'мало'}.",
            "п. 1.3.5.2",
        )
        device.facts.append(("ТТНП", f"коэффициент трансформации {format_in_full(ratio.value)}"))
        device.channels["I0"] = Channel(exact(ratio.value), exact(earth_input))
        device.channels["I0d"] = Channel(exact(ratio.value), exact(round(rated.value, 3) if fits else 1))
        with note.section(""):
            blank.take("earth_ratio", ratio, locked=True)
            blank.take("double_ratio", ratio, locked=True)
            blank.take("earth_base", earth_input * ratio, locked=True)
            if fits:
                blank.take("double_base", machine.rated_a)
            else:
                remark = (
                    "Номинальный ток самого ТТНП (п. 1.3.5.2 РЭ). 1 А принят условно: сверьте с паспортом."
                )
                blank.take("double_base", ratio, remark)
    else:
        # The idle rows still need some ratio to be shown with.
        device.channels["I0"] = device.channels["I0d"] = device.channels["I"]
    why = "вход Iттнп н-к охватывает номинальный ток" if fits else "ТТНП нет или диапазона входа не хватает"
    for key, name in (("double_core", "РТ_3Io>>>"), ("ct_balance", "КИТ")):
        if enable(blank, key, fits, why, "п. 1.3.5.2") and present and not fits:
            blank.require(
                f"{key}_input",
                f"Диапазона входа Iттнп н-к хватает для органа «{name}»",
                False,
                ref="п. 1.3.5.2",
                advice="Выведите этот орган.",
                row=f"{key}_pickup",
            )
    enable(blank, "double_sum", not fits, why, "п. 1.3.5.2")
    with note.section(""):
        recommend(blank, "ct_balance_slope", 0, "п. 1.5.10.3")


def _set_voltage_inputs(inputs: EkraInputs, sheet: Worksheet) -> None:
    note, blank, device, vt = sheet.note, sheet.blank(), sheet.devices[ROLE], inputs.terminal.wired_vt
    primary = 1000 * sheet.read(vt, "primary_kv")
    ratio = note.step(
        "k_ТН",
        primary / sheet.read(vt, "secondary_v"),
        "Коэффициент трансформации основной обмотки ТН",
        ref="(8)",
    )
    with note.section(""):
        blank.take("star_ratio", ratio, locked=True)
        blank.take("star_base", primary / SQRT3, locked=True)
    present = vt.open_delta_v is not None
    why = "у ТН есть разомкнутый треугольник" if present else "у ТН в реестре нет разомкнутого треугольника"
    enable(blank, "open_delta", present, why)
    enable(blank, "vt_balance", present, why, "п. 1.5.5.3")
    device.channels["U0"] = device.channels["U"]
    if present:
        winding = note.step(
            "U_доп", sheet.read(vt, "open_delta_v") / SQRT3, "Напряжение дополнительной обмотки", unit="В"
        )
        if not any(abs(winding.value / usual - 1) < WINDING_TOLERANCE for usual in USUAL_WINDINGS_V):
            note.warn(
                f"Напряжение дополнительной обмотки ТН получилось {format_quantity(winding.value, 'В')}, "
                "а обычно оно 100/3 или 100 В. Проверьте реестр: для этих обмоток в нём указывают "
                "57,735 и 173,2 В."
            )
        ratio = note.step(
            "k_ТН.доп",
            primary / SQRT3 / winding,
            "Коэффициент трансформации дополнительной обмотки ТН",
            ref="(9)",
            departure="В примерах руководства √3 округлён до 1,73; здесь он точный.",
        )
        device.channels["U0"] = Channel(exact(round(ratio.value, 2)))
        with note.section(""):
            blank.take("delta_ratio", ratio, locked=True)
            blank.take("delta_base", primary / SQRT3, locked=True)
