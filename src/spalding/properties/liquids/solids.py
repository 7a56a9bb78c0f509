"""A droplet's solutes. They never leave it, so together they make one last component: the solids."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spalding.basics.table import Table
from spalding.properties.liquids.solutes import Solute, Solutes, data_of

_DRY_SOLID = 0.999  # the mass fraction at which inert solids count as dry
_ROWS = 3000


@dataclass(frozen=True, kw_only=True)
class Solids:
    """Solutes in fixed `shares`. The tables are against their total mass fraction, w."""

    TRACED = ("water_activity", "volume", "driest", "heat_capacity")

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

    The droplet has dried at the mean, by mass, of the activities at which each would crystallise or come to the end
    of its data. One whose data end sooner keeps the water that it has there.
    """
    present = [(data_of(solute), share) for solute, share in shares if share]
    alone = {data.name: data.driest * np.linspace(0.0, 1.0, _ROWS)[1:] ** 2 for data, _ in present}
    activities = {data.name: data.water_activity(alone[data.name]) for data, _ in present if data.water_activity}
    ends = [(max(activities[d.name][-1], d.efflorescence), share) for d, share in present if d.water_activity]
    lowest = sum(end * share for end, share in ends) / sum(share for _, share in ends) if ends else 1.0
    a = np.unique(np.concatenate([[lowest], *activities.values()]))[::-1]
    a = np.append(a[a > lowest + 1e-9], lowest)
    water, volume = 0.0 * a, 0.0 * a  # for each kilogram of solids
    for data, share in present:
        w = np.ones_like(a)
        if data.water_activity:
            w = np.interp(-a, -np.append(1.0, activities[data.name]), np.append(0.0, alone[data.name]))
        measured = np.minimum(w, data.known_to)  # beyond that, the apparent volume stays as it is
        volume += share * (1.0 / data.density(measured) - (1.0 - measured) / data.density(0.0 * w)) / measured
        water += share * (1.0 - w) / w
    w = 1.0 / (1.0 + water)
    driest = min(float(w[-1]), _DRY_SOLID)
    rows = (w < driest - 1e-12) & (np.diff(w, prepend=0.0) > 1e-14)
    a, volume = (np.append(column[rows], np.interp(driest, w, column)) for column in (a, volume))
    w = np.append(w[rows], driest)
    least_known = sum(share * (1.0 / data.known_to - 1.0) for data, share in present if data.water_activity)
    points = [0.0, *w.tolist(), 1.0]
    return Solids(
        shares={str(solute): share for solute, share in shares},
        soluble=bool(activities),
        water_activity=Table(points, [1.0, *a.tolist(), 0.0 if activities else 1.0]),
        volume=Table(points, [0.0, *(w * volume).tolist(), float(volume[-1])]),
        known_to=min(1.0 / (1.0 + least_known), driest),
        driest=driest,
        heat_capacity=sum(share * data.heat_capacity for data, share in present),
        diffusivity=sum(share * data.diffusivity for data, share in present),
        decomposes=min(data.decomposes for data, _ in present),
    )
