"""What may be dissolved or suspended in a droplet, and what each does to water."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from pydantic import PlainValidator

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, unknown, within
from spalding.basics.numerics import Array
from spalding.basics.spec import Spec, build
from spalding.basics.table import Table, as_table
from spalding.properties import shipped

_FRACTION = units.Measure(units.NUMBER, 0.0, 1.0)
_WATER_DENSITY = 997.1  # kg/m³, at 25 °C
DRY = 0.99  # the mass fraction at which a solute that does not crystallise counts as dry


def _activity_table(given: Any) -> Table | None:
    if given is None:
        return None
    table = as_table(given, _FRACTION, _FRACTION)
    if not table or (table.points[0], table.values[0]) != (0.0, 1.0) or (np.diff(table.values) >= 0).any():
        raise CaseError("needs a table against the mass fraction that falls from 1 at 0, as [[0, 1], [0.3, 0.8]]")
    return table


class Solute(Spec):
    """A solute of your own, or with no `kappa` and no `water_activity`, an inert solid.

    Parameters
    ----------
    name : str, default "solute"
    density : float
        Of the dry solid, in kg/m³. Its volume and the liquid's add.
    kappa : float, default 0
        Petters and Kreidenweis's hygroscopicity: 1/a_w = 1 + κ V_solute/V_water.
    water_activity : Table, optional
        a_w against the solute's mass fraction, in place of `kappa`. The droplet counts as dried at its last row.
    efflorescence : float, default 0
        The water activity at which it crystallises.
    heat_capacity : float, default 1000
        In J/(kg K).
    diffusivity : float, default 1e-9
        In water at 25 °C, in m²/s. It is used only where `Model.mixing` is not "uniform".

    Examples
    --------
    >>> protein = sp.Solute(name="protein", density=1350, kappa=0.1)
    >>> droplet = sp.Droplet(liquid="water", solute={protein: 0.05}, diameter="20 um", temperature=293)
    """

    name: str = "solute"
    density: Annotated[float, PlainValidator(units.Measure(units.DENSITY, 100.0, 2.5e4))]
    kappa: Annotated[float, PlainValidator(units.Measure(units.NUMBER, 0.0, 10.0))] = 0.0
    water_activity: Annotated[Table | None, PlainValidator(_activity_table)] = None
    efflorescence: Annotated[float, PlainValidator(units.Measure(units.NUMBER, 0.0, 0.999))] = 0.0
    heat_capacity: Annotated[float, PlainValidator(units.Measure(units.HEAT_CAPACITY, 50.0, 1e4))] = 1000.0
    diffusivity: Annotated[float, PlainValidator(units.Measure(units.DIFFUSIVITY, 1e-16, 1e-6))] = 1e-9

    def _check(self) -> None:
        if self.kappa and self.water_activity:
            raise CaseError("give kappa or water_activity, not both", "kappa")

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class SoluteData:
    """A solute as the model uses it. The functions are of its mass fraction w in water."""

    name: str
    water_activity: Callable[[Array], Any] | None  # None for an inert solid
    density: Callable[[Array], Any]  # of the solution, at room temperature
    known_to: float  # the largest w at which the functions were measured, and so at which a droplet may start
    driest: float  # the largest w to which a droplet is followed
    efflorescence: float = 0.0
    heat_capacity: float
    diffusivity: float
    decomposes: float = np.inf  # K


def _additive(density: float) -> Callable[[Array], Any]:
    return lambda w: 1.0 / (w / density + (1.0 - w) / _WATER_DENSITY)


def _per_cent(*coefficients: float) -> Callable[[Array], Any]:
    return lambda w: polyval(100.0 * w, coefficients)


def _from_users(solute: Solute) -> SoluteData:
    table, per_mass = solute.water_activity, solute.kappa * _WATER_DENSITY / solute.density
    limit = min(table.points[-1], DRY) if table else DRY
    return SoluteData(
        name=solute.name,
        water_activity=table or ((lambda w: (1.0 - w) / (1.0 - w + per_mass * w)) if per_mass else None),
        density=_additive(solute.density),
        known_to=limit,
        driest=limit,
        efflorescence=solute.efflorescence,
        heat_capacity=solute.heat_capacity,
        diffusivity=solute.diffusivity,
    )


SHIPPED = {
    # Tang's polynomials, at 25 °C. They end a little before the salts crystallise, and are never extrapolated.
    "NaCl": SoluteData(
        name="NaCl",
        water_activity=_per_cent(1.0, -6.366e-3, 8.624e-5, -1.158e-5, 1.518e-7),
        density=_per_cent(997.1, 7.41, -3.741e-2, 2.252e-3, -2.06e-5),
        known_to=0.45,
        driest=0.45,
        efflorescence=0.45,
        heat_capacity=860.0,
        diffusivity=1.5e-9,
    ),
    "ammonium sulphate": SoluteData(
        name="ammonium sulphate",
        water_activity=_per_cent(1.0, -2.715e-3, 3.113e-5, -2.336e-6, 1.412e-8),
        density=_per_cent(997.1, 5.92, -5.036e-3, 1.024e-5),
        known_to=0.78,
        driest=0.78,
        efflorescence=0.35,
        heat_capacity=1420.0,
        diffusivity=1.0e-9,
    ),
    # Zobrist and others 2011. It makes a glass, and does not crystallise.
    "sucrose": SoluteData(
        name="sucrose",
        water_activity=lambda w: (1.0 - w) / (1.0 - 0.99721 * w + 0.13599 * w * w),
        density=partial(polyval, c=(998.9, 361.5, 296.4, -318.6, 241.91)),
        known_to=DRY,
        driest=DRY,
        heat_capacity=1250.0,
        diffusivity=5.2e-10,
    ),
    # Raoult's law, which is followed until the water has gone.
    "urea": SoluteData(
        name="urea",
        water_activity=lambda w: (1.0 - w) / (1.0 - w + w * 18.015 / 60.056),
        density=partial(polyval, c=(998.1, 262.2, 52.0)),
        known_to=0.46,
        driest=DRY,
        heat_capacity=1550.0,
        diffusivity=1.4e-9,
        decomposes=406.0,
    ),
    "inert": _from_users(Solute(name="inert", density=2000.0, diffusivity=1e-11)),
}
_ALIASES = {
    "NaCl": ("salt", "sodium chloride"),
    "ammonium sulphate": ("ammonium sulfate", "(NH4)2SO4"),
    "sucrose": ("sugar",),
    "inert": ("solid", "inert solid"),
}
_NAMES = {shipped.simplified(alias): name for name in SHIPPED for alias in (name, *_ALIASES.get(name, ()))}

Solutes = tuple[tuple[str | Solute, float], ...]


def data_of(solute: str | Solute) -> SoluteData:
    return SHIPPED[solute] if isinstance(solute, str) else _from_users(solute)


def as_solutes(given: Any) -> Solutes | None:
    """Solutes with their mass fractions, from a mapping or from pairs."""
    pairs = list(given.items()) if isinstance(given, Mapping) else given or []
    if not isinstance(pairs, list | tuple) or any(not isinstance(p, list | tuple) or len(p) != 2 for p in pairs):
        raise CaseError(f"got {brief(given)}, but needs mass fractions, as in {{NaCl: 0.009}}, or [solute, fraction]s")
    checked: dict[str, tuple[str | Solute, float]] = {}
    for i, (solute, fraction) in enumerate(pairs):
        with within(solute if isinstance(solute, str) else i):
            found = _NAMES.get(shipped.simplified(solute)) if isinstance(solute, str) else build(Solute, solute)
            if found is None:
                raise CaseError(unknown("solute", solute, SHIPPED, misspelt_only=True) + "; or define a Solute")
            if str(found) in checked:
                raise CaseError(f"{found} is there twice. Give each solute once, under its own name")
            checked[str(found)] = (found, _FRACTION(fraction))
    return tuple(checked.values()) or None
