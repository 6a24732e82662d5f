from apps.documents.layout import sections_of
from tests import support


def test_a_setting_chosen_for_each_end_names_its_end(db):
    result = support.calculate(support.example("phase-comparison-three-ended"))
    entries = dict(sections_of(result))["Параметры линии"]
    owners = {
        title: [entry.owner for entry in entries if entry.title == title] for title in ("Длина линии", "R1")
    }
    assert owners == {"Длина линии": [f"Полукомплект {role}" for role in "ABC"], "R1": [""]}
