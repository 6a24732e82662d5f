from pathlib import Path
from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import load_menu
from apps.calc.numbers import exact
from apps.cards.cts.faults import AT_CT
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.protection.common.switches import is_on
from apps.protection.line_backup import (
    acceleration,
    blocking,
    bypass,
    direction,
    failure,
    first_zone,
    logic,
    plots,
    proposal,
    quantities,
    reclosing,
    wiring,
)
from apps.protection.line_backup.cutoff import set_cutoff
from apps.protection.line_backup.distance import Distance
from apps.protection.line_backup.earth import EarthFault
from apps.protection.line_backup.foreseeing import Sketch, foresight_from
from apps.protection.line_backup.models import BreakerControlInputs, LineBackupInputs, end_key
from apps.protection.line_backup.neighbours import Surroundings
from apps.protection.line_backup.rows import OFFER
from apps.protection.line_backup.stages import DISTANCE, EARTH
from apps.protection.line_backup.swings import swing_current

MENUS = Path(__file__).parent / "menus"
BACKUP_MENU, CONTROL_MENU = (load_menu(MENUS / f"she2607-{number}.yaml") for number in ("021", "019"))
SOURCE = "ВКР П-282.13.04.02.2020.244 ПЗ"


def calculate_backup(inputs: LineBackupInputs, sheet: Worksheet) -> None:
    note = sheet.note
    sheet.devices[quantities.ROLE].facts.append(("Направление защит", f"к шинам «{inputs.far_bus}»"))
    wiring.describe_wiring(inputs, sheet)
    with note.section("Смежные линии и трансформаторы"):
        around = Surroundings(inputs, sheet)
    if sheet.data.foreseen:
        sheet.sketch = _sketch(inputs, Distance(inputs, sheet, around), EarthFault(inputs, sheet, around))
        return
    with note.section("Токовая отсечка"):
        swing = swing_current(inputs, sheet)
        set_cutoff(sheet, around, swing)
    distance = Distance(inputs, sheet, around)
    first_zone.check_first_zone(inputs, sheet, distance)
    earth = EarthFault(inputs, sheet, around)
    with note.section("УРОВ"):
        failure.set_breaker_failure(inputs, sheet)
        logic.set_failure_logic(sheet)
    with note.section("Блокировка при неисправности цепей напряжения"):
        blocking.set_vt_failure(inputs, sheet, distance, earth)
    with note.section("Блокировка при качаниях"):
        blocking.set_swing_blocking(sheet, distance, earth, swing)
    with note.section("ТНЗНП: направленность"):
        direction.set_direction(inputs, sheet, earth)
    acceleration.set_acceleration(inputs, sheet, distance, earth, is_two_sided=bool(swing))
    bypass.describe(inputs, sheet)
    own_delays_s = logic.set_switches(sheet)
    if not any(is_on(sheet.blank(), key) for key in ("cutoff", "zone_1")):
        note.warn("Междуфазные КЗ этот терминал отключает только с выдержкой: линии нужна основная защита.")
    if distance.zones:
        note.plot(plots.impedance_plane(distance, near=True))
        note.plot(plots.impedance_plane(distance, near=False))
        note.plot(plots.time_distance(distance))
    _publish(inputs, sheet, distance, earth, own_delays_s)


def _graded_with(distance: Distance, earth: EarthFault) -> dict[str, Any]:
    return {DISTANCE.key: DISTANCE.offers(distance.zones), EARTH.key: EARTH.offers(earth.stages)}


def _sketch(inputs: LineBackupInputs, distance: Distance, earth: EarthFault) -> str:
    rings = {DISTANCE.key: distance.ring, EARTH.key: earth.ring}
    outlines = {key: ring.outline() for key, ring in rings.items() if ring}
    return Sketch(inputs.line_id, _graded_with(distance, earth), outlines).to_text()


def _publish(
    inputs: LineBackupInputs,
    sheet: Worksheet,
    distance: Distance,
    earth: EarthFault,
    own_delays_s: list[float],
) -> None:
    """The stages in use, for the protections behind this one and for reclosing at both ends."""
    reach = exact(sheet.coefficient(quantities.ZONE_2_SENSITIVITY).value * distance.farthest.value)
    current = exact(earth.least.value / earth.cover_required.value)
    covering = [
        min((zone.time.value for zone in distance.zones if exact(zone.pickup.value) >= reach), default=None),
        min(
            (stage.time.value for stage in earth.stages if exact(stage.pickup.value) <= current), default=None
        ),
    ]
    times = [time for time in covering if time is not None]
    delays_s = [stage.time.value for stage in (*distance.zones, *earth.stages)] + own_delays_s
    sheet.note.offers[OFFER] = {
        "end": end_key(inputs.line, inputs.own_bus),
        **_graded_with(distance, earth),
        "covering_s": max(times) if times == covering else None,
        "slowest_s": max(delays_s, default=None),
    }


def calculate_control(inputs: BreakerControlInputs, sheet: Worksheet) -> None:
    with sheet.note.section("АПВ"):
        reclosing.set_reclosing(inputs, sheet)
    with sheet.note.section("УРОВ"):
        failure.set_breaker_failure(inputs, sheet)
    bypass.describe(inputs, sheet)


register(
    Method(
        key=quantities.BACKUP_METHOD,
        title="Резервные защиты линии 110–220 кВ",
        short_title="Резервные защиты",
        version=8,
        source=SOURCE,
        inputs=LineBackupInputs,
        roles=(Role(quantities.ROLE, "Резервные защиты", "terminal", (BACKUP_MENU,)),),
        calculate=calculate_backup,
        propose=proposal.backup,
        coefficients=declared(quantities, Coefficient)
        + declared(first_zone, Coefficient)
        + declared(blocking, Coefficient)
        + declared(acceleration, Coefficient)
        + declared(failure, Coefficient),
        faults=(*declared(quantities, FaultQuantity), *declared(failure, FaultQuantity), AT_CT),
        offers=(OFFER,),
        settles_rings=True,
        placeholder={OFFER: {"zones": [["I", 0.001, 0]], "earth": [["I", 1e6, 0]]}},
        foresight_from=foresight_from,
    )
)
register(
    Method(
        key="breaker-control",
        title="АПВ и УРОВ выключателя линии 110–220 кВ",
        short_title="АУВ",
        version=5,
        source=SOURCE,
        inputs=BreakerControlInputs,
        roles=(Role(quantities.ROLE, "Автоматика выключателя", "terminal", (CONTROL_MENU,)),),
        calculate=calculate_control,
        propose=proposal.control,
        coefficients=declared(reclosing, Coefficient) + declared(failure, Coefficient),
        faults=declared(reclosing, FaultQuantity) + declared(failure, FaultQuantity),
    )
)
