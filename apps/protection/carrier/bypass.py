"""What a bypass does to a fault on the line, and no setting cures: an end's current dwindles or turns."""

from apps.calc.result import PRACTICE
from apps.faults.search.measures import UNSEEN_OHM
from apps.network.model import NetworkModel
from apps.protection.carrier import probes
from apps.protection.carrier.study import Study, case_words

UNCHECKED = (
    "Вытекание тока не проверено: для этого нужна модель сети. Убедитесь, что при КЗ у любого конца линии "
    "ток на остальных концах направлен в линию."
)
NO_CURE = "Уставками это не исправить: примените ДЗЛ или обоснуйте отключение резервными защитами."


def check_bypasses(s: Study) -> None:
    with s.note.section("Направление токов при КЗ на линии"):
        if network := s.sheet.network:
            for role in s.roles:
                (_check_outfeed if s.inputs.is_multi_ended else _check_own_supply)(s, role, network)
        elif s.inputs.is_multi_ended:
            s.note.warn(UNCHECKED)


def _check_outfeed(s: Study, role: str, network: NetworkModel) -> None:
    case, advice = network.find(probes.outfeed(s.inputs, role, network))[0].extreme, ""
    if case and case.value >= UNSEEN_OHM:
        advice = (
            f"Ток вытекает по обходной связи: {case_words(case)}. Полукомплект {role} примет это КЗ "
            f"за внешнее и заблокирует все концы. {NO_CURE}"
        )
    name = f"При КЗ на линии ток на конце {role} направлен в линию"
    s.all.require(f"outfeed_{role.lower()}", name, not advice, ref=PRACTICE, advice=advice)


def _check_own_supply(s: Study, role: str, network: NetworkModel) -> None:
    if fed_round := probes.regimes_fed_round(s.inputs, role, network):
        advice = (
            f"В режиме «{fed_round[0]}» он питается только по обходной связи от другого конца. "
            "При КЗ на части линии его тока хватит для пуска передатчика, но не для отключения, "
            f"и защита заблокируется. {NO_CURE}"
        )
        name = f"У конца {role} есть собственное питание"
        s.all.require(f"own_supply_{role.lower()}", name, False, ref=PRACTICE, advice=advice)
