"""The film's properties at one state, live from Cantera."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from spalding.basics.numerics import ATMOSPHERE, TINY, clip
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.gases.properties import TEMPERATURE_BOUNDS, GasProperties, users_curves
from spalding.properties.gases.species import cantera_gas


class CanteraFilm:
    """An ideal gas of the vapours and the inert species, and no others. Not to be shared between threads."""

    def __init__(self, mixture: GasMixture) -> None:
        self._mixture, self._count = mixture, len(mixture.vapours)
        self._gas = cantera_gas([*mixture.vapours, *mixture.inert])
        self._fractions = np.empty(self._gas.n_species)
        vapours = self._gas.species()[: self._count]
        self._vapours = [(v.thermo.cp, W) for v, W in zip(vapours, self._gas.molecular_weights.tolist())]
        self._viscosities, self._conductivities, self._heat_capacities, self._diffusivities = (
            users_curves(mixture, name) for name in ("viscosity", "conductivity", "heat_capacity", "diffusivity")
        )

    def __call__(self, T: float, Y: Sequence[Any], moisture: float) -> GasProperties:
        gas, T = self._gas, float(clip(T, *TEMPERATURE_BOUNDS))
        inert = max(1.0 - sum(Y), 1e-9)
        if math.isnan(T + inert):  # Cantera would raise
            raise FloatingPointError("the film's state is not a number")
        shares = self._mixture.inert_fractions(moisture)
        self._fractions[:] = [*Y, *[inert * share for share in shares]]
        gas.TPY = T, ATMOSPHERE, self._fractions
        c_f, density = gas.cp_mass, gas.density
        c_V = [molar(T) / W for molar, W in self._vapours]
        for i, curve in self._heat_capacities:
            c_f += Y[i] * ((own := curve(T)) - c_V[i])
            c_V[i] = own
        # Cantera's polynomials in ln T are for (μ/T^½)^½ and k/T^½; a constant term is exact at this T.
        for i, curve in self._viscosities:
            gas.set_viscosity_polynomial(i, [(curve(T) / T**0.5) ** 0.5, 0, 0, 0, 0])
        for i, curve in self._conductivities:
            gas.set_thermal_conductivity_polynomial(i, [curve(T) / T**0.5, 0, 0, 0, 0])
        if self._count == 1 and not self._diffusivities:
            rho_D = density * gas.mix_diff_coeffs_mass.item(0)  # not mix_diff_coeffs, which is for mole fractions
            each = [rho_D]
        else:
            D, D_each = self._diffusivities_at(T, shares)
            rho_D, each = density * D, (density * D_each).tolist()
        return GasProperties(
            viscosity=gas.viscosity,
            conductivity=gas.thermal_conductivity,
            heat_capacity=c_f,
            vapour_heat_capacities=c_V,
            vapour_rho_D=each,
            rho_D=rho_D,
        )

    def _diffusivities_at(self, T: float, shares: list[Any]) -> tuple[float, Any]:
        """For one vapour this is Cantera's mix_diff_coeffs_mass, and splitting a vapour in two changes nothing."""
        n, X = self._count, self._gas.X
        vapour = X[:n] + TINY
        whole = sum(vapour.tolist())
        inert = [x + whole * share for x, share in zip(X[n:].tolist(), shares)]
        resistances = np.reciprocal(self._gas.binary_diff_coeffs[:n, n:]).dot(inert)
        for i, curve in self._diffusivities:
            resistances[i] = 1.0 / curve(T)
        return whole / float(vapour.dot(resistances)), np.reciprocal(resistances)
