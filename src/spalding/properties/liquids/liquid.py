"""A pure liquid and its vapour."""

import math
from functools import cache
from typing import Annotated, Any

from pydantic import PlainValidator, ValidationInfo

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, unknown
from spalding.basics.spec import Spec, plain
from spalding.properties import shipped
from spalding.properties.liquids.coolprop import fit_fluid
from spalding.properties.liquids.curves import as_curve
from spalding.properties.liquids.property import Property

LIQUID_PROPERTIES = {
    "density": units.DENSITY,
    "heat_capacity": units.HEAT_CAPACITY,
    "latent_heat": units.SPECIFIC_ENERGY,
    "vapour_pressure": units.PRESSURE,
    "conductivity": units.CONDUCTIVITY,
    "viscosity": units.VISCOSITY,
    "surface_tension": units.SURFACE_TENSION,
}
PROPERTIES = LIQUID_PROPERTIES | {
    "vapour_diffusivity": units.DIFFUSIVITY,
    "vapour_conductivity": units.CONDUCTIVITY,
    "vapour_viscosity": units.VISCOSITY,
    "vapour_heat_capacity": units.HEAT_CAPACITY,
}

_KELVIN = units.Measure(units.TEMPERATURE, 1.0, 1e4)


def _optional(check: Any) -> PlainValidator:
    return PlainValidator(lambda value: None if value is None else check(value))


def _property(*, required: bool = False) -> PlainValidator:
    def check(value: Any, info: ValidationInfo) -> Property | None:
        if value is None and not required:
            return None
        name, known = str(info.field_name), info.data
        curve = as_curve(
            value.curve if isinstance(value, Property) else value, name, PROPERTIES[name], known.get("molar_mass")
        )
        return Property(curve, name, known.get("temperature_range"), known.get("critical_temperature", math.inf))

    return PlainValidator(check)


def _span(value: Any) -> tuple[float, float]:
    ends = [_KELVIN(end) for end in units.entries(value)]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise CaseError(f"got {brief(value)}, but needs [lowest, highest]")
    return ends[0], ends[1]


class Liquid(Spec):
    """A pure liquid. Each property is called with a temperature in K, and gives SI.

    Give each as a constant, a Table, a correlation or a function. `Liquid(base="n-decane", density=642)`
    starts from a shipped liquid, and `Liquid(coolprop="R134a")` from one of CoolProp's fluids.
    """

    name: str = "custom liquid"
    vapour: str | None = None
    """Its vapour's species, shipped or in the gas's mechanism. Without one, a species is estimated."""
    molar_mass: Annotated[float, PlainValidator(units.Measure(units.MOLAR_MASS, 2e-3, 2.0))]
    critical_temperature: Annotated[float, PlainValidator(_KELVIN)]
    critical_pressure: Annotated[float | None, _optional(units.Measure(units.PRESSURE, 1e4, 1e10))] = None
    temperature_range: Annotated[tuple[float, float] | None, _optional(_span)] = None
    """Where the properties hold. A run that leaves it warns."""
    density: Annotated[Property, _property(required=True)]
    heat_capacity: Annotated[Property, _property(required=True)]
    latent_heat: Annotated[Property, _property(required=True)]
    vapour_pressure: Annotated[Property, _property(required=True)]
    conductivity: Annotated[Property | None, _property()] = None
    viscosity: Annotated[Property | None, _property()] = None
    surface_tension: Annotated[Property | None, _property()] = None
    vapour_diffusivity: Annotated[Property | None, _property()] = None
    """In the carrier, at 1 atm; it is scaled by 1/p."""
    vapour_conductivity: Annotated[Property | None, _property()] = None
    vapour_viscosity: Annotated[Property | None, _property()] = None
    vapour_heat_capacity: Annotated[Property | None, _property()] = None
    family: str | None = None
    """water, alcohol, ketone, ammonia or hydrocarbon: a blend of two families is far from ideal."""
    source: str = ""

    def __init__(self, /, *, base: "str | Liquid | None" = None, coolprop: str | None = None, **fields: Any) -> None:
        start: dict[str, Any] = {}
        if base is not None and coolprop is not None:
            raise CaseError("give base or coolprop, not both", "base")
        if coolprop is not None:
            start = fit_fluid(str(coolprop))
        elif base is not None:
            start = dict(vars(base if isinstance(base, Liquid) else get_liquid(base)))
            start["name"] += " (changed)" if fields else ""
        elif known := shipped.find("liquids", str(fields.get("vapour"))):
            entry = shipped.data("liquids")[known]
            start = {key: entry[key] for key in ("molar_mass", "critical_temperature", "critical_pressure")}
        super().__init__(**start | fields)

    def _check(self) -> None:
        if self.vapour is None and (self.vapour_heat_capacity is None or self.critical_pressure is None):
            raise CaseError(
                "name the vapour's species (such as n-decane, or one in gas.mechanism), or give "
                "vapour_heat_capacity and critical_pressure so that one can be estimated",
                "vapour",
            )

    def __hash__(self) -> int:
        return hash(self.name)  # quicker than hashing every curve

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Liquid {self.name}>"

    def _plain(self) -> Any:
        if self.name in shipped.data("liquids") and self == get_liquid(self.name):
            return self.name
        return plain({name: value for name, value in vars(self).items() if value is not None})


@cache
def _shipped_liquid(name: str) -> Liquid:
    return Liquid(name=name, **{k: v for k, v in shipped.data("liquids")[name].items() if k != "aliases"})


def get_liquid(name: str) -> Liquid:
    """A shipped liquid, by any of its names: decane, n-Decane, nC10H22."""
    if found := shipped.find("liquids", str(name)):
        return _shipped_liquid(found)
    if shipped.find("surrogates", str(name)):
        raise CaseError(f"{name!r} is a blend, and a pure liquid is needed here. `surrogates()` gives its components")
    raise CaseError(unknown("liquid", name, shipped.data("liquids"), misspelt_only=True))


def liquids() -> list[str]:
    """The names of the shipped liquids."""
    return list(shipped.data("liquids"))
