"""The windings of a transformer, by the suffix that their fields, rows and fault quantities carry."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Side:
    key: str
    title: str

    def bus(self, inputs: Any) -> Any:
        return getattr(inputs.transformer, f"bus_{self.key}")

    def voltage_kv(self, inputs: Any) -> float:
        return float(getattr(inputs.transformer, f"u_{self.key}_kv"))

    def bay(self, inputs: Any) -> Any:
        return inputs.winding_bays[self]

    def ct(self, inputs: Any) -> Any:
        """The register keeps one CT with a terminal; here it is that of the HV side."""
        own = inputs.terminal.wired_ct if self == HV else getattr(inputs, f"ct_{self.key}")
        return own or getattr(self.bay(inputs), "ct", None)

    def vt(self, inputs: Any) -> Any:
        """The terminal's own VT is that of the LV side, so the HV bay on which it stands lends none."""
        if self == HV:
            return None
        own = inputs.terminal.vt if self == LV else inputs.vt_mv
        return own or getattr(self.bay(inputs), "vt", None)

    def is_delta(self, inputs: Any) -> bool:
        group = inputs.transformer.vector_group
        return (
            group
            in {HV: ("Dy11", "Dd0"), MV: ("Yd11d11",), LV: ("Yd11", "Dd0", "Yy0d11", "Yd11d11", "Ya0d11")}[
                self
            ]
        )

    def is_shifted(self, inputs: Any) -> bool:
        """Whether a star–delta transformation lies between the HV side and this one."""
        return self.is_delta(inputs) != HV.is_delta(inputs)


HV, MV, LV = Side("hv", "ВН"), Side("mv", "СН"), Side("lv", "НН")
