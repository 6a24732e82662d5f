"""Transformers and autotransformers, with what stands in their neutrals."""

from collections.abc import Iterator
from dataclasses import replace

from apps.faults.builder import nameplate as plate
from apps.faults.builder.transformers import check_pairs
from apps.faults.errors import NetworkError
from apps.grid import models as grid
from apps.grid.models.machines import VectorGroup
from apps.network.from_register import Island, key_of, name_of, tap_node
from apps.network.nameplates.guesses import Guesses

# Both neutrals are brought out in every group; whether one is earthed is the winding's own matter.
VECTOR_GROUPS = {
    "Yd11": "YNd11",
    "Dy11": "Dyn11",
    "Yy0": "YNyn0",
    "Dd0": "Dd0",
    "Yy0d11": "YNyn0d11",
    "Yd11d11": "YNd11d11",
    "Ya0d11": "YNa0d11",
}
SPLIT_GROUPS = {"Yd11": "YNd11d11", "Dy11": "Dyn11yn11", "Dd0": "Dd0d0"}
LOW_VOLTAGE_KV = 1  # below it a star winding's neutral is solidly earthed
UK_GUESSES_PERCENT = (3, 25)


def transformer_plates(island: Island, guesses: Guesses) -> Iterator[plate.Transformer]:
    tapped = {each.pk: tap_node(tap) for tap in island.of(grid.Tap) for each in tap.transformers}
    neutrals: dict[int, dict[str, complex]] = {}
    for earthing in island.of(grid.NeutralEarthing):
        if earthing.transformer_id and earthing.in_service:
            neutrals.setdefault(earthing.transformer_id, {})[earthing.side] = earthing.neutral_ohm
    for item in island.of(grid.Transformer):
        windings = _windings(item, tapped.get(item.pk), neutrals.get(item.pk, {}), guesses)
        group = (SPLIT_GROUPS if item.is_split else VECTOR_GROUPS)[item.vector_group]
        bare = plate.Transformer(
            key_of(item),
            name_of(item),
            item.power_mva,
            windings,
            (),
            group,
            _changer(item),
            item.z0_to_z1 or 1,
            in_service=item.in_service,
        )
        transformer = _with_pairs(item, bare, guesses)
        yield replace(transformer, z0_open_circuit_ohm=_z0_of_stars(item, transformer, guesses))


def _windings(
    item: grid.Transformer, tap: str | None, neutrals: dict[str, complex], guesses: Guesses
) -> tuple[plate.Winding, ...]:
    def winding(side: str, typical_kv: float = 0, is_earthed: bool = False) -> plate.Winding:
        bus, u_kv = getattr(item, f"bus_{side}"), getattr(item, f"u_{side}_kv")
        if u_kv is None:
            guesses.lacks(item, [f"u_{side}_kv"], [item], zero_only=False)
            u_kv = (bus.voltage_kv if bus else typical_kv) * (1.1 if guesses.high else 1)
        is_earthed = is_earthed or (side == "lv" and u_kv < LOW_VOLTAGE_KV)
        return plate.Winding(
            key_of(bus) if bus else None, u_kv, neutrals.get(side, 0j if is_earthed else None)
        )

    is_auto = item.vector_group == VectorGroup.AUTO
    high = winding("hv", is_earthed=item.hv_neutral_earthed or is_auto)
    high, low = replace(high, bus=high.bus or tap), winding("lv", 0.4 if item.u_hv_kv < 50 else 10)
    if item.has_three_windings:
        return high, winding("mv", item.u_hv_kv / 2, is_auto or item.mv_neutral_earthed), low
    if item.is_split:
        second_bus = key_of(item.bus_lv2) if item.bus_lv2 else None
        return high, low, replace(low, bus=second_bus, u_kv=item.u_lv2_kv or low.u_kv)
    return high, low


def _changer(item: grid.Transformer) -> plate.TapChanger | None:
    if not item.tap_range_percent:
        return None
    steps, winding = item.tap_steps, 0 if item.tap_side == "hv" else 1
    return plate.TapChanger(
        item.tap_range_percent / steps, steps, steps, 0, winding, item.tap_side == "neutral"
    )


def _with_pairs(item: grid.Transformer, bare: plate.Transformer, guesses: Guesses) -> plate.Transformer:
    names = ["uk_percent", *(["uk_hv_mv_percent", "uk_mv_lv_percent"] if item.has_three_windings else [])]
    why = ""
    if item.uk_percent:
        transformer = replace(bare, pairs=_pairs(item))
        try:
            check_pairs(transformer)
        except NetworkError as error:
            why = str(error).removeprefix(f"«{bare.name}»: ").rstrip(".")
        else:
            return transformer
    guesses.lacks(item, names, [item], zero_only=False, why=why)
    pair = plate.WindingPair(guesses.pick(item, *UK_GUESSES_PERCENT))
    return replace(bare, pairs=(pair,) * (1 if len(bare.windings) == 2 else 3))


def _pairs(item: grid.Transformer) -> tuple[plate.WindingPair, ...]:
    def pair(infix: str) -> plate.WindingPair:
        uk = (getattr(item, f"uk_{infix}{tap}percent") for tap in ("lowest_tap_", "highest_tap_"))
        losses_kw = getattr(item, f"load_losses_{infix}kw")
        losses_kw = item.load_losses_kw if losses_kw is None else losses_kw
        return plate.WindingPair(getattr(item, f"uk_{infix}percent"), losses_kw or 0, *uk)

    to_low = pair("")
    if item.has_three_windings:
        return pair("hv_mv_"), to_low, pair("mv_lv_")
    if not item.is_split:
        return (to_low,)
    # The test is made with both halves in parallel. Each half's ray is Kр·uk / 2, whatever the tap;
    # the HV winding takes half of the losses.
    between = item.split_factor * to_low.uk_percent
    extremes = (
        uk and uk + between / 4 for uk in (to_low.uk_lowest_tap_percent, to_low.uk_highest_tap_percent)
    )
    to_half = plate.WindingPair(to_low.uk_percent + between / 4, 1.5 * to_low.pk_kw, *extremes)
    return to_half, to_half, plate.WindingPair(between, 2 * to_low.pk_kw)


def _z0_of_stars(item: grid.Transformer, built: plate.Transformer, guesses: Guesses) -> complex | None:
    """Y/Yн has no delta: its zero sequence closes through the tank, and only a measurement tells how."""
    earthed = [winding for winding in built.windings if winding.neutral_ohm is not None]
    if item.vector_group != VectorGroup.YY0 or not earthed:
        return None
    low_kv = built.windings[1].u_kv
    z1_ohm = built.pairs[0].uk_percent / 100 * low_kv**2 / item.power_mva
    x0_ohm = guesses.value(item, "x0_ohm", z1_ohm, 30 * z1_ohm, zero_only=True)
    r0_ohm = guesses.value(item, "r0_ohm", 0, x0_ohm, zero_only=True)
    # A guessed uk must not exceed what was measured.
    return complex(r0_ohm, max(x0_ohm, 0.6 * z1_ohm)) * (earthed[0].u_kv / low_kv) ** 2
