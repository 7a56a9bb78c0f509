"""Heat conducted to the droplet along the fibre that holds it."""

import math
from collections.abc import Iterator

from spalding.basics.numerics import Real
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.film import Film
from spalding.physics.warnings import WarningRule, in_range


class Fibre(Effect):
    """Each arm is a long steady fin in still gas, with h = 0.36 k_∞/d_fibre."""

    field = "fibre"

    def heat_from_surroundings(self, film: Film) -> Real:
        fibre, gas = self.model.fibre, film.gas
        assert fibre
        h = 0.36 * gas.conductivity / fibre.diameter
        fin = 0.5 * math.pi * (h * fibre.conductivity * fibre.diameter**3) ** 0.5
        return super().heat_from_surroundings(film) + fibre.arms * fin * (gas.temperature - film.surface.temperature)

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        def reynolds(now: Exchange) -> Real:
            assert physics.model.fibre
            return now.flow.Re * physics.model.fibre.diameter / now.diameter

        yield in_range("the fibre's Re", reynolds, 0, 1, "its heat is that in still gas, and so too low")
