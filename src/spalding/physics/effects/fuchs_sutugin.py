"""The transition regime, in which a droplet is not much larger than the gas's mean free path."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from spalding.basics.numerics import GAS_CONSTANT, Real
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.film import Film
from spalding.physics.warnings import WarningRule, in_range


def _knudsen(now: Exchange) -> Real:
    """Of the far gas."""
    return now.gas.viscosity * (math.pi / (2.0 * now.gas.pressure * now.gas.density)) ** 0.5 / now.diameter


class FuchsSutugin(Effect):
    """Sh* is multiplied by β = (1 + Kn)/(1 + (4/3 + 0.377) Kn + 4 Kn²/3), for molecules that all stick.

    Kn = 2λ/d and λ = 3D/c̄, with the vapour's mean molecular speed: only that λ gives the free-molecular limit.
    Nu* takes the same factor, with the thermal diffusivity and the gas's speed.
    """

    field, value = "non_equilibrium", "fuchs-sutugin"
    title, over_life = "the gas's mean free path, which counts at this size", 1.55

    def modified(self, film: Film, Pr: Real, molar_mass: Real) -> Callable[[Real], Real]:
        continuum = super().modified(film, Pr, molar_mass)
        diffusivity = film.properties.viscosity / (self.density(film.gas, film.temperature, film.vapours) * Pr)
        speed = (8.0 * GAS_CONSTANT * film.temperature / (math.pi * molar_mass)) ** 0.5
        Kn = 6.0 * diffusivity / (speed * film.surface.diameter)
        beta = (1.0 + Kn) / (1.0 + Kn * (4 / 3 + 0.377 + 4 / 3 * Kn))
        return lambda L: beta * continuum(L)

    @staticmethod
    def may_matter(physics: Physics, now: Exchange) -> Any:
        return _knudsen(now) > 2e-3

    @staticmethod
    def signs(physics: Physics) -> Iterator[WarningRule]:
        if physics.model.non_equilibrium:
            meaning = "Langmuir-Knudsen leaves the flow of heat a continuum's; set non_equilibrium='fuchs-sutugin'"
            yield in_range("the starting Knudsen number", _knudsen, 0, 0.02, meaning, when="start")
