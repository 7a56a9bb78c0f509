"""The time that the film takes to grow, about a droplet that is put suddenly into the gas."""

import math

from spalding.basics.numerics import Real
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film
from spalding.physics.surface import Surface


class UnsteadyGas(Effect):
    """Nu0 = 2 + [(Nu0 − 2)² + d² Pr/(π ν t + 0.01 d²)]^½, with the far gas's ν at the mean of T_s and T_∞.

    The form is Spalding's own: a sphere's transient conduction, joined to the steady convection.
    """

    field, title, over_life = "unsteady_gas", "the time that the film takes to form", 2.0
    depends_on_time = True
    _known: tuple[Surface, Real] | None = None

    def stirred(self, film: Film, Pr: Real, Nu0: Real) -> Real:
        gas, surface = film.gas, film.surface
        if self._known is None or self._known[0] is not surface:
            T = 0.5 * (surface.temperature + gas.temperature)
            nu = self.properties(gas, T, gas.vapours).viscosity / self.density(gas, T, gas.vapours)
            self._known = (surface, 1.0 / (math.pi * nu * surface.droplet.time / surface.diameter**2 + 0.01))
        return 2.0 + ((super().stirred(film, Pr, Nu0) - 2.0) ** 2 + Pr * self._known[1]) ** 0.5
