"""Acceleration of a distance zone and of an earth stage: on closing, and by the operator's switch.

The source gives no rule for either. Every one here is practice.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from apps.calc.declarations import Coefficient
from apps.calc.formula import SQRT3, Expr, total
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.grid.models import Transformer
from apps.grid.models.machines import VectorGroup
from apps.protection.common.probes import fed_transformers, zones_fed_through
from apps.protection.common.switches import OFF_WORDS, is_on
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.distance import Distance
from apps.protection.line_backup.earth import EarthFault
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.neighbours import Surroundings
from apps.protection.line_backup.stages import Stage

OFF, ABSENT = "не предусмотрена", "не предусмотрен"
LIVE_LINE = (
    "Ускорение при включении вводится без контроля напряжения на линии, а она питается с двух сторон. "
    "Если есть ШОН или реле напряжения на линии, включите контроль: иначе ускоренная ступень может "
    "отключить линию при замыкании её в транзит."
)


def _seconds(key: str, symbol: str, title: str, default: float, usual: tuple[float, float]) -> Coefficient:
    return Coefficient(key, symbol, title, default, PRACTICE, (0, 5), usual, "с")


POLE_TIME = _seconds("pole_time_s", "t_разн", "Отстройка от разновременности включения фаз", 0.1, (0.05, 0.2))
INRUSH_TIME = _seconds("inrush_time_s", "t_бтн", "Отстройка от броска тока намагничивания", 0.5, (0.3, 1))
WINDOW = _seconds("closing_window_s", "t_ввод.рек", "Рекомендуемое время ввода ускорения", 1, (0.7, 2))
MANUAL_TIME = _seconds("manual_time_s", "t_ОУ.рек", "Выдержка при оперативном ускорении", 0.3, (0.1, 0.5))


@dataclass(frozen=True)
class Candidate:
    stage: Stage
    sensitivity: Expr  # at the line's end
    sees_inrush: bool


@dataclass(frozen=True)
class Accelerated:
    """The distance or the earth-fault protection. `candidates` are its stages in use, by their options."""

    key: str
    title: str
    candidates: Mapping[str, Candidate]
    required: Expr

    def covers(self, option: str) -> bool:
        return exact(self.candidates[option].sensitivity.value) >= exact(self.required.value)


def set_acceleration(
    inputs: LineBackupInputs, sheet: Worksheet, distance: Distance, earth: EarthFault, is_two_sided: bool
) -> None:
    blank, keys = sheet.blank(), ("zone_closing", "earth_closing", "zone_manual", "earth_manual")
    fixed = filter(None, map(blank.fixed, (*keys, "cutoff_closing")))  # a re-check fixes every row
    if not inputs.acceleration and all(str(each).lower().startswith(OFF_WORDS) for each in fixed):
        return
    with sheet.note.section("Ускорение защит"):
        is_wanted = sheet.read_choice(inputs, "acceleration")
        fed = _energised(sheet, distance.around)
        both = (
            _zones(sheet, distance, [rated for rated, _ in fed]),
            _earth_stages(sheet, earth, [rated for rated, is_earthed in fed if is_earthed]),
        )
        delays = [_on_closing(sheet, each, is_wanted) for each in both]
        blank.switch("cutoff_closing")
        if any(blank.lead.rows[key].secondary != OFF for key in keys[:2]) or is_on(blank, "cutoff_closing"):
            _set_start(sheet, [each for each in delays if each], is_two_sided)
        for each in both:
            _by_hand(sheet, each)


def _energised(sheet: Worksheet, around: Surroundings) -> list[tuple[Expr | None, bool]]:
    """Each transformer's rated current, and whether it is earthed: also down lines with no other supply."""
    found = [(each.rated, each.is_earthed) for each in around.transformers]
    if not (around.ahead and (network := sheet.network)):
        return found
    near = {each.connection.element for each in around.ahead.transformers}
    zones = zones_fed_through(network, around.ahead.zone)[1:]
    ends = {
        e.element: e.end for zone in zones for e in fed_transformers(network, zone) if e.element not in near
    }
    for number, post in enumerate(sheet.around.posts(network, list(ends.values())), 1):
        if isinstance(item := post.item, Transformer):
            power, voltage = (sheet.read(item, name, f"д{number}") for name in ("power_mva", "u_hv_kv"))
            is_auto = item.vector_group == VectorGroup.AUTO
            found.append((power * 1000 / (SQRT3 * voltage), is_auto or item.hv_neutral_earthed))
        else:
            found.append((None, True))
    return found


def _inrush(sheet: Worksheet, rated: list[Expr | None], symbol: str, of_what: str) -> Expr | None:
    """None if a transformer's power is unknown."""
    if not all(rated):
        return None
    current = sheet.coefficient(q.INRUSH) * total([each for each in rated if each])
    return sheet.note.step(symbol, current, f"Бросок тока {of_what}", unit="А", ref=PRACTICE)


def _zones(sheet: Worksheet, distance: Distance, rated: list[Expr | None]) -> Accelerated:
    clear_ohm = 0.0
    if rated and (inrush := _inrush(sheet, rated, "I_бтн", "трансформаторов, включаемых с линией")):
        limit = distance.least_voltage / (SQRT3 * inrush * distance.load_margin)
        title = "Наибольшая уставка по оси X, отстроенная от броска"
        clear_ohm = distance.ohms("X_бтн", limit, title, PRACTICE).value
    candidates = {
        f"{zone.numeral} ступень": Candidate(
            zone, zone.pickup / distance.farthest, bool(rated) and zone.x.value > clear_ohm
        )
        for zone in distance.zones
    }
    return Accelerated("zone", "ДЗ", candidates, sheet.coefficient(q.ZONE_2_SENSITIVITY))


def _earth_stages(sheet: Worksheet, earth: EarthFault, rated: list[Expr | None]) -> Accelerated:
    """Only an earthed transformer draws 3I0 as it is energised, and only stage II lacks harmonic blocking."""
    inrush = _inrush(sheet, rated, "I_бтн.0", "заземлённых трансформаторов") if rated else None
    candidates = {
        f"{stage.numeral} ступень": Candidate(
            stage,
            earth.least / stage.pickup,
            bool(rated) and stage.numeral == "II" and not (inrush and stage.pickup.value >= inrush.value),
        )
        for stage in earth.stages
    }
    return Accelerated("earth", "ТНЗНП", candidates, earth.cover_required)


def _best(sheet: Worksheet, protection: Accelerated, key: str) -> str:
    """Of the stages that the terminal can accelerate: the shortest that covers, or else the longest."""
    options = [each for each in sheet.blank().lead.menu.rows[key].options if each in protection.candidates]
    covering = [each for each in options if protection.covers(each)]
    if key == "earth_closing":
        covering.sort(key=lambda each: protection.candidates[each].sees_inrush)
    return next(iter(covering or options[::-1]), "")


def _check(sheet: Worksheet, protection: Accelerated, key: str, option: str, how: str) -> Candidate | None:
    """None for a stage that is off, and for the configurable one, of which nothing is known."""
    blank, name = sheet.blank(), f"ступени {protection.title}, ускоряемой {how}"
    if candidate := protection.candidates.get(option):
        blank.check(
            f"{key}_sensitivity",
            f"Чувствительность {name}, при КЗ в конце линии",
            candidate.sensitivity,
            "≥",
            protection.required,
            symbol="k_ч",
            ref=PRACTICE,
            advice="Ступень не охватывает всю линию: ускоряйте более чувствительную или обоснуйте это.",
        )
    elif option != "настраиваемая ступень":
        advice = f"{option} выведена: выберите другую."
        blank.require(f"{key}_in_use", f"Наличие {name}", False, ref=PRACTICE, advice=advice)
    return candidate


def _waits(sheet: Worksheet, candidate: Candidate) -> list[Condition]:
    reasons = {POLE_TIME: "разновременность включения фаз"}
    if candidate.sees_inrush:
        reasons[INRUSH_TIME] = "ступень не отстроена от броска тока намагничивания"
    return [Condition(title, sheet.coefficient(time), PRACTICE) for time, title in reasons.items()]


def _gains_nothing(sheet: Worksheet, candidate: Candidate) -> bool:
    return candidate.sees_inrush and candidate.stage.time.value <= sheet.coefficient(INRUSH_TIME).value


def _on_closing(sheet: Worksheet, protection: Accelerated, is_wanted: bool) -> Expr | None:
    """Returns the accepted delay of a stage that the method has set."""
    blank, key = sheet.blank(), f"{protection.key}_closing"
    best, why = _best(sheet, protection, key) if is_wanted else "", "ускоряется ступень, охватывающая линию"
    if is_wanted and not best:
        best, why = OFF, "II и III ступени выведены"
    elif best and _gains_nothing(sheet, protection.candidates[best]):
        best, why = OFF, "с отстройкой от броска тока намагничивания ступень не стала бы быстрее"
    if (option := blank.switch(key, best, why, ref=PRACTICE)) == OFF:
        if best == OFF:
            sheet.note.verdict(f"Ускорение {protection.title} при включении выведено: {why}.", PRACTICE)
        return None
    if not (candidate := _check(sheet, protection, key, option, "при включении")):
        return None
    return blank.choose(f"{key}_delay", at_least=_waits(sheet, candidate))


def _set_start(sheet: Worksheet, delays: list[Expr], is_two_sided: bool) -> None:
    blank, step = sheet.blank(), sheet.coefficient(q.STEP)
    blank.choose(
        "closing_window",
        at_least=[Condition("ускоренная ступень успевает сработать", t + step, PRACTICE) for t in delays],
        prefer=Condition("рекомендуемое время", sheet.coefficient(WINDOW), PRACTICE),
    )
    blank.switch("closing_source", "от РПО", "действует при любом включении выключателя", ref=PRACTICE)
    why = "число циклов считает автоматика выключателя"
    blank.switch("no_reclosing_after_closing", ABSENT, why, ref=PRACTICE)
    why = "есть ли на линии отбор напряжения, расчёту не известно"
    if blank.switch("closing_voltage_control", ABSENT, why, ref=PRACTICE) == ABSENT and is_two_sided:
        sheet.note.warn(LIVE_LINE)
    if blank.lead.rows["vt_place"].secondary == "на линии":
        why = "при включении на близкое КЗ у ТН на линии нет напряжения"
        blank.switch("undirected_on_closing", "предусмотрен", why, ref=PRACTICE)
        blank.require(
            "cutoff_closing_needed",
            "Включение на близкое трёхфазное КЗ отключает токовый орган",
            is_on(blank, "cutoff") or is_on(blank, "cutoff_closing"),
            ref=PRACTICE,
            advice="ТН стоит на линии, и у ДЗ нет напряжения памяти. Введите ускорение ТО при включении.",
        )


def _by_hand(sheet: Worksheet, protection: Accelerated) -> None:
    """It stands in for a main protection that is out, so only the engineer turns it on."""
    blank, key = sheet.blank(), f"{protection.key}_manual"
    if blank.switch(key) != "Работа":
        return
    best = _best(sheet, protection, f"{key}_stage")
    option = blank.switch(f"{key}_stage", best, "ускоряется ступень, охватывающая линию", ref=PRACTICE)
    if option and (candidate := _check(sheet, protection, key, option, "оперативно")):
        fast = Condition(
            "отстройка от основных защит смежных элементов", sheet.coefficient(MANUAL_TIME), PRACTICE
        )
        blank.choose(f"{key}_delay", at_least=[fast, *_waits(sheet, candidate)])
    if "no_reclosing_after_manual" not in blank.lead.rows:
        why = "после неселективного отключения АПВ вернёт линию в работу"
        blank.switch("no_reclosing_after_manual", ABSENT, why, ref=PRACTICE)
    sheet.note.warn(
        f"Введено оперативное ускорение {protection.title}: ступень не ждёт смежных резервных защит."
    )
