"""The measurements of table 7-2 for one end: as typed, or from the network model."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import PRACTICE
from apps.faults.fault import BranchEnd, Fault, FaultKind, OpenPhase, Phase, Place
from apps.faults.readings import Reading, earth_factor
from apps.faults.regime import describe
from apps.network.from_register import key_of
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import probes
from apps.protection.carrier import quantities as q
from apps.protection.carrier.rows import Case
from apps.protection.carrier.selector_search import LOAD, Measurement
from apps.protection.carrier.study import Study
from apps.protection.carrier.transfers import Transfer
from apps.protection.common.coupling import strongest_coupling

HEALTHY = (Phase.B, Phase.C)
# Table 7-2 has the ends only, but a fault along the line can fall between the two characteristics.
ALONG_PERCENT = range(10, 100, 10)


def measure(s: Study, role: str, load: tuple[Expr, Expr]) -> tuple[list[Measurement], float]:
    """Returns them numbered, and the least kум at which they are known."""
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
        least, points = 0, list(_Modelled(s, role).points())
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
    return points, least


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
                ("выдача", "приём"), transfer.loaded(scheme, load_a, s.k(k.TRANSFER_ANGLE).value), strict=True
            )
        ]
        found = self.network.read(
            [fault for _, _, fault, _, _ in faults],
            [regime for _, _, regime, _ in flows],
            [self.relay, self.parallel] if self.parallel else [self.relay],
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
            for (case, where, _, phases, percent), readings in zip(faults, by_fault, strict=True):
                own, parallel = readings.at(self.relay), readings.at(self.parallel) if self.parallel else None
                for phase in phases:
                    if seen := self._seen(own, parallel, phase):
                        words = f"{case.label}{where}; фаза {phase.name}, {name}"
                        yield Measurement(0, case.value, words, *seen, percent)
        title = f"Режимы замеров: {self.network.title}"
        s.note.table(title, ["Режим", "Схема", "Переток", "Ток до КЗ, А"], regimes, PRACTICE)
