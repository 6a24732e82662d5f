"""The measurements of table 7-2 for one end: as typed, or from the network model."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE
from apps.faults.fault import BranchEnd, Fault, FaultKind, OpenPhase, Phase, Place
from apps.faults.readings import LEAST_CURRENT_A, Reading, earth_factor, phases
from apps.faults.regime import Level, Regime, describe
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.search.regimes import Planner, Site
from apps.faults.topology import Complexes
from apps.network.from_register import key_of
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import probes
from apps.protection.carrier import quantities as q
from apps.protection.carrier.rows import Case
from apps.protection.carrier.selector_search import LOAD, Measurement
from apps.protection.carrier.selector_sweep import Series, Sweep
from apps.protection.carrier.study import Study
from apps.protection.carrier.transfers import Transfer
from apps.protection.common.coupling import strongest_coupling

DIRECTIONS = ("выдача", "приём")
HEALTHY = (Phase.B, Phase.C)
# Table 7-2 has the ends only, but a fault along the line can fall between the two characteristics.
ALONG_PERCENT = range(10, 100, 10)
RESISTANCE_STEPS = 50  # a healthy phase comes nearest through some resistance between none and the given one


def measure(s: Study, role: str, load: tuple[Expr, Expr]) -> tuple[list[Measurement], float, Sweep | None]:
    """Returns them numbered, the least kум at which they are known, and the model's further ones."""
    sweep = None
    if rows := [row for row in s.inputs.rows["measurements"] if row.end == role]:
        least = 1.0 if s.inputs.measured_reduction is None else s.given("measured_reduction").value
        points = []
        for row in rows:
            z_ohm, words = complex(row.r_ohm, row.x_ohm), f"{Case(row.case).label}; {row.remark}".strip("; ")
            reduced = complex(row.r_reduced_ohm or 0, row.x_reduced_ohm or 0)
            share = (z_ohm / reduced - 1) / (least - 1) if reduced else 0
            points.append(Measurement(0, row.case, words, z_ohm, share))
        _warn_of_one_direction(s, role, points)
    elif s.sheet.network:
        modelled = _Modelled(s, role)
        least, points, sweep = 0, list(modelled.points()), modelled.sweep()
    else:
        raise CalculationError(
            f"{s.title(role)}: введите замеры избирателей по таблице 7-2 или возьмите токи из модели сети."
        )
    z_load = complex(load[0].value, load[1].value)
    points += [
        Measurement(0, LOAD, "Z6: нагрузка; выдача", z_load),
        Measurement(0, LOAD, "Z6: нагрузка; приём", -z_load),
    ]
    points.sort(key=lambda point: point.percent is not None)
    for number, point in enumerate(points, 1):
        point.number = number
    return points, least, sweep


def _warn_of_one_direction(s: Study, role: str, points: list[Measurement]) -> None:
    counts = Counter(point.case for point in points)
    if single := [case.label for case in Case if case.is_required and counts[case.value] == 1]:
        s.note.warn(
            f"{s.title(role)}: по п. 7.8 каждый замер нужен при обоих направлениях перетока, "
            f"а эти введены один раз: {'; '.join(single)}."
        )


class _Modelled:
    def __init__(self, s: Study, role: str) -> None:
        self.s, self.role, self.transfer = s, role, Transfer(s, role)
        self.network, self.relay = self.transfer.model, self.transfer.relay
        z1, z0, mutual = (
            complex(s.all.accepted(f"r{name}").value, s.all.accepted(f"x{name}").value)
            for name in ("1", "0", "0m")
        )
        self.k_earth, self.k_mutual = earth_factor(z1, z0), mutual / (3 * z1)
        self.parallel = self._parallel_relay()
        self.relays = [self.relay, self.parallel] if self.parallel else [self.relay]

    def _parallel_relay(self) -> BranchEnd | None:
        """A terminal can have the current of a line that leaves its own bus."""
        coupling, bus = strongest_coupling(self.s.note, self.s.inputs.line), self.s.inputs.ends[self.role].bus
        if not coupling:
            return None
        other = coupling.line_b if coupling.line_a == self.s.inputs.line else coupling.line_a
        group = self.network.switchgear.scheme.bus_group(self.network.key(bus))
        joined = (each for each in other.buses if self.network.key_for(key_of(each)) in group)
        if not (beside := next(joined, None)):
            return None
        self.s.note.warn(
            f"{self.s.title(self.role)}: принято, что в терминал заведён ток 3I0 линии «{other}»."
        )
        return self.network.relay(other, beside)

    def _faults(self) -> Iterator[tuple[Case, str, Fault, tuple[Phase, ...], int | None]]:
        s, relays = self.s, self.transfer.relays
        r_ohm, far_relays = s.given("earth_fault_ohm").value, tuple(relays[r] for r in s.others(self.role))
        # In a single-pole cycle the other ends open the faulted phase alone.
        far_open, own_open = tuple(map(OpenPhase, far_relays)), (OpenPhase(self.relay),)
        for side, where, place, percent in self._places():
            bolted = Fault(place, FaultKind.PHASE_TO_EARTH)
            arcing = replace(bolted, r_fault_ohm=r_ohm)
            yield Case(f"z1-{side}"), where, bolted, HEALTHY, percent
            yield Case(f"z4-{side}"), where, arcing, (Phase.A,), percent
            yield Case(f"z5-{side}"), where, replace(arcing, open_phases=far_open), (Phase.A,), percent
        yield Case.OPEN_POLE, "", Fault(open_phases=own_open + far_open), HEALTHY, None
        yield Case.CLOSING, " с этого конца", Fault(open_phases=far_open), tuple(Phase), None
        yield Case.CLOSING, " с другого конца", Fault(open_phases=own_open), HEALTHY, None

    def _places(self) -> Iterator[tuple[str, str, Place, int | None]]:
        inputs = self.s.inputs
        for end in self.s.roles:
            side = "near" if end == self.role else "far"
            where = f" {end}" if side == "far" and inputs.is_multi_ended else ""
            yield side, where, probes.inside(inputs, end, self.network), None
        for tap in inputs.load_taps:
            yield "far", f" ответвления «{tap.name}»", self.network.tap_end(tap), None
        for percent in ALONG_PERCENT:
            yield (
                "along",
                f", {percent} % от конца A",
                self.network.along(inputs.line, percent / 100),
                percent,
            )

    def _seen(
        self, reading: Reading, parallel: Reading | None, phase: Phase
    ) -> tuple[complex, complex] | None:
        z_ohm = reading.earth_loop_ohm(phase, self.k_earth, self.k_mutual, parallel)
        if z_ohm is None:
            return None
        voltage_v = reading.voltage_v.abc[phase]
        return z_ohm, self.k_earth * reading.current_a.residual * z_ohm / voltage_v if voltage_v else 0

    def points(self) -> Iterator[Measurement]:
        s, transfer = self.s, self.transfer
        assert q.I0_SINGLE.probe
        weakest = self.network.find(q.I0_SINGLE.probe(s.inputs, self.role, self.network))[0].extreme
        schemes = dict.fromkeys([*transfer.unequal_levels(), *([weakest.regime] if weakest else [])])
        load_a, faults = s.line("max_load_a").value, list(self._faults())
        flows = [
            (scheme, direction, *flow)
            for scheme in schemes
            for direction, flow in zip(
                DIRECTIONS, transfer.loaded(scheme, load_a, s.k(k.TRANSFER_ANGLE).value), strict=True
            )
        ]
        found = self.network.read(
            [fault for _, _, fault, _, _ in faults],
            [regime for _, _, regime, _ in flows],
            self.relays,
        )
        regimes: list[list[str]] = []
        for (scheme, direction, _, current_a), by_fault in zip(flows, found, strict=True):
            name = f"режим {len(regimes) + 1}"
            regimes.append(
                [name, describe(self.network.network, scheme), direction, format_number(round(current_a))]
            )
            if current_a < load_a:
                s.note.warn(
                    f"{s.title(self.role)}: в части режимов модели переток при наибольшем сдвиге ЭДС "
                    f"меньше рабочего тока {format_quantity(load_a, 'А')}."
                )
            for (case, where, _, own_phases, percent), readings in zip(faults, by_fault, strict=True):
                own, parallel = readings.at(self.relay), readings.at(self.parallel) if self.parallel else None
                for phase in own_phases:
                    if seen := self._seen(own, parallel, phase):
                        words = f"{case.label}{where}; фаза {phase.name}, {name}"
                        yield Measurement(0, case.value, words, *seen, percent)
        title = f"Режимы замеров: {self.network.title}"
        s.note.table(title, ["Режим", "Схема", "Переток", "Ток до КЗ, А"], regimes, PRACTICE)

    def _regimes(self) -> tuple[list[tuple[Regime, str]], list[tuple[Regime, str]]]:
        """Those with the working current either way, then the search's other schemes with none."""
        s, transfer, network = self.s, self.transfer, self.network.network
        line = self.network.key(s.inputs.line)
        partners = network.coupled_with(line)
        levels = dict.fromkeys([*(Regime(level=each) for each in Level), *transfer.unequal_levels()])
        schemes = [
            replace(each, out=out, earthed=earthed)
            for out, earthed in [
                ((), ()),
                *(pair for key in partners for pair in (((key,), ()), ((), (key,)))),
            ]
            for each in levels
        ]
        load_a, widest_deg = s.line("max_load_a").value, s.k(k.TRANSFER_ANGLE).value
        loaded = [
            (regime, f"{describe(network, scheme)}, {direction} {round(current_a)} А")
            for scheme in schemes
            for direction, (regime, current_a) in zip(
                DIRECTIONS, transfer.loaded(scheme, load_a, widest_deg), strict=True
            )
        ]
        nodes = frozenset(node for branch in network.branches_of(line) for node in branch.nodes)
        planner = Planner(self.network.prepared, Site(line, frozenset([line]), nodes), self.network.scope)
        searched = planner.regimes(Query(Measure.I1, Sense.MAX, self.relay, (), ()))
        named = (each for each in self.network.named_regimes if line not in (*each.out, *each.earthed))
        idle = dict.fromkeys([*(each for each in searched if not each.taps), *named])
        return loaded, [(each, f"{describe(network, each)}, без перетока") for each in idle]

    def _loops(self, faults: list[Fault], regimes: list[Regime]) -> tuple[Complexes, Complexes]:
        """(fault, regime, phase, 3) of the voltage, the loop's current and its K·3I0; and the faults' I0."""
        found = list(zip(*self.network.read(faults, regimes, self.relays), strict=True))
        currents = np.array([[[each.phasors(at)[0] for each in row] for row in found] for at in self.relays])
        voltages = np.array([[each.phasors(self.relay)[1] for each in row] for row in found])
        totals = [
            [each.fault_current_a.zero if fault.place else 0 for each in row]
            for fault, row in zip(faults, found, strict=True)
        ]
        earth = 3 * self.k_earth * currents[0, ..., :1] * np.ones(3)
        whole = phases(currents[0]) + earth + 3 * self.k_mutual * currents[1:, ..., :1].sum(axis=0)
        return np.stack([phases(voltages), whole, earth], axis=-1), np.array(totals, complex)

    def sweep(self) -> Sweep:
        """A reading is linear in the fault's current, so two resistances give it for all the others."""
        loaded, idle = self._regimes()
        cases, r_ohm = list(self._faults()), self.s.given("earth_fault_ohm").value
        parts = np.linspace(0, 1, RESISTANCE_STEPS + 1)
        throughs = [f", через {format_quantity(part * r_ohm, 'Ом')}" * bool(part) for part in parts.tolist()]
        series = []
        for regimes, asked in (
            (loaded, cases),
            (idle, [each for each in cases if each[0].startswith(("z1", "z4"))]),
        ):
            names = [words for _, words in regimes]
            loops, totals = self._loops([fault for _, _, fault, _, _ in asked], [each for each, _ in regimes])
            for number, (case, where, _, own_phases, percent) in enumerate(asked):
                seen, is_healthy = loops[number][:, None], case.startswith("z1")
                if is_healthy:  # the same fault through the resistance comes next
                    bolted_a, arcing_a = totals[number : number + 2, :, None]
                    way = parts * bolted_a / (arcing_a + parts * (bolted_a - arcing_a))
                    seen = seen + (loops[number + 1][:, None] - seen) * way[..., None, None]
                elif regimes is idle:  # an end that an outage leaves with no supply owes no sensitivity
                    continue
                for phase in own_phases:
                    voltage, current, earth = np.moveaxis(seen[:, :, phase], -1, 0)
                    is_measured = abs(current) >= LEAST_CURRENT_A
                    current = np.where(is_measured, current, 1)
                    z_ohm, words = (
                        np.where(is_measured, voltage / current, np.nan),
                        f"{case.label}{where}; фаза {phase.name}",
                    )
                    own = throughs if is_healthy else [""]
                    series.append(Series(case.value, words, percent, names, own, z_ohm, earth / current))
        return Sweep(series)
