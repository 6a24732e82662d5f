from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.inputs import GeneratorInputs, optional_quantity
from apps.protection.generator.rows import AdjacentProtection

__all__ = ["BmrzInputs", "EkraInputs"]  # Django finds a model only through this module


class BmrzInputs(GeneratorInputs):
    tables = {"below": AdjacentProtection}
    fieldsets = {
        "Генератор и терминал": ["generator", "terminal", "neutral_ct", "transformer"],
        "Условия расчёта": ["fault_pu", "emf_pu", "feeder_time_s", "least_pickup_pu", "same_type_cts"],
    }

    least_pickup_pu = optional_quantity(
        "наименьшая уставка ДЗТ в терминале", "I_ДЗТ.мин", "о.е.", (0.01, 1), "По руководству на терминал."
    )
