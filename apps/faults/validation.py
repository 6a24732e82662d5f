"""What a network must satisfy before any matrix is built from it."""

from apps.faults.errors import NetworkError
from apps.faults.network import EARTH, Branch, BranchKind, Network, ZeroPath

# Beyond these a value is a slip of the hand, and products of such values overflow.
LARGEST_VALUE = 1e15
SMALLEST_IMPEDANCE_OHM = 1e-12
RATIO_RANGE = (1e-4, 1e4)
EMF_RANGE_KV = (1e-2, 2e3)


def validate(network: Network) -> None:
    nodes: set[str] = set()
    for node in network.nodes:
        if node.key == EARTH:
            raise NetworkError(f"У узла «{node.name}» нет обозначения.", node.origin)
        if node.key in nodes:
            raise NetworkError(f"Узел «{node.key}» задан дважды.", node.origin)
        if not 0 <= node.u_nom_kv <= EMF_RANGE_KV[1]:
            raise NetworkError(f"У узла «{node.name or node.key}» недопустимое напряжение.", node.origin)
        nodes.add(node.key)
    branches: dict[str, Branch] = {}
    for branch in network.branches:
        if branch.key in branches:
            first = branches[branch.key].origin
            where = f" (впервые: {first})" if first else ""
            raise NetworkError(f"Ветвь «{branch.key}» задана дважды{where}.", branch.origin)
        branches[branch.key] = branch
        if problem := _branch_problem(branch, nodes):
            name = network.element_name(branch.element)
            owner = "" if name in (branch.key, branch.element) else f" ({name})"
            raise NetworkError(f"Ветвь «{branch.key}»{owner}: {problem}.", branch.origin)
    _validate_mutuals(network, branches)
    if not any(branch.emf_kv > 0 and branch.is_supply for branch in network.branches):
        raise NetworkError("В сети нет ни одного источника питания: задайте систему или генератор.")


def _branch_problem(branch: Branch, nodes: set[str]) -> str:
    for node in branch.nodes:
        if node not in nodes:
            return f"узла «{node}» нет в модели сети"
    if branch.from_node == branch.to_node:
        return "оба конца присоединены к одному узлу"
    impedances = [branch.z1_ohm, branch.z2_ohm, branch.z0_ohm]
    ratios, emfs = [branch.ratio], [branch.emf_kv]
    if branch.ratio0 is not None:
        ratios.append(branch.ratio0)
    if branch.minimum:
        impedances += [branch.minimum.z1_ohm, branch.minimum.z2_ohm, branch.minimum.z0_ohm]
        emfs.append(branch.minimum.emf_kv)
    for tap in branch.taps:
        impedances += [tap.z1_ohm, tap.z0_ohm]
        ratios.append(tap.ratio)
    given = [z for z in impedances if z is not None]
    numbers = (*given, branch.b1_us, branch.b0_us, branch.angle_deg, branch.length_km)
    if not all(abs(number) < LARGEST_VALUE for number in numbers):
        return "среди параметров есть нечисловое или слишком большое значение"
    if not all(RATIO_RANGE[0] <= ratio <= RATIO_RANGE[1] for ratio in ratios):
        return "коэффициент трансформации должен быть в пределах от 0,0001 до 10 000"
    if not all(emf == 0 or EMF_RANGE_KV[0] <= emf <= EMF_RANGE_KV[1] for emf in emfs):
        return "ЭДС задаётся линейным напряжением в киловольтах, от 0,01 до 2000"
    if branch.kind != BranchKind.SOURCE and (branch.emf_kv or branch.minimum):
        return "ЭДС может быть только у источника"
    if branch.kind != BranchKind.TRANSFORMER and (set(ratios) != {1} or branch.clock or branch.taps):
        return "коэффициент трансформации и группа соединения могут быть только у трансформатора"
    if branch.kind == BranchKind.BREAKER:
        return ""
    if any(abs(z) < SMALLEST_IMPEDANCE_OHM for z in given):
        return "нулевое сопротивление допустимо только у выключателя"
    if not given or (branch.emf_kv and branch.z1_ohm is None):
        return "не задано сопротивление"
    return ""


def _validate_mutuals(network: Network, branches: dict[str, Branch]) -> None:
    pairs: set[frozenset[str]] = set()
    for mutual in network.mutuals:
        own = 1.0
        for key in (mutual.first, mutual.second):
            if key not in branches:
                raise NetworkError(f"В индуктивной группе указана ветвь «{key}», которой нет.", mutual.origin)
            branch = branches[key]
            if branch.kind != BranchKind.LINE or not branch.z0_ohm or branch.zero_path != ZeroPath.THROUGH:
                raise NetworkError(f"Ветвь «{key}» в индуктивной группе не является линией.", mutual.origin)
            own *= abs(branch.z0_ohm)
        pair = frozenset((mutual.first, mutual.second))
        subject = (
            f"Взаимоиндукция «{network.branch_name(mutual.first)}» и «{network.branch_name(mutual.second)}»"
        )
        if len(pair) == 1 or pair in pairs:
            raise NetworkError(f"{subject} задана дважды.", mutual.origin)
        pairs.add(pair)
        if not abs(mutual.z0_ohm) < own**0.5:
            raise NetworkError(
                f"{subject}: взаимное сопротивление должно быть меньше собственных.", mutual.origin
            )
