"""A system of 10 Ω feeds А – Б, and from Б two lines lead to В and Г. Each line has 50 km and 20 Ω.

A three-phase fault takes 115000 / √3 / (10 + 0.4 l) A at l km from А: 2213 A at Б and 1328 A at В.
"""

from apps.exchange import fund_import, network_import
from tests.exchange.files import as_xlsx
from tests.support import ROOT

GRID = ROOT / "tests/faults/data/grid-small.xlsx"
HEAD, TO_V, TO_G = "ПС А / ВЛ А – Б", "ПС Б / ВЛ Б – В", "ПС Б / ВЛ Б – Г"


def radial(head_s=1.0, stations="АБВГ"):
    a, b, v, g = stations
    wire = {
        "length_km": 50,
        "r1_ohm_per_km": 0.001,
        "x1_ohm_per_km": 0.4,
        "r0_ohm_per_km": 0.001,
        "x0_ohm_per_km": 0.4,
    }
    ends = {f"ВЛ {start} – {finish}": (start, finish) for start, finish in ((a, b), (b, v), (b, g))}
    bays = [f"ПС {start} / {line}" for line, (start, _) in ends.items()]
    stages = [(bays[0], "МТЗ", 300, head_s), (bays[1], "МТЗ", 200, 0.5), (bays[2], "МТЗ", 200, 0.5)]

    def bus(name):
        return f"ПС {name} / СШ"

    return {
        "format": "ustavka-project",
        "version": 1,
        "substations": [{"name": f"ПС {name}"} for name in stations],
        "buses": [{"substation": f"ПС {name}", "name": "СШ", "voltage_kv": 110} for name in stations],
        "systems": [
            {"substation": f"ПС {a}", "name": "С", "bus": bus(a), "emf_kv": 115, "x1_ohm": 10, "x0_ohm": 10}
        ],
        "lines": [
            {"name": line, "bus_from": bus(start), "bus_to": bus(finish), **wire}
            for line, (start, finish) in ends.items()
        ],
        "bays": [
            {"substation": f"ПС {start}", "name": line, "bus": bus(start), "line": line}
            for line, (start, _) in ends.items()
        ],
        "protection_stages": [
            {
                "bay": bay,
                "name": name,
                "function": "overcurrent" if time_s else "cutoff",
                "relay": "digital",
                "pickup_a": pickup_a,
                "time_s": time_s,
            }
            for bay, name, pickup_a, time_s in [*stages, (bays[0], "ТО", 3000, 0)]
        ],
    }


def block(number=11, station="ПС 1 220 кВ", head=(), panel="ТЗНП", **rows):
    """Of a fund for GRID, whose element 1 joins «ПС 1 220 кВ» and «ПС 2 220 кВ»."""
    table = {
        "header": ["Параметры срабатывания", "1 ступ.", "2 ступ."],
        "current": ["Ток срабатывания", 2500, 400],
        "angle": ["Угол макс чувс ОНМ", 250, 260],
        "delay": ["Время срабатывания", 0, "1,5"],
        "direction": ["Направление действия", "в эл-т", "в эл-т", "ненапр"],
    }
    for key, cells in rows.items():
        table[key] = [table[key][0], *cells] if key in table else cells
    heading = [f"Защита   {number}", *head, "ВЛ  ", f"ПС   {station}", "KTT 1000/5", "KTH 2200"]
    return [*([line] for line in [*heading, f"Тип панели  {panel}"]), *table.values()]


def fund_of(*blocks):
    return as_xlsx({"Фонд": [["АРМ СРЗА"], ["Фонд РЗ - FOND"], *(row for each in blocks for row in each)]})


def accept_grid(user, content=None):
    network_import.accept(user, network_import.upload(user, "сеть.xlsx", content or GRID.read_bytes()))


def accept_fund(user, *blocks, filename="фонд.xlsx"):
    fund = fund_import.upload(user, filename, fund_of(*blocks))
    fund_import.accept(user, fund)
    return fund
