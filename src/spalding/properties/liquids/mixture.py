"""The liquid in a droplet, of one component or many: mixing rules and vapour pressures."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from operator import mul, truediv
from typing import TYPE_CHECKING

from spalding.basics.numerics import (
    ATMOSPHERE,
    Array,
    Real,
    all_between,
    clip,
    dot,
    exp,
    log,
    minimum,
    remembering,
    total,
)
from spalding.properties.liquids.activity import activity_model
from spalding.properties.liquids.blend import Blend
from spalding.properties.liquids.curves import Constant, Curve
from spalding.properties.liquids.liquid import LIQUID_PROPERTIES, Liquid, get_liquid

if TYPE_CHECKING:
    from spalding.properties.liquids.solution import Solids

Fractions = Sequence[Real]  # by mass, one for each component

MIX_WITH_WATER = ("alcohol", "ketone", "ammonia")
_ASSOCIATION = {"water": 2.6, "alcohol": 1.5}  # Wilke and Chang's φ


def mixes_with_water(liquid: Liquid | Blend) -> bool:
    """Whether most of a liquid does. An activity function of the user's would not know of water."""
    if isinstance(liquid, Liquid):
        return liquid.family in MIX_WITH_WATER
    shares = zip(liquid.fractions, liquid.mass_fractions.values())
    return not callable(liquid.activity) and sum(y for (c, _), y in shares if c.family in MIX_WITH_WATER) >= 0.5


class LiquidMixture:
    """Properties at a temperature T and mass fractions y. With one component they are that liquid's own.

    `arrays` gives each droplet of a batch its own "fractions", or its own constant for a pure liquid's property.
    """

    solids: "Solids | None" = None

    def __init__(self, liquid: Liquid | Blend, arrays: Mapping[str, Array], *, with_water: bool = False) -> None:
        """`with_water` adds water as a last component, of which there is none at the start."""
        blend = liquid if isinstance(liquid, Blend) else None
        self.components = (liquid,) if isinstance(liquid, Liquid) else tuple(c for c, _ in liquid.fractions)
        self.start: list[Real] = list(arrays.get("fractions", blend.mass_fractions.values() if blend else [1.0]))
        self.subject = self.components[0].name if len(self.start) == 1 else (blend and blend.name) or "the blend"
        if with_water:
            self.components, self.start = (*self.components, get_liquid("water")), [*self.start, 0.0]
        self.names = [c.name for c in self.components]
        self.activity = activity_model(self.components, blend.activity if blend else None)
        self.pure = len(self.components) == 1
        self._molar_masses = [c.molar_mass for c in self.components]
        self._critical = [c.critical_temperature for c in self.components]
        self.bounds = (0.15 * min(self._critical), max(self._critical))
        self._curves: dict[str, list[Curve]] = {
            name: [getattr(c, name).curve for c in self.components]
            for name in LIQUID_PROPERTIES
            if all(getattr(c, name) for c in self.components)
        }
        for name in arrays.keys() & self._curves.keys():
            self._curves[name][0] = Constant(arrays[name])
        self._each = {name: self._property(name) for name in self._curves}
        self._own = {name: remembering(curves[0]) if arrays else curves[0] for name, curves in self._curves.items()}

    def has(self, name: str) -> bool:
        """Whether every component has an optional property."""
        return name in self._curves

    def bounded(self, T: Real) -> Real:
        """An integrator's trial steps leave the physical range; properties are only asked for within it."""
        low, high = self.bounds
        return clip(T, low, high)

    def _property(self, name: str) -> Callable[[Real], list[Real]]:
        """Each component's. One above its own critical temperature keeps the value that it has there."""
        curves, critical = self._curves[name], self._critical
        coolest = math.inf if name == "vapour_pressure" else min(critical)  # which alone goes on rising

        def each(T: Real) -> list[Real]:
            if all_between(T, 0.0, coolest):
                return [curve(T) for curve in curves]
            return [curve(minimum(T, T_c) if coolest < math.inf else T) for curve, T_c in zip(curves, critical)]

        return remembering(each)

    def mole_fractions(self, y: Fractions) -> Fractions:
        if self.pure:
            return y
        moles = list(map(truediv, y, self._molar_masses))
        scale = 1.0 / total(moles)
        return [n * scale for n in moles]

    def density(self, T: Real, y: Fractions) -> Real:
        """Volumes add."""
        if self.pure:
            return self._own["density"](T)
        return 1.0 / total(map(truediv, y, self._each["density"](T)))

    def heat_capacity(self, T: Real, y: Fractions) -> Real:
        return self._own["heat_capacity"](T) if self.pure else dot(y, self._each["heat_capacity"](T))

    def latent_heats(self, T: Real) -> list[Real]:
        return [self._own["latent_heat"](T)] if len(self._critical) == 1 else self._each["latent_heat"](T)

    def conductivity(self, T: Real, y: Fractions) -> Real:
        return self._own["conductivity"](T) if self.pure else dot(y, self._each["conductivity"](T))

    def viscosity(self, T: Real, y: Fractions) -> Real:
        return exp(dot(self.mole_fractions(y), [log(mu) for mu in self._each["viscosity"](T)]))

    def surface_tension(self, T: Real, y: Fractions) -> Real:
        return dot(self.mole_fractions(y), self._each["surface_tension"](T))

    def diffusivity(self, T: Real, y: Fractions) -> Real:
        """Wilke and Chang's, with the blend's means by mole as both the solvent and the solute."""
        x = self.mole_fractions(y)
        associated = dot(x, [1e3 * c.molar_mass * _ASSOCIATION.get(c.family or "", 1.0) for c in self.components])
        return 7.4e-15 * T * associated**0.5 / (self.viscosity(T, y) * dot(x, self._boiling_volumes) ** 0.6)

    @cached_property
    def _boiling_volumes(self) -> list[Real]:
        """In cm³/mol, at each component's normal boiling point."""
        return [
            1e6 * c.molar_mass / c.density.curve(LiquidMixture(c, {}).boiling_point(ATMOSPHERE))
            for c in self.components
        ]

    def critical_temperature(self, y: Fractions) -> Real:
        """By Kay's rule."""
        return self._critical[0] if len(self._critical) == 1 else dot(self.mole_fractions(y), self._critical)

    def partial_pressures(self, T: Real, y: Fractions) -> list[Real]:
        """Raoult's law, with the blend's activity coefficients if it has any."""
        if self.pure:
            return [self._own["vapour_pressure"](T)]
        x = self.mole_fractions(y)
        ideal = list(map(mul, x, self._each["vapour_pressure"](T)))
        if self.activity is None:
            return ideal
        return list(map(mul, self.activity(T, x), ideal))

    def boiling_point(self, pressure: float) -> float:
        """The bubble point of the starting liquid, or its critical temperature if that is lower."""
        low, high = self.bounds
        for _ in range(40):
            T = 0.5 * (low + high)
            low, high = (T, high) if total(self.partial_pressures(T, self.start)) < pressure else (low, T)
        return low
