"""The flow that buoyancy drives past a droplet whose film is lighter or heavier than the gas."""

from spalding.basics.numerics import STANDARD_GRAVITY, Real, absolute, magnitude, maximum
from spalding.case.prepared import PreparedCase
from spalding.correlations.registry import Flow
from spalding.correlations.transfer import clift
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film


class NaturalConvection(Effect):
    """Nu0 is the larger of the forced value and Clift's law at Re = Gr^½, with Gr = g d³ |ρ_s − ρ_∞|/(ρ_f ν_f²).

    Laws in Re^½ are too high at the small Re that buoyancy gives a droplet.
    """

    field, title, over_life = "natural_convection", "natural convection", 0.9

    def stirred(self, film: Film, Pr: Real, Nu0: Real) -> Real:
        gas, surface = film.gas, film.surface
        g = magnitude(self.case.gravity) if self.case.has_gravity else STANDARD_GRAVITY
        excess = absolute(self.density(gas, surface.temperature, film.surface_vapours) - gas.density)
        Gr = (
            g
            * surface.diameter**3
            * excess
            * self.density(gas, film.temperature, film.vapours)
            / film.properties.viscosity**2
        )
        return maximum(super().stirred(film, Pr, Nu0), clift(Flow(Gr**0.5), Pr))

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return super().applies(case) and case.has_gravity
