"""One connected part of the register with its loads, ready to be solved in any scheme."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from apps.calc.errors import CalculationError
from apps.faults.errors import MissingData
from apps.faults.gaps import MOST_NAMED
from apps.faults.regime import Level, Regime, describe
from apps.grid import models as grid
from apps.network.from_register import Island, far_node, key_of, tap_node
from apps.network.loading import model_around, register_islands
from apps.network.models import Source
from apps.studies.load_flow.solver import Demand, Flow, NoSolution, is_on, solve
from apps.studies.models import Dispatch, Load, LoadFlow, TapPosition
from apps.studies.models.load_flow import lagging

IDLE_MW = 0.005
NO_LOAD_MVA = 1e-5
LEVEL_TITLES = {Level.MAX: "максимум нагрузок", Level.MIN: "минимум нагрузок"}


@dataclass(frozen=True)
class Consumer:
    name: str
    node: str
    powers_mva: dict[Level, complex]
    element: str = ""  # of a motor, which a scheme can switch
    load: Load | None = None
    is_tap: bool = False  # it stands for all that the tap's transformers feed
    is_stated: bool = True  # or else guessed from its line's working current


def island_of(bus: grid.Bus) -> Island:
    return next((island for island in register_islands() if bus in island.items), Island())


def items_of(study: LoadFlow) -> list[Any]:
    island = island_of(study.bus)
    return [
        *island.items,
        *Load.objects.filter(bus__in=island.of(grid.Bus)).select_related("substation", "bus"),
        *Dispatch.objects.filter(generator__in=island.of(grid.Generator)),
        *TapPosition.objects.filter(transformer__in=island.of(grid.Transformer)),
        *grid.Regime.objects.all(),
        *grid.Switching.objects.all(),
    ]


class Case:
    def __init__(self, study: LoadFlow) -> None:
        self.study, self.data = study, Island(items_of(study))
        if not self.data.of(grid.PowerSystem):
            raise CalculationError(
                f"В сети, связанной с шинами «{study.bus}», нет эквивалента системы. "
                "Добавьте его: он задаёт напряжение и покрывает небаланс мощности."
            )
        self.model = model_around(Source.REGISTER, study.bus)
        self.network = self.model.network
        self.scheme, self.named_schemes = cache(self._scheme), cache(self._named_schemes)
        self.assumptions: list[str] = []
        self.consumers = [*self._loads(), *self._tap_loads(), *self._end_loads()]
        self.outputs = {key_of(each): self._output(each) for each in self.known(grid.Generator)}
        self.transformers = [
            each
            for each in self.known(grid.Transformer)
            if each.bus_lv_id or each.bus_lv2_id or each.bus_mv_id
        ]
        if open_ended := [
            f"«{each}»" for each in self.known(grid.Transformer) if each not in self.transformers
        ]:
            self.assumptions.append(
                f"Загрузка не рассчитана, так как не заданы шины НН: {', '.join(open_ended)}."
            )
        if not self.consumers:
            self.assumptions.append(
                "В этой сети нет нагрузок. Добавьте их в реестр: «Оборудование», «Нагрузки»."
            )

    def known(self, model: type) -> list[Any]:
        return [item for item in self.data.of(model) if self.model.knows(item)]

    def _loads(self) -> Iterator[Consumer]:
        for load in self.data.of(Load):
            powers = {level: load.power_mva(level) for level in Level}
            yield Consumer(load.label, key_of(load.bus), powers, load=load)
        for motor in self.data.of(grid.Motor):
            powers = {level: motor.power_mva(level) for level in Level}
            yield Consumer(motor.label, key_of(motor.bus), powers, key_of(motor))

    def connected(self, scheme: Regime) -> list[Consumer]:
        return [c for c in self.consumers if not c.element or is_on(self.network.branch(c.element), scheme)]

    def _tap_loads(self) -> Iterator[Consumer]:
        """A tap with no buses of its own in the register is known only by its greatest current."""
        loaded = {load.bus_id for load in (*self.data.of(Load), *self.data.of(grid.Motor))}
        for tap in self.data.of(grid.Tap):
            buses = {tap.bus_id} | {
                pk for t in tap.transformers for pk in (t.bus_hv_id, t.bus_mv_id, t.bus_lv_id, t.bus_lv2_id)
            }
            if tap.is_fed or buses & loaded:
                continue
            if tap.max_load_a is None:
                self.assumptions.append(f"Нагрузка ответвления «{tap}» не задана и не учтена.")
            elif tap.max_load_a:
                power = self._power_of(tap.line, tap.max_load_a)
                self.assumptions.append(
                    f"Нагрузка ответвления «{tap}» в обоих режимах принята по его максимальному току "
                    "и приложена к шинам ВН."
                )
                yield Consumer(f"Ответвление {tap}", tap_node(tap), dict.fromkeys(Level, power), is_tap=True)

    def _end_loads(self) -> Iterator[Consumer]:
        for line in (each for each in self.data.of(grid.Line) if not each.bus_to_id):
            current_a, basis = line.end_load_a, "по её току"
            if current_a is None and line.max_load_a:
                tapped_a = sum(t.max_load_a or 0 for t in self.data.of(grid.Tap) if t.line_id == line.pk)
                current_a = max(line.max_load_a - tapped_a, 0)
                basis = "по рабочему току линии за вычетом нагрузки ответвлений"
            if current_a is None:
                self.assumptions.append(f"Нагрузка в конце линии «{line}» не задана и не учтена.")
            elif current_a:
                self.assumptions.append(f"Нагрузка в конце линии «{line}» в обоих режимах принята {basis}.")
                powers = dict.fromkeys(Level, self._power_of(line, current_a))
                yield Consumer(f"Конец линии {line}", far_node(line), powers, is_stated=bool(line.end_load_a))

    def _power_of(self, line: grid.Line, current_a: float) -> complex:
        return lagging(math.sqrt(3) * line.voltage_kv * current_a / 1000, self.study.tap_cos_phi)

    def _output(self, generator: grid.Generator) -> dict[Level, complex]:
        for dispatch in self.data.of(Dispatch):
            if dispatch.generator_id == generator.pk:
                return {level: dispatch.power_mva(level) for level in Level}
        self.assumptions.append(f"Выработка генератора «{generator}» не задана и принята номинальной.")
        return dict.fromkeys(Level, lagging(generator.power_mw / generator.cos_phi, generator.cos_phi))

    def _scheme(self, level: Level, named: grid.Regime | None = None) -> Regime:
        named = named or getattr(self.study, f"scheme_{level}")
        positions = (
            (key_of(tap.transformer), getattr(tap, f"step_{level}")) for tap in self.data.of(TapPosition)
        )
        taps = tuple((key, step) for key, step in positions if step)
        return replace(self.model.regime(named) if named else Regime(level=level), taps=taps)

    def other_schemes(self, level: Level, near: Collection[str] | None = None) -> Iterator[Regime]:
        """Each single outage and each transfer, at the nodes `near` or everywhere, and the named regimes."""
        base = self.scheme(level)
        in_service = (b for b in self.network.branches if is_on(b, base))
        for element in dict.fromkeys(b.element for b in in_service if _touches(b.nodes, near)):
            if element in self._switched:
                yield replace(base, out=(*base.out, element))
        yield from self.transfers(base, near)
        yield from self.named_schemes(level)

    @cached_property
    def _switched(self) -> set[str]:
        kinds = (grid.Line, grid.Generator, grid.SeriesReactor, grid.ShuntReactor, grid.CapacitorBank)
        return {key_of(each) for listed in (self.transformers, *map(self.known, kinds)) for each in listed}

    def transfers(self, base: Regime, near: Collection[str] | None = None) -> Iterator[Regime]:
        """The schemes after each transfer and back-feed."""
        network = self.network
        for transfer in self.model.switchgear.transfers:
            tie = network.branches_of(transfer.tie)[0]
            if transfer.tie in base.out or not (_touches(tie.nodes, near) or _touches(transfer.region, near)):
                continue
            opened = [
                f"«{network.element_name(network.branch(end.branch).element)}» отключена со стороны "
                f"«{network.node_name(end.node)}»"
                for end in transfer.opened
            ]
            yield replace(
                base,
                name=", ".join(filter(None, [base.name, "после АВР", *opened])),
                out=tuple(dict.fromkeys((*base.out, *transfer.out))),
                closed=tuple(dict.fromkeys((*base.closed, transfer.tie))),
                branches_out=tuple(end.branch for end in transfer.opened),
            )

    def _named_schemes(self, level: Level) -> list[Regime]:
        """The register's named regimes that switch anything here."""
        schemes = (self.scheme(level, named) for named in self.data.of(grid.Regime) if named.in_search)
        return [scheme for scheme in schemes if scheme.out or scheme.earthed or scheme.closed]

    def solve(self, level: Level, scheme: Regime) -> Flow:
        loads = [Demand(each.node, each.powers_mva[level]) for each in self.connected(scheme)]
        outputs = {key: powers[level] for key, powers in self.outputs.items()}
        doubts = [gap for gap in self.network.gaps if not gap.zero_only and gap.item in self.transformers]
        try:
            flow = solve(self.network, scheme, loads, outputs)
        except NoSolution:
            if doubts:
                raise MissingData(*doubts[:MOST_NAMED]) from None
            raise
        # An unknown impedance matters only under load; an unknown ratio gives a bus its voltage.
        if doubts := [
            gap
            for gap in doubts
            if self.power_mva(flow, gap.item) > NO_LOAD_MVA
            or any(name.endswith("_kv") for name in gap.fields)
        ]:
            raise MissingData(*doubts[:MOST_NAMED])
        return flow

    def in_words(self, level: Level, scheme: Regime) -> str:
        return f"{LEVEL_TITLES[level]}; {describe(self.network, replace(scheme, taps=(), branches_out=()))}"

    def current_a(self, flow: Flow, line: grid.Line) -> float:
        """The greatest along the line."""
        branches = self.network.branches_of(key_of(line))
        return max((end.current_a for branch in branches for end in flow.ends.get(branch.key, ())), default=0)

    def carries_load(self, flow: Flow, line: grid.Line) -> bool:
        """A line with nothing behind it draws only its charging current, which is no basis for settings."""
        branches = self.network.branches_of(key_of(line))
        return any(abs(end.power_mva.real) > IDLE_MW for b in branches for end in flow.ends.get(b.key, ()))

    def power_mva(self, flow: Flow, transformer: grid.Transformer) -> float:
        """Of the most loaded winding. One of a lower rating is referred to the transformer's own."""
        branches = self.network.branches_of(key_of(transformer))
        low_mva = transformer.power_mva / 2 if transformer.is_split else transformer.lv_power_mva
        low = branches[1:] if transformer.is_split else branches[2:] if low_mva else []
        return max(
            (
                abs(flow.ends[b.key][0].power_mva) * (transformer.power_mva / low_mva if b in low else 1)
                for b in branches
                if b.key in flow.ends
            ),
            default=0,
        )


def _touches(nodes: Collection[str], near: Collection[str] | None) -> bool:
    return near is None or any(node in near for node in nodes)
