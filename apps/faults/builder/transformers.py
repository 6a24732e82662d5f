"""Transformers and autotransformers as a star: one branch from each winding's bus to an inner node."""

import math

from apps.faults.builder.nameplate import Transformer, WindingPair
from apps.faults.builder.parts import Parts, require
from apps.faults.builder.vector_group import AUTO, DELTA, STAR, ZIGZAG, Connection, parse_vector_group
from apps.faults.errors import NetworkError
from apps.faults.network import EARTH, Branch, BranchKind, Node, TapSetting, ZeroPath

# The middle winding's ray is often exactly zero. It is kept at this share of the least uk.
LEAST_RAY = 1e-4
MOST_TAP_STEPS = 50


def add_transformer(parts: Parts, transformer: Transformer) -> None:
    try:
        connections = parse_vector_group(transformer.vector_group)
    except NetworkError as error:
        raise NetworkError(str(error), f"«{transformer.name}»") from None
    _check(parts, transformer, connections)
    changer, star = transformer.tap_changer, f"{transformer.key}/0"
    parts.nodes.append(Node(star, f"{transformer.name}, средняя точка", transformer.windings[0].u_kv))
    positions = range(-changer.steps_down, changer.steps_up + 1) if changer else range(1)
    settings = {position: _rays(transformer, connections, position) for position in positions}
    for order, (winding, connection) in enumerate(zip(transformer.windings, connections, strict=True)):
        key, ray = f"{transformer.key}/{order + 1}", settings[changer.position if changer else 0][order]
        if winding.bus is None:
            parts.nodes.append(Node(key, f"{transformer.name}, выводы обмотки {order + 1}", winding.u_kv))
        parts.branches.append(
            Branch(
                key,
                BranchKind.TRANSFORMER,
                key if winding.bus is None else winding.bus,
                star,
                transformer.key,
                z1_ohm=ray.z1_ohm,
                z0_ohm=ray.z0_ohm,
                ratio=ray.ratio,
                clock=-connection.clock % 12,
                zero_path={DELTA: ZeroPath.TO_TO_EARTH, ZIGZAG: ZeroPath.FROM_TO_EARTH}.get(
                    connection.shape, ZeroPath.THROUGH
                ),
                taps=tuple(rays[order] for rays in settings.values()) if changer else (),
                closed=transformer.in_service,
            )
        )
    _add_magnetising_path(parts, transformer, connections, star)


def _earthed(transformer: Transformer, connections: tuple[Connection, ...], shape: str) -> list[int]:
    return [
        order
        for order, (winding, connection) in enumerate(zip(transformer.windings, connections, strict=True))
        if connection.shape == shape and connection.has_neutral and winding.neutral_ohm is not None
    ]


def _check(parts: Parts, transformer: Transformer, connections: tuple[Connection, ...]) -> None:
    name, windings, changer = transformer.name, transformer.windings, transformer.tap_changer
    require(len(windings) == len(connections), name, "число обмоток не соответствует схеме соединения")
    require(
        len(transformer.pairs) == math.comb(len(windings), 2), name, "uk нужно задать для каждой пары обмоток"
    )
    require(transformer.s_mva > 0, name, "мощность должна быть больше нуля")
    require(transformer.z0_to_z1 > 0, name, "отношение Z0/Z1 должно быть больше нуля")
    for winding in windings:
        require(winding.u_kv > 0, name, "напряжение обмотки должно быть больше нуля")
        if winding.bus is not None:
            parts.bus(name, winding.bus, winding.u_kv)
    if changer:
        require(0 <= changer.winding < len(windings), name, "РПН указан на несуществующей обмотке")
        steps_fit = all(0 <= steps <= MOST_TAP_STEPS for steps in (changer.steps_down, changer.steps_up))
        range_fits = 0 < changer.step_percent * max(changer.steps_down, changer.steps_up, 1) < 50
        require(steps_fit and range_fits, name, "недопустимый диапазон регулирования РПН")
        require(
            -changer.steps_down <= changer.position <= changer.steps_up, name, "положение РПН вне диапазона"
        )
    stars, shapes = _earthed(transformer, connections, STAR), [connection.shape for connection in connections]
    if AUTO in shapes:
        require(0 in stars, name, "нейтраль автотрансформатора должна быть заземлена")
    zigzags = _earthed(transformer, connections, ZIGZAG)
    if zigzags or (len(stars) == 1 and not {DELTA, AUTO}.intersection(shapes)):
        require(
            transformer.z0_open_circuit_ohm,
            name,
            "при этой схеме соединения нужно задать сопротивление нулевой последовательности",
        )


def check_pairs(transformer: Transformer) -> None:
    """Raises if the short-circuit tests contradict each other at some tap."""
    changer = transformer.tap_changer
    for position in range(-changer.steps_down, changer.steps_up + 1) if changer else range(1):
        _rays_pu(transformer, position)


def _pair_pu(transformer: Transformer, pair: WindingPair, position: int) -> complex:
    uk_percent, changer = pair.uk_percent, transformer.tap_changer
    extreme = pair.uk_highest_tap_percent if position > 0 else pair.uk_lowest_tap_percent
    if changer and position and extreme is not None:
        uk_percent += (
            (extreme - uk_percent) * position / (changer.steps_up if position > 0 else -changer.steps_down)
        )
    z_pu, r_pu = uk_percent / 100, pair.pk_kw / 1000 / transformer.s_mva
    require(z_pu > 0, transformer.name, "uk должно быть больше нуля")
    require(0 <= r_pu < z_pu, transformer.name, "потери КЗ не соответствуют uk и мощности")
    return complex(r_pu, math.sqrt(z_pu**2 - r_pu**2))


def _rays_pu(transformer: Transformer, position: int) -> list[complex]:
    pairs = [_pair_pu(transformer, pair, position) for pair in transformer.pairs]
    if len(pairs) == 1:
        return [pairs[0] / 2] * 2
    rays = [sum(pairs) / 2 - opposite for opposite in reversed(pairs)]
    # A real transformer stores positive energy whatever the currents, so no loading cancels its reactance.
    first, second, third = (ray.imag for ray in rays)
    possible = first * second + first * third + second * third > 0
    require(possible, transformer.name, "напряжения КЗ трёх пар обмоток противоречат друг другу")
    least = LEAST_RAY * min(map(abs, pairs))
    return [ray if abs(ray) >= least else 1j * least for ray in rays]


def _rays(transformer: Transformer, connections: tuple[Connection, ...], position: int) -> list[TapSetting]:
    """Each winding's branch at a tap position, with impedances on that winding's side."""
    windings, changer = transformer.windings, transformer.tap_changer
    u_kv = [winding.u_kv for winding in windings]
    if changer:
        added_kv = u_kv[changer.winding] * position * changer.step_percent / 100
        for order in (0, 1) if changer.in_neutral else (changer.winding,):
            u_kv[order] += added_kv
    stars, zigzags = _earthed(transformer, connections, STAR), _earthed(transformer, connections, ZIGZAG)
    is_auto = connections[1].shape == AUTO
    # The common neutral carries the difference of two currents, so its impedance enters all three rays.
    turns = u_kv[0] / u_kv[1]
    common = [
        3 * (windings[0].neutral_ohm or 0) * k * is_auto for k in (1 - turns, turns * (turns - 1), turns)
    ]
    rays = []
    for order, z_pu in enumerate(_rays_pu(transformer, position)):
        z1_ohm = z_pu * u_kv[order] ** 2 / transformer.s_mva
        leakage_ohm = z1_ohm * transformer.z0_to_z1 + common[order] * (u_kv[order] / u_kv[0]) ** 2
        neutral_ohm = 3 * (windings[order].neutral_ohm or 0)
        z0_ohm: complex | None = None
        if (is_auto and order < 2) or connections[order].shape == DELTA:
            z0_ohm = leakage_ohm
        elif order in stars:
            z0_ohm = leakage_ohm + neutral_ohm
        elif order in zigzags:
            z0_ohm = (transformer.z0_open_circuit_ohm or 0) + neutral_ohm
        rays.append(TapSetting(position, u_kv[order] / windings[0].u_kv, z1_ohm, z0_ohm))
    return rays


def _add_magnetising_path(
    parts: Parts, transformer: Transformer, connections: tuple[Connection, ...], star: str
) -> None:
    measured_ohm, stars = transformer.z0_open_circuit_ohm, _earthed(transformer, connections, STAR)
    if not measured_ohm or not stars or _earthed(transformer, connections, ZIGZAG):
        return
    require(
        all(connection.shape != DELTA for connection in connections),
        transformer.name,
        "при обмотке, соединённой в треугольник, Z0 задаётся отношением Z0/Z1",
    )
    # The measured value includes the winding's own ray; the rest lies between the inner node and earth.
    measured_pu = measured_ohm * transformer.s_mva / transformer.windings[stars[0]].u_kv ** 2
    rest_pu = measured_pu - _rays_pu(transformer, 0)[stars[0]] * transformer.z0_to_z1
    require(rest_pu.imag > 0, transformer.name, "сопротивление нулевой последовательности слишком мало")
    z0_ohm = rest_pu * transformer.windings[0].u_kv ** 2 / transformer.s_mva
    parts.branches.append(
        Branch(
            star,
            BranchKind.TRANSFORMER,
            star,
            EARTH,
            transformer.key,
            z0_ohm=z0_ohm,
            closed=transformer.in_service,
        )
    )
