from apps.grid.models.base import Equipment
from apps.grid.models.bays import Bay
from apps.grid.models.fuses import FuseType
from apps.grid.models.instruments import CurrentTransformer, Terminal, VoltageTransformer
from apps.grid.models.lines import Line, LineCoupling, Tap
from apps.grid.models.machines import Generator, Transformer
from apps.grid.models.menus import MenuVersion
from apps.grid.models.stages import ProtectionStage
from apps.grid.models.stations import Bus, Substation
from apps.grid.models.supply import Coupler, PowerSystem, Regime, Switching

__all__ = [
    "Bay",
    "Bus",
    "Coupler",
    "CurrentTransformer",
    "Equipment",
    "FuseType",
    "Generator",
    "Line",
    "LineCoupling",
    "MenuVersion",
    "PowerSystem",
    "ProtectionStage",
    "Regime",
    "Substation",
    "Switching",
    "Tap",
    "Terminal",
    "Transformer",
    "VoltageTransformer",
]
