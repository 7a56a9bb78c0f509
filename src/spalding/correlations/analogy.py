"""The Chilton-Colburn analogy between heat and mass transfer, for a plate, a pipe and a sphere."""

from dataclasses import dataclass

import numpy as np

from spalding.basics import units
from spalding.basics.errors import warn
from spalding.basics.numerics import Real
from spalding.correlations.checks import checked, outside
from spalding.correlations.sphere import nusselt

__all__ = ["Convection", "Fluid", "j_factor", "pipe", "plate", "plate_local", "sphere"]

_PLATE_TRANSITION = 5e5
_PIPE_TRANSITION = 2300.0


@dataclass(frozen=True, kw_only=True)
class Fluid:
    """A fluid's properties in SI, with the diffusivity of the species that is transferred."""

    density: Real
    viscosity: Real
    conductivity: Real
    heat_capacity: Real
    diffusivity: Real

    def __post_init__(self) -> None:
        kinds = (units.DENSITY, units.VISCOSITY, units.CONDUCTIVITY, units.HEAT_CAPACITY, units.DIFFUSIVITY)
        for (name, value), kind in zip(vars(self).items(), kinds, strict=True):
            object.__setattr__(self, name, checked(name, value, kind))

    @property
    def Pr(self) -> Real:
        return self.viscosity * self.heat_capacity / self.conductivity

    @property
    def Sc(self) -> Real:
        return self.viscosity / (self.density * self.diffusivity)

    @property
    def Le(self) -> Real:
        return self.Sc / self.Pr

    def mass_transfer_coefficient(self, h: Real) -> Real:
        """h_m = h/(ρ c_p Le^⅔), in m/s."""
        return units.to_si_array(h, units.HEAT_TRANSFER_COEFFICIENT) / (
            self.density * self.heat_capacity * self.Le ** (2 / 3)
        )

    def heat_transfer_coefficient(self, h_m: Real) -> Real:
        """h = h_m ρ c_p Le^⅔, in W/(m² K)."""
        return units.to_si_array(h_m, units.VELOCITY) / self.mass_transfer_coefficient(1.0)


@dataclass(frozen=True)
class Convection:
    """Heat and mass transfer on one surface. `C_f` is the skin friction coefficient, NaN for a sphere."""

    Re: Real
    Nu: Real
    Sh: Real
    h: Real
    h_m: Real
    j_H: Real
    j_M: Real
    C_f: Real


def j_factor(Nu: Real, Re: Real, Pr: Real) -> Real:
    """j_H = Nu/(Re Pr^⅓); with Sh and Sc, j_M."""
    return checked("Nu", Nu) / (checked("Re", Re) * checked("Pr", Pr) ** (1 / 3))


def _reynolds(fluid: Fluid, velocity: Real, length: Real) -> tuple[Real, Real]:
    """Re, and the length in SI."""
    length = checked("length", length, units.LENGTH)
    return fluid.density * checked("velocity", velocity, units.VELOCITY) * length / fluid.viscosity, length


def _convection(fluid: Fluid, length: Real, Re: Real, Nu: Real, Sh: Real, C_f: Real) -> Convection:
    h, h_m = Nu * fluid.conductivity / length, Sh * fluid.diffusivity / length
    return Convection(Re, Nu, Sh, h, h_m, j_factor(Nu, Re, fluid.Pr), j_factor(Sh, Re, fluid.Sc), C_f)


def _boundary_layer(fluid: Fluid, length: Real, Re: Real, j_Re: Real) -> Convection:
    return _convection(fluid, length, Re, j_Re * fluid.Pr ** (1 / 3), j_Re * fluid.Sc ** (1 / 3), 2 * j_Re / Re)


def plate_local(fluid: Fluid, velocity: Real, x: Real) -> Convection:
    """At x from a flat plate's edge: Nu_x = 0.332 Re_x^½ Pr^⅓ up to Re 5e5, then 0.0296 Re_x^0.8 Pr^⅓."""
    Re, x = _reynolds(fluid, velocity, x)
    warn(outside("the flat plate", "Re", Re, 0, 1e8))
    return _boundary_layer(fluid, x, Re, np.where(Re <= _PLATE_TRANSITION, 0.332 * Re**0.5, 0.0296 * Re**0.8))


def plate(fluid: Fluid, velocity: Real, length: Real) -> Convection:
    """The mean over a flat plate: the integral of `plate_local`."""
    Re, length = _reynolds(fluid, velocity, length)
    warn(outside("the flat plate", "Re", Re, 0, 1e8))
    laminar = np.minimum(Re, _PLATE_TRANSITION)
    return _boundary_layer(fluid, length, Re, 0.664 * laminar**0.5 + 0.037 * (Re**0.8 - laminar**0.8))


def pipe(fluid: Fluid, velocity: Real, diameter: Real) -> Convection:
    """Developed flow in a smooth pipe: Nu = 3.66 below Re 2300, then Gnielinski's (1976) correlation.

    Sh is the same law with Sc for Pr, since the analogy fails in laminar flow.
    """
    Re, diameter = _reynolds(fluid, velocity, diameter)
    laminar, turbulent = Re < _PIPE_TRANSITION, np.maximum(Re, _PIPE_TRANSITION)
    warn(outside("Gnielinski's correlation", "Re", np.extract(np.logical_not(laminar), Re), 3000, 5e6))
    f = (0.79 * np.log(turbulent) - 1.64) ** -2 / 8  # an eighth of Darcy's friction factor

    def law(Pr: Real) -> Real:
        gnielinski = f * (turbulent - 1000) * Pr / (1 + 12.7 * f**0.5 * (Pr ** (2 / 3) - 1))
        return np.where(laminar, 3.66, gnielinski)[()]

    return _convection(fluid, diameter, Re, law(fluid.Pr), law(fluid.Sc), np.where(laminar, 16 / Re, 2 * f)[()])


def sphere(fluid: Fluid, velocity: Real, diameter: Real) -> Convection:
    """A sphere, by Ranz and Marshall. The analogy holds for the part above the still-gas value of 2."""
    Re, diameter = _reynolds(fluid, velocity, diameter)
    Nu = nusselt(Re, fluid.Pr)
    return _convection(fluid, diameter, Re, Nu, 2 + (Nu - 2) * fluid.Le ** (1 / 3), np.nan)
