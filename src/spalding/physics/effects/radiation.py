"""Grey radiation from walls all round the droplet, absorbed at its surface."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from spalding.basics.numerics import Real, clip, dot, log, minimum, total
from spalding.basics.table import Table
from spalding.case import Model
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Physics
from spalding.physics.film import Film
from spalding.physics.warnings import WarningRule

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m² K⁴)

# The share of the radiation from black walls at 741 K that a droplet absorbs, by geometric optics from measured
# optical constants (Myers and others 2018; Segelstein 1981): of n-octane, toluene, ethanol and water.
_DIAMETERS = (20e-6, 100e-6, 400e-6, 700e-6, 2e-3)
_ABSORPTANCES = {
    "alkane": (0.07, 0.19, 0.41, 0.52, 0.72),
    "aromatic": (0.09, 0.25, 0.47, 0.57, 0.75),
    "alcohol": (0.27, 0.50, 0.68, 0.75, 0.86),
    "water": (0.57, 0.85, 0.92, 0.93, 0.94),
}
_KINDS = {"water": "water", "ammonia": "water", "alcohol": "alcohol", "ketone": "alcohol"}
_AT_1500_K = 0.68  # of that: hotter walls shine where liquids are clearer


class Radiation(Effect):
    """ε σ π d² (T_wall⁴ − T⁴)"""

    field = "radiation"

    def heat_from_surroundings(self, film: Film) -> Real:
        walls, surface = self.model.radiation, film.surface
        assert walls
        T_wall = film.gas.temperature if walls.wall_temperature is None else walls.wall_temperature
        emissivity = self._absorptance(film, T_wall) if isinstance(walls.emissivity, str) else walls.emissivity
        black = STEFAN_BOLTZMANN * math.pi * surface.diameter**2 * (T_wall**4 - surface.temperature**4)
        return super().heat_from_surroundings(film) + emissivity * black

    @cached_property
    def _tables(self) -> list[Table]:
        tables = []
        for liquid, vapour in zip(self.liquid.components, self.mixture.vapours):
            atoms = dict(vapour.formula or ())
            hydrocarbon = "aromatic" if atoms.get("H", 0) < 1.5 * atoms.get("C", 0) else "alkane"
            tables.append(Table(np.log(_DIAMETERS), _ABSORPTANCES[_KINDS.get(liquid.family or "", hydrocarbon)]))
        return tables

    def _absorptance(self, film: Film, T_wall: Real) -> Real:
        """Linear in ln d, and in proportion to d for a droplet so small that it is thin. A blend's is by mass."""
        d, y = film.surface.diameter, film.surface.droplet.fractions[: len(self._tables)]
        mean = dot(y, [table(log(d)) for table in self._tables]) / total(y)
        hotter = clip((T_wall - 741.0) / (1500.0 - 741.0), 0.0, 1.0)
        return mean * minimum(d / _DIAMETERS[0], 1.0) * (1.0 - (1.0 - _AT_1500_K) * hotter)

    @classmethod
    def is_on(cls, model: Model) -> bool:
        return model.radiation is not None

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return False  # only the user knows of the walls

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        assert physics.model.radiation
        if isinstance(physics.model.radiation.emissivity, str):
            for liquid in (c for c in physics.liquid.components if c.family not in (*_KINDS, "hydrocarbon")):
                yield WarningRule.always(
                    f"{liquid} absorbs radiation as an alkane would: give it a family, or an emissivity"
                )
