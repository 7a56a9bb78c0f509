"""Grey radiation from walls all round the droplet, absorbed at its surface."""

import math

from spalding.basics.numerics import Real
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m² K⁴)


class Radiation(Effect):
    """ε σ π d² (T_wall⁴ − T⁴)"""

    field = "radiation"

    def heat_from_surroundings(self, film: Film) -> Real:
        walls, surface = self.model.radiation, film.surface
        assert walls
        T_wall = film.gas.temperature if walls.wall_temperature is None else walls.wall_temperature
        black = STEFAN_BOLTZMANN * math.pi * surface.diameter**2 * (T_wall**4 - surface.temperature**4)
        return super().heat_from_surroundings(film) + walls.emissivity * black
