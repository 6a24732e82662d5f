import pytest

from apps.exchange.errors import BadFile
from tests import support

POINTS = [{"current_pu": current, "time_s": time} for current, time in ((1.1, 600), (1.2, 240), (1.5, 60))]


@pytest.mark.parametrize(
    ("place", "change", "field", "words"),
    [
        ("generators", {"power_kw": 12_500}, "inputs.generator", "до 12 МВт"),
        ("generators", {"power_kw": "много"}, "power_kw", "не число"),
        ("generators", {"power_mw": 4}, "power_kw", "уже задана"),
        ("generators", {"cos_phi": 1.1}, "cos_phi", "до 1"),
        ("generators", {"voltage_kv": 0.4}, "inputs.generator", "6–10 кВ"),
        ("generators", {"xd_subtransient_pu": 0.324}, "inputs.xd_transient_ohm", "Меньше сверхпереходного"),
        ("generators", {"xd_pu": 1.8}, "inputs.xd_ohm", "уже есть"),
        ("voltage_transformers", {"primary_v": 10_000}, "inputs.terminal", "не подходит"),
        ("inputs", {"xd_ohm": 1.5}, "inputs.xd_ohm", "Меньше переходного"),
        ("inputs", {"slip_period_s": None}, "inputs.slip_period_s", "Задайте период"),
        ("inputs", {"x_system_ohm": None}, "inputs.x_system_ohm", "Задайте сопротивление"),
        ("inputs", {"neutral_ct": "ГТЭС Приозёрная / ТТ выводов Г-1"}, "inputs.neutral_ct", "как линейный"),
        ("inputs", {"own_capacitive_a": 9}, "inputs.own_capacitive_a", "больше тока всей сети"),
        ("inputs", {"neutral": "low_resistance"}, "inputs.resistor_current_a", "задайте его ток"),
        ("inputs", {"i2_heating_s": None}, "inputs.i2_heating_s", "Задайте и это"),
        ("inputs", {"feeder_time_s": None}, "tables.below", "Перечислите"),
        ("inputs", {"rotor_cooling_s": None}, "tables.rotor", "охлаждения"),
        ("tables", {"stator": POINTS[:2]}, "tables.stator", "3–9"),
        ("tables", {"stator": POINTS[::-1]}, "tables.stator", "должен расти"),
        ("tables", {"stator": [{"current_pu": 1.15, "time_s": 900}, *POINTS[1:]]}, "current_pu", "шагом 0,1"),
        ("tables", {"wear": []}, "tables.wear", "точек ресурса"),
        ("faults", {"backup_voltage_kv": 14}, "backup_voltage_kv", "Больше напряжения"),
        ("faults", {"terminal_max_a": 2000}, "backup_min_a", "Больше тока генератора"),
    ],
)
def test_a_contradiction_is_named_at_its_field(db, place, change, field, words):
    project = support.example("generator-ekra-217")
    calculation = project["calculations"][0]
    places = {
        "inputs": calculation["inputs"],
        "tables": calculation["tables"],
        "faults": calculation["faults"]["all"],
    }
    (places.get(place) or project[place][0]).update(change)
    with pytest.raises(BadFile) as refused:
        support.load(project)
    assert any(field in text and words in text for text in refused.value.problems), refused.value.problems
