"""A liquid with solutes in it. They never leave it, so together they make one last component."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spalding.basics.numerics import Real, absolute, clip, total
from spalding.basics.table import Table
from spalding.properties.liquids.mixture import Fractions, LiquidMixture
from spalding.properties.liquids.solutes import Solute, Solutes, data_of

_DRY_SOLID = 0.999  # the mass fraction at which inert solids count as dry
_ROWS = 3000


@dataclass(frozen=True, kw_only=True)
class Solids:
    """Solutes in fixed `shares`. The tables are against their total mass fraction, w."""

    shares: dict[str, float]
    soluble: bool
    water_activity: Table
    volume: Table  # that they add to a kilogram of solution, in m³
    known_to: float
    driest: float
    heat_capacity: float
    diffusivity: float
    decomposes: float


def make_up(solutes: Solutes) -> tuple[tuple[str | Solute, float], ...]:
    """Each solute's share of them all."""
    whole = sum(w for _, w in solutes)
    return tuple((solute, round(w / whole if whole else 1 / len(solutes), 12)) for solute, w in solutes)


@lru_cache(maxsize=32)
def solids(shares: tuple[tuple[str | Solute, float], ...]) -> Solids:
    """By the rule of Zdanovskii, Stokes and Robinson: each solute holds the water that it would hold alone.

    The droplet has dried when the first of them crystallises, or comes to the end of its data.
    """
    present = [(data_of(solute), share) for solute, share in shares if share]
    alone = {data.name: data.driest * np.linspace(0.0, 1.0, _ROWS)[1:] ** 2 for data, _ in present}
    activities = {data.name: data.water_activity(alone[data.name]) for data, _ in present if data.water_activity}
    lowest = max((max(activities[d.name][-1], d.efflorescence) for d, _ in present if d.water_activity), default=1.0)
    a = next(iter(activities.values()), np.ones(1))
    a = np.append(a[a > lowest + 1e-9], lowest)
    water, volume, known = 0.0 * a, 0.0 * a, np.ones(len(a), bool)  # for each kilogram of solids
    for data, share in present:
        w = np.ones_like(a)
        if data.water_activity:
            w = np.interp(-a, -np.append(1.0, activities[data.name]), np.append(0.0, alone[data.name]))
            known &= w <= data.known_to + 1e-9
        measured = np.minimum(w, data.known_to)  # beyond that, the apparent volume stays as it is
        volume += share * (1.0 / data.density(measured) - (1.0 - measured) / data.density(0.0 * w)) / measured
        water += share * (1.0 - w) / w
    w = 1.0 / (1.0 + water) if activities else np.array([_DRY_SOLID])
    points = [0.0, *w.tolist(), 1.0]
    return Solids(
        shares={str(solute): share for solute, share in shares},
        soluble=bool(activities),
        water_activity=Table(points, [1.0, *a.tolist(), 0.0 if activities else 1.0]),
        volume=Table(points, [0.0, *(w * volume).tolist(), float(volume[-1])]),
        known_to=float(w[known][-1]),
        driest=float(w[-1]),
        heat_capacity=sum(share * data.heat_capacity for data, share in present),
        diffusivity=sum(share * data.diffusivity for data, share in present),
        decomposes=min(data.decomposes for data, _ in present),
    )


class Solution(LiquidMixture):
    """The solids change the liquid's density, heat capacity and vapour pressure. Its other properties stay its own."""

    solids: Solids

    def __init__(self, solvent: LiquidMixture, dissolved: Solids, fraction: Real) -> None:
        vars(self).update(vars(solvent))
        self.solids, self.solvent, self.pure = dissolved, solvent, False
        self.start = [*(y * (1.0 - fraction) for y in solvent.start), fraction]

    def _of_solvent(self, y: Fractions) -> Fractions:
        if self.solvent.pure:
            return [1.0]
        scale = 1.0 / (total(map(absolute, y[:-1])) + 1e-30)
        return [absolute(y_i) * scale + 1e-30 for y_i in y[:-1]]

    def mole_fractions(self, y: Fractions) -> Fractions:
        return self.solvent.mole_fractions(self._of_solvent(y))

    def density(self, T: Real, y: Fractions) -> Real:
        w = clip(y[-1], 0.0, 1.0)
        return 1.0 / ((1.0 - w) / self.solvent.density(T, self._of_solvent(y)) + self.solids.volume(w))

    def heat_capacity(self, T: Real, y: Fractions) -> Real:
        w = clip(y[-1], 0.0, 1.0)
        return (1.0 - w) * self.solvent.heat_capacity(T, self._of_solvent(y)) + w * self.solids.heat_capacity

    def conductivity(self, T: Real, y: Fractions) -> Real:
        return self.solvent.conductivity(T, self._of_solvent(y))

    def partial_pressures(self, T: Real, y: Fractions) -> list[Real]:
        a_w = self.solids.water_activity(y[-1])
        return [a_w * p for p in self.solvent.partial_pressures(T, self._of_solvent(y))]

    def diffusivity(self, T: Real, y: Fractions) -> Real:
        """The solids', which goes as T/μ (Stokes and Einstein) from its value in water at 25 °C."""
        return self.solids.diffusivity * (T / 298.15) * (8.9e-4 / self.viscosity(T, y))
