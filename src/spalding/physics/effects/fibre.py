"""Heat conducted to the droplet along the fibre that holds it."""

import math
from collections.abc import Iterator

from scipy.special import exp1

from spalding.basics.numerics import TINY, Real, exp, minimum
from spalding.case import Model
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.film import Film
from spalding.physics.warnings import WarningRule, in_range


class Fibre(Effect):
    """Each arm is a long steady fin in still gas, with h = 0.36 k_∞/d_fibre.

    Its root lies in the droplet's cold film, which leaves it 1 − z e^z E1(z) of its heat. z is the droplet's radius
    over the fin's length, (k_fibre d_fibre/4h)^½.
    """

    field = "fibre"

    def heat_from_surroundings(self, film: Film) -> Real:
        fibre, gas = self.model.fibre, film.gas
        assert fibre
        h = 0.36 * gas.conductivity / fibre.diameter
        fin = 0.5 * math.pi * (h * fibre.conductivity * fibre.diameter**3) ** 0.5
        z = minimum(
            0.5 * film.surface.diameter * (4.0 * h / (fibre.conductivity * fibre.diameter + TINY)) ** 0.5, 600.0
        )
        shielded = 1.0 - z * exp(z) * (float(exp1(z)) if type(z) is float else exp1(z))
        heat = fibre.arms * fin * shielded * (gas.temperature - film.surface.temperature)
        return super().heat_from_surroundings(film) + heat

    @classmethod
    def is_on(cls, model: Model) -> bool:
        return model.fibre is not None

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return False  # only the user knows of a fibre

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        def reynolds(now: Exchange) -> Real:
            assert physics.model.fibre
            return now.flow.Re * physics.model.fibre.diameter / now.diameter

        def thickness(now: Exchange) -> Real:
            assert physics.model.fibre
            return physics.model.fibre.diameter / now.diameter

        meaning = "the droplet is no sphere on so thick a fibre"
        yield in_range("the fibre's diameter over the droplet's", thickness, 0, 0.5, meaning, when="start")
        yield in_range("the fibre's Re", reynolds, 0, 1, "its heat is that in still gas, and so too low")
