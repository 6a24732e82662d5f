from tests import support


def test_no_voltage_left_at_a_fault_is_the_best_sensitivity_and_no_division_by_zero(db):
    """End B has no source, and the tap stands right on the line, so a bolted fault leaves B no voltage."""
    project = support.example("network-110-220")
    project.update(systems=project["systems"][:1], lines=project["lines"][:-1])
    project["taps"][0]["length_km"] = 0
    typed = {"near_current_min_a": 1030, "far_current_min_a": 950, "i0_min_a": 332}
    project["calculations"] = [project["calculations"][0] | {"faults": {"B": typed}}]
    result = support.calculate(project)
    [residual] = [entry for entry in result.of_kind("fault") if entry.symbol == "U_1КЗ.макс.B"]
    assert residual.value == 0.001 and "модель даёт нуль" in residual.text
    assert support.check(result.card("B"), "u1_min_sensitivity").passed
