"""The shown part of a network as numbered nodes and branches, with their data and without any guess."""

from dataclasses import replace
from typing import Any, Literal

from apps.calc.circuit import EARTH_NODE, BranchValues, CircuitBranch, CircuitCoupling, CircuitNode
from apps.calc.numbers import MINUS, NBSP, format_number, format_quantity
from apps.cards.circuit.extent import Extent, Focus, is_ray
from apps.cards.circuit.figures import figure, impedance, pair
from apps.faults.network import EARTH, Branch, BranchKind, Network, SourceLevel, TapSetting, ZeroPath


class Scheme:
    def __init__(self, network: Network, focus: Focus) -> None:
        self._network, self._focus, self._extent = network, focus, Extent(network, focus)
        order = self._extent.in_order()
        shown = {b.key: b for node in order for b in self._extent.branches_at(node) if self._extent.shows(b)}
        self.merged_into: dict[str, str] = {}  # the second winding of a transformer, and its first
        for star in list(order):
            if rays := self._two_windings(star):
                shown[rays[0].key] = _in_series(*rays)
                self.merged_into[shown.pop(rays[1].key).key] = rays[0].key
                order.remove(star)
        self.node_number = {EARTH: EARTH_NODE} | {node: number for number, node in enumerate(order, 1)}
        branches = sorted(shown.values(), key=self._place_in_order)
        self.branch_number = {branch.key: number for number, branch in enumerate(branches, 1)}
        self.branch_number |= {key: self.branch_number[first] for key, first in self.merged_into.items()}
        self.nodes = tuple(map(self._node, order))
        self.branches = tuple(map(self._branch, branches))
        self.couplings = self._couplings() if focus.with_earth else ()

    def _place_in_order(self, branch: Branch) -> tuple[int, ...]:
        numbers = [self.node_number[node] for node in branch.nodes]
        return max(numbers), -len(numbers), min(numbers)

    def _two_windings(self, star: str) -> list[Branch]:
        """The rays of a star that is no more than one impedance and one ratio."""
        rays = sorted(self._extent.branches_at(star), key=lambda ray: ray.key)
        is_plain = len(rays) == 2 and all(
            is_ray(self._network, ray) and ray.to_node == star and ray.zero_path != ZeroPath.FROM_TO_EARTH
            for ray in rays
        )
        return rays if is_plain and star not in self._focus.nodes else []

    def _lacks(self, element: str) -> Literal["", "zero", "all"]:
        own = [gap for gap in self._network.gaps if gap.elements == (element,)]
        return "" if not own else "zero" if all(gap.zero_only for gap in own) else "all"

    def _node(self, key: str) -> CircuitNode:
        network, node = self._network, self._network.node(key)
        hidden = (branch for branch in self._extent.branches_at(key) if not self._extent.shows(branch))
        name = " — ".join(filter(None, [f"узел {key} модели" if node.origin else "", node.name])) or key
        is_guessed = all(self._lacks(branch.element) == "all" for branch in network.branches_at(key))
        return CircuitNode(
            self.node_number[key],
            name,
            None if is_guessed else node.u_nom_kv or None,
            tuple(dict.fromkeys(self._element_name(branch) for branch in hidden)),
        )

    def _element_name(self, branch: Branch) -> str:
        name = self._network.element_name(branch.element)
        if branch.origin and name == branch.element:
            return f"ветвь {name}" if name == branch.key else f"элемент {name}"
        return name

    def _branch(self, branch: Branch) -> CircuitBranch:
        lacks, start, finish = self._lacks(branch.element), branch.from_node, branch.to_node
        earthed = {ZeroPath.FROM_TO_EARTH: start, ZeroPath.TO_TO_EARTH: finish}.get(branch.zero_path)
        name = element = self._element_name(branch)
        if branch.origin and branch.key != branch.element:
            name += ", " + f"ветвь {branch.key}".replace(" ", NBSP)
        elif is_ray(self._network, branch) and branch.key not in self.merged_into.values() and lacks != "all":
            name += f", обмотка {format_quantity(self._network.node(start).u_nom_kv, 'кВ')}"
        elif branch.is_spur:
            name += ", отпайка"
        kind: Any = branch.kind.value
        return CircuitBranch(
            self.branch_number[branch.key],
            name,
            kind,
            self.node_number[start],
            self.node_number[finish],
            (BranchValues(),)
            if lacks == "all"
            else self._values(branch, self._focus.with_earth and not lacks),
            element,
            self.node_number[earthed] if earthed and self._focus.with_earth else None,
            lacks,
            not branch.closed,
            self._remarks(branch) if lacks != "all" else (),
        )

    def _values(self, branch: Branch, with_zero: bool) -> tuple[BranchValues, ...]:
        def values(when: str, given: Branch | SourceLevel | TapSetting) -> BranchValues:
            ratio, z2_ohm = getattr(given, "ratio", 1.0), getattr(given, "z2_ohm", None)
            z1_ohm, z0_ohm = given.z1_ohm, given.z0_ohm
            if branch.kind == BranchKind.BREAKER:
                z1_ohm, z0_ohm = None if branch.is_neutral_switch else 0j, 0j
            if z0_ohm and branch.zero_path == ZeroPath.TO_TO_EARTH:
                z0_ohm /= ratio**2
            has_ratio = branch.kind == BranchKind.TRANSFORMER and (z1_ohm is not None or ratio != 1)
            return BranchValues(
                when,
                impedance(z1_ohm),
                impedance(z2_ohm) if z2_ohm != z1_ohm else None,
                impedance(z0_ohm) if with_zero else None,
                figure(getattr(given, "emf_kv", 0)) or None,
                figure(ratio) if has_ratio else None,
            )

        if branch.minimum:
            return values("максимум", branch), values("минимум", branch.minimum)
        moved = [tap for tap in branch.taps if (branch.element, tap.position) in self._focus.taps]
        return values("", branch), *(
            values(f"РПН {tap.position:+d}".replace("-", MINUS) if tap.position else "РПН 0", tap)
            for tap in moved
        )

    def _remarks(self, branch: Branch) -> tuple[str, ...]:
        with_earth = self._focus.with_earth
        remarks = [
            (branch.length_km, format_quantity(branch.length_km, "км")),
            (branch.b1_us, f"B1{NBSP}={NBSP}{format_quantity(branch.b1_us, 'мкСм')}"),
            (with_earth and branch.b0_us, f"B0{NBSP}={NBSP}{format_quantity(branch.b0_us, 'мкСм')}"),
            (branch.key in self.merged_into.values() and branch.clock, f"группа{NBSP}{branch.clock}"),
            (
                branch.key not in self.merged_into.values() and branch.clock,
                f"группа{NBSP}{-branch.clock % 12}",
            ),
            (with_earth and branch.ratio0, f"K0{NBSP}={NBSP}{format_number(branch.ratio0 or 0)}"),
            (branch.angle_deg, f"угол ЭДС {format_quantity(branch.angle_deg, '°')}"),
            (branch.is_motor or branch.is_capacitor, "только в режимах с учётом двигателей и конденсаторов"),
            (branch.is_neutral_switch, "заземление нейтрали"),
        ]
        return tuple(text for applies, text in remarks if applies)

    def _couplings(self) -> tuple[CircuitCoupling, ...]:
        network, found = self._network, []
        doubted = {frozenset(gap.elements) for gap in network.gaps}
        for mutual in network.mutuals:
            keys = mutual.first, mutual.second
            if numbers := sorted(self.branch_number[key] for key in keys if key in self.branch_number):
                other = max(keys, key=lambda key: self.branch_number.get(key, len(self.branch_number) + 1))
                is_guessed = frozenset(network.branch(key).element for key in keys) in doubted
                found.append(
                    CircuitCoupling(
                        numbers[0],
                        numbers[1] if len(numbers) > 1 else None,
                        self._element_name(network.branch(other)),
                        None if is_guessed else pair(mutual.z0_ohm),
                    )
                )
        return tuple(sorted(found, key=lambda c: (c.first, c.second or 0, c.second_name, c.z0_ohm or ())))


def _in_series(first: Branch, second: Branch) -> Branch:
    """Two windings as one branch, with its impedances on the side of the first."""
    earths = [ray.zero_path == ZeroPath.TO_TO_EARTH for ray in (first, second)]

    def joined(one: Branch | TapSetting, other: Branch | TapSetting) -> dict[str, Any]:
        ratio = one.ratio / other.ratio
        has_zero = one.z0_ohm is not None and other.z0_ohm is not None and not all(earths)
        return {
            "ratio": ratio,
            "z1_ohm": (one.z1_ohm or 0) + (other.z1_ohm or 0) * ratio**2,
            "z0_ohm": (one.z0_ohm or 0) + (other.z0_ohm or 0) * ratio**2 if has_zero else None,
        }

    path = ZeroPath.TO_TO_EARTH if earths[0] else ZeroPath.FROM_TO_EARTH if earths[1] else ZeroPath.THROUGH
    taps = (replace(one, **joined(one, other)) for one, other in zip(first.taps, second.taps, strict=True))
    return replace(
        first,
        to_node=second.from_node,
        clock=(first.clock - second.clock) % 12,
        zero_path=path,
        taps=tuple(taps),
        **joined(first, second),
    )
