"""A case's species as Peng and Robinson's equation knows them: their critical constants and their interactions."""

import math
from collections.abc import Sequence
from functools import lru_cache

from spalding.basics.errors import CaseError
from spalding.basics.numerics import Real, dot, total
from spalding.properties import shipped
from spalding.properties.dense.peng_robinson import Fluid, Phase, Terms, saturated_theta, summed
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.gases.species import Species
from spalding.properties.liquids.liquid import Liquid, get_liquid

# T_c in K, p_c in Pa and ω, of the reference equations of state in CoolProp.
_GASES = {
    "N2": (126.192, 33.958e5, 0.0372),
    "O2": (154.6, 50.464e5, 0.0222),
    "Ar": (150.687, 48.63e5, -0.0022),
    "He": (5.1953, 2.2832e5, -0.3835),
    "CO2": (304.128, 73.773e5, 0.2239),
    "CO": (132.86, 34.982e5, 0.0497),
    "H2": (33.144, 12.964e5, -0.219),
    "CH4": (190.564, 45.992e5, 0.0114),
    "N2O": (309.52, 72.45e5, 0.162),
    "SO2": (430.64, 78.866e5, 0.256),
    "H2S": (373.1, 90.0e5, 0.1005),
    "HCl": (324.68, 83.135e5, 0.129),
    "NO": (180.0, 64.848e5, 0.588),  # this and the next are from the `chemicals` package
    "NO2": (431.0, 101.325e5, 0.8555),
}
# k with each carrier. Nitrogen's is fitted to what alkanes dissolve up to 160 bar, and O2 and Ar take it for want of
# their own. That of CO2 is ChemSep's, and those with water are Søreide and Whitson's.
_OF_OTHER_LIQUIDS = {"N2": 0.20, "O2": 0.20, "Ar": 0.20, "CO2": 0.11}
_OF_HYDROCARBONS = _OF_OTHER_LIQUIDS | {"H2O": 0.5}
_OF_WATER = {"N2": 0.48, "O2": 0.48, "Ar": 0.48, "CO2": 0.19, "H2O": 0.0}
_GUESS = 0.10


def fluid_of(liquid: Liquid) -> Fluid:
    T_c, p_c = liquid.critical_temperature, liquid.critical_pressure
    p = float(liquid.vapour_pressure.curve(0.7 * T_c))
    if not p_c or not 1e-3 < p / p_c < 0.4:
        reason = f"needs a vapour_pressure of {liquid} that suits its critical_pressure. Mend those, or turn this off"
        raise CaseError(reason, "model.real_gas")
    return Fluid(T_c, p_c, -1.0 - math.log10(p / p_c), liquid.molar_mass)


def _fluid_of_gas(species: Species) -> Fluid:
    if species.identity in _GASES:
        return Fluid(*_GASES[species.identity], species.molar_mass)
    if not shipped.find("liquids", species.identity):
        reason = f"knows no critical point for {species.name}. Use a shipped carrier, or turn this off"
        raise CaseError(reason, "model.real_gas")
    return fluid_of(get_liquid(species.identity))


class Fluids:
    """The `components` of the liquid, the `inert` species, and water. Each k has a value for each inert species."""

    UNCHANGING = True
    TRACED = ("components", "inert", "water", "k", "k_of_water", "_mixture", "_molar_masses")

    def __init__(self, mixture: GasMixture) -> None:
        self.components, self.water = list(map(fluid_of, mixture.liquids)), fluid_of(get_liquid("water"))
        self.inert = list(map(_fluid_of_gas, mixture.inert))
        self._mixture, self._molar_masses = mixture, [species.molar_mass for species in mixture.inert]
        tables = [_OF_HYDROCARBONS if hydrocarbon else _OF_OTHER_LIQUIDS for hydrocarbon in mixture.hydrocarbons]
        if mixture.water_index is not None:
            tables[mixture.water_index] = _OF_WATER
        *self.k, self.k_of_water = ([k.get(s.identity, _GUESS) for s in mixture.inert] for k in (*tables, _OF_WATER))

    def inert_moles(self, inert: list[Real]) -> list[Real]:
        """The mole fractions within the inert gas."""
        moles = [y / W for y, W in zip(inert, self._molar_masses, strict=True)]
        return [n / total(moles) for n in moles]

    def carrier(self, T: Real, p: Real, inert: list[Real]) -> Terms:
        """The inert gas as one species."""
        return summed(self.inert_moles(inert), [fluid.soave(T, p) for fluid in self.inert])

    def with_carrier(self, k: Sequence[Real], inert: list[Real]) -> Real:
        """The mean of a k over the inert gas, in which each species counts by its attraction."""
        weights = [x * fluid.critical_root for x, fluid in zip(self.inert_moles(inert), self.inert, strict=True)]
        return dot(weights, k) / total(weights)

    def condenses(self, T: Real, p: Real) -> Real:
        """Above zero if the dry carrier is itself a liquid."""
        carrier = Phase(self.carrier(T, p, self._mixture.dry))
        return carrier.theta - saturated_theta(carrier.B)

    @property
    def k_has_a_source(self) -> bool:
        """Whether the liquid is of hydrocarbons or water, and the carrier mostly of N2, CO2 and H2O, as air is."""
        mixture = self._mixture
        shares = zip(mixture.inert, self.inert_moles(mixture.dry), strict=True)
        known = all(hydrocarbon or i == mixture.water_index for i, hydrocarbon in enumerate(mixture.hydrocarbons))
        return known and sum(float(x) for species, x in shares if species.identity in ("N2", "CO2", "H2O")) > 0.7


fluids_of = lru_cache(maxsize=64)(Fluids)
