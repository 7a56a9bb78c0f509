"""The flow that buoyancy drives past a droplet whose film is lighter or heavier than the gas."""

from dataclasses import replace

from spalding.basics.numerics import STANDARD_GRAVITY, Real, absolute, magnitude, maximum
from spalding.correlations.registry import Flow
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Physics
from spalding.physics.film import Film


def grashof(physics: Physics, film: Film) -> Real:
    """g d³ |ρ_s − ρ_∞|/(ρ_f ν_f²). The densities are in the ratios that they have in an ideal gas."""
    gas, case = film.gas, physics.case
    g = magnitude(case.gravity) if case.has_gravity else STANDARD_GRAVITY
    surface, middle = (
        physics.mixture.molar_mass(Y, gas.inert_molar_mass) / gas.molar_mass * gas.temperature / T
        for T, Y in ((film.surface.temperature, film.surface_vapours), (film.temperature, film.vapours))
    )
    return (
        g * film.surface.diameter**3 * absolute(surface - 1.0) * middle * (gas.density / film.properties.viscosity) ** 2
    )


class NaturalConvection(Effect):
    """Re in the transfer law becomes max(Re, Gr^½)."""

    field = "natural_convection"

    def with_rates(self, film: Film) -> Film:
        film.flow = replace(film.flow, Re=maximum(film.flow.Re, grashof(self, film) ** 0.5))
        return super().with_rates(film)

    def drag_flow(self, film: Film, d: Real) -> Flow:
        Re = film.gas.density * film.surface.droplet.slip_speed * d / film.properties.viscosity
        return replace(film.flow, Re=Re)
