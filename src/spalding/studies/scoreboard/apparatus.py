"""The one rule that turns an experiment's apparatus into the two models that are held against it."""

from dataclasses import dataclass
from typing import Any

from spalding.case import Case, Model, Radiation
from spalding.studies.effects import left_out

RULE = (
    "The plain model is the default one, with no drag on a held drop. The full model adds every effect that "
    "`spalding effects` would try (the real gas only above 2 bar), natural convection unless in microgravity, "
    "the fibre, a furnace's radiation with emissivity 'auto', and Clift's transfer law for a free drop."
)

_DENSE = 2e5  # Pa. Below it the real gas changes next to nothing, and it is unchecked for water and ethanol.


@dataclass(frozen=True, kw_only=True)
class Apparatus:
    """What is known of an experiment. A `furnace` has its walls at the gas's temperature."""

    held: bool
    microgravity: bool = False
    furnace: bool = False
    fibre: dict[str, Any] | None = None

    def plain(self, case: Case) -> Case:
        return case.replace(model=Model(drag="none") if self.held else Model())

    def full(self, case: Case) -> Case:
        case = self.plain(case)
        fields = left_out(case) | {
            "natural_convection": not self.microgravity,
            "fibre": self.fibre,
            "radiation": Radiation(emissivity="auto") if self.furnace else None,
        }
        if case.gas.pressure <= _DENSE:
            fields["real_gas"] = False
        if not self.held:
            fields["transfer"] = "clift"  # a free drop slows to a small Re, where laws in Re^½ are too high
        return case.replace(model=case.model.replace(fields))
