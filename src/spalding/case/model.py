"""The choice of laws and of optional effects."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from spalding.basics import units
from spalding.basics.spec import Spec
from spalding.case.fields import Choice, Flag, Needs, Number, Part
from spalding.correlations.registry import LawKind, find_law

_Flag = Annotated[bool, Flag()]
_Fraction = Annotated[float, Number(units.NUMBER, 0.0, 1.0)]


class Radiation(Spec):
    """Grey radiation between the droplet's surface and walls all round it."""

    emissivity: _Fraction
    wall_temperature: Annotated[float | None, Number(units.TEMPERATURE, 0.0, 6000.0, optional=True)] = None
    """The gas's temperature, unless given."""


class Fibre(Spec):
    """A fibre that conducts heat to the droplet: one arm if it ends there, two if it passes through."""

    diameter: Annotated[float, Number(units.LENGTH, 1e-9, 0.005)]
    conductivity: Annotated[float, Number(units.CONDUCTIVITY, 0.0, 5000.0)]
    arms: Annotated[int, Field(ge=1, le=12)] = 1


def _law(kind: LawKind) -> PlainValidator:
    def check(given: Any) -> Any:
        law = find_law(kind, given)
        return given if callable(given) else law.name

    return PlainValidator(check)


class Model(Spec):
    """The defaults are Abramzon and Sirignano's model of a droplet at one temperature throughout."""

    drag: Annotated[str | Callable[..., Any], _law("drag")] = "standard"
    """A law's name, or a function of the flow that gives ζ = C_D Re_∞/24."""
    transfer: Annotated[str | Callable[..., Any], _law("transfer")] = "froessling"
    """A law's name, or a function of (flow, Pr) that gives Nu; it is called with Sc for Sh."""
    interior: Annotated[
        str,
        Choice("uniform", "conduction", "effective"),
        Needs(conduction=("conductivity",), effective=("conductivity", "viscosity")),
    ] = "uniform"
    interior_nodes: Annotated[int, Field(ge=3, le=400)] = 40
    deformation: Annotated[_Flag, Needs("surface_tension")] = False
    non_equilibrium: _Flag = False
    natural_convection: _Flag = False
    radiation: Annotated[Radiation | None, Part(Radiation, optional=True)] = None
    fibre: Annotated[Fibre | None, Part(Fibre, optional=True)] = None
    film_thickening: _Flag = True
    """False is the classical model, in which F(B) = 1."""
    unity_lewis: _Flag = False
    """True is the classical model with Le = 1 and B_T = B_M."""
    film_weight: _Fraction = 1 / 3
    """Where the film's properties are taken, from the surface (0) to the far gas (1)."""
