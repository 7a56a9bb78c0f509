"""The critical constants of a case's vapour and carrier."""

import math

from spalding.basics.errors import CaseError
from spalding.properties import shipped
from spalding.properties.dense.peng_robinson import Fluid, Pair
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
_ALKANE_IN_NITROGEN = 0.20  # fitted to the nitrogen that alkanes dissolve, up to 160 bar
_UNCHECKED = 0.10


def fluid_of(liquid: Liquid) -> Fluid:
    T_c, p_c = liquid.critical_temperature, liquid.critical_pressure
    p = float(liquid.vapour_pressure.curve(0.7 * T_c))
    if not p_c or not 1e-3 < p / p_c < 0.4:
        reason = f"needs a vapour_pressure of {liquid} that suits its critical_pressure. Mend those, or turn this off"
        raise CaseError(reason, "model.real_gas")
    return Fluid(T_c, p_c, -1.0 - math.log10(p / p_c), liquid.molar_mass)


def _constants(species: Species) -> tuple[float, float, float]:
    if species.identity in _GASES:
        return _GASES[species.identity]
    if not shipped.find("liquids", species.identity):
        raise CaseError(
            f"knows no critical point for {species.name}. Use a shipped carrier, or turn this off", "model.real_gas"
        )
    fluid = fluid_of(get_liquid(species.identity))
    return fluid.critical_temperature, fluid.critical_pressure, fluid.acentric_factor


def _dry_carrier(mixture: GasMixture) -> list[tuple[Species, float]]:
    """With mole fractions."""
    shares = zip(mixture.inert, mixture.inert_fractions(0.0), strict=True)
    return [(species, float(y) * mixture.dry_molar_mass / species.molar_mass) for species, y in shares if y]


def in_nitrogen(mixture: GasMixture) -> bool:
    """Whether the carrier is mostly nitrogen, and the rest mostly oxygen: air takes nitrogen's k_ij."""
    share = {name: sum(x for s, x in _dry_carrier(mixture) if s.identity == name) for name in ("N2", "O2")}
    return share["N2"] > 0.7 and share["N2"] + share["O2"] > 0.95


def has_checked_k_ij(mixture: GasMixture) -> bool:
    atoms = dict(mixture.vapours[0].formula or ())
    return atoms.keys() == {"C", "H"} and atoms["H"] == 2 * atoms["C"] + 2 and in_nitrogen(mixture)


def pair_of(mixture: GasMixture, k_ij: float | None) -> Pair:
    """The carrier is one species, with the means by mole of its parts' constants."""
    parts = [(_constants(species), x) for species, x in _dry_carrier(mixture)]
    T_c, p_c, omega = (sum(constants[i] * x for constants, x in parts) for i in range(3))
    if k_ij is None:
        k_ij = _ALKANE_IN_NITROGEN if in_nitrogen(mixture) else _UNCHECKED
    return Pair(fluid_of(mixture.liquids[0]), Fluid(T_c, p_c, omega, mixture.dry_molar_mass), k_ij)
