"""The film's properties at many states: Cantera's fits for each species, mixed by Cantera's rules in NumPy."""

import cantera as ct
import numpy as np

from spalding.basics.numerics import ATMOSPHERE, TINY, Array, Real, clip, total
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.gases.properties import TEMPERATURE_BOUNDS, GasProperties, users_curves
from spalding.properties.gases.species import cantera_gas


def _powers(x: Array) -> Array:
    """1, x, x², x³ and x⁴."""
    powers = np.empty((5, len(x)))
    powers[0], powers[1] = 1.0, x
    np.multiply(x, x, out=powers[2])
    np.multiply(powers[1:3], powers[2], out=powers[3:])
    return powers


class ArrayFilm:
    """Species run down the first axis, the vapours first, and states along the second."""

    def __init__(self, mixture: GasMixture) -> None:
        gas = cantera_gas([*mixture.vapours, *mixture.inert])
        vapours, every = range(len(mixture.vapours)), range(gas.n_species)
        self._mixture, self._weights = mixture, gas.molecular_weights[:, None]
        self._own = {n: users_curves(mixture, n) for n in ("viscosity", "conductivity", "heat_capacity", "diffusivity")}

        # Polynomials in ln T for (μ/T^½)^½, k/T^½ and p D/T^(3/2).
        self._transport = np.array(
            [gas.get_viscosity_polynomial(k) for k in every]
            + [gas.get_thermal_conductivity_polynomial(k) for k in every]
            + [gas.get_binary_diff_coeffs_polynomial(i, j) for j in every[len(vapours) :] for i in vapours]
        )
        # Wilke's Φ_kj = [1 + (μ_k/μ_j)^½ (W_j/W_k)^¼]²/[8 (1 + W_k/W_j)]^½, with the square multiplied out.
        ratio = self._weights / self._weights.T
        self._wilke = np.array([1.0 + 0.0 * ratio, 2.0 * ratio**-0.25, ratio**-0.5]) / np.sqrt(8.0 * (1.0 + ratio))

        thermo = [species.thermo for species in gas.species()]
        self._other_thermo = {k: model for k, model in enumerate(thermo) if not isinstance(model, ct.NasaPoly2)}
        nasa = np.array([np.zeros(15) if k in self._other_thermo else thermo[k].coeffs for k in every])
        self._joints = nasa[:, :1]
        self._hot, self._cold = (nasa[:, i : i + 5] * ct.gas_constant for i in (1, 8))

    def __call__(self, states: Array) -> GasProperties:
        """The rows are the temperature, the moisture, and each vapour's mass fraction."""
        T, Y = np.asarray(clip(states[0], *TEMPERATURE_BOUNDS)), states[2:]
        n, count, per_mass = len(Y), len(self._weights), 1.0 / self._weights[:, 0]
        moles, shares = np.empty((count, len(T))), self._mixture.inert_fractions(states[1])
        np.multiply(Y.clip(TINY, 1.0), per_mass[:n, None], out=moles[:n])
        inert = clip(1.0 - total(Y), 1e-9, 2.0)
        for j, share in enumerate(shares, n):
            np.multiply(inert, share * per_mass[j], out=moles[j])
        vapour = total(moles[:n])
        whole = total(moles[n:]) + vapour  # in a kilogram. Only the mixing of conductivities needs mole fractions

        root_T, fits = np.sqrt(T), self._transport @ _powers(np.log(T))
        root_mu, k, binary = fits[:count], fits[count : 2 * count], fits[2 * count :].reshape(count - n, n, -1)
        for i, curve in self._own["viscosity"]:
            root_mu[i] = np.sqrt(curve(T) / root_T)
        for i, curve in self._own["conductivity"]:
            k[i] = curve(T) / root_T
        resistances = np.asarray(total((moles[n + j] + vapour * share) / binary[j] for j, share in enumerate(shares)))
        for i, curve in self._own["diffusivity"]:
            resistances[i] = whole * T * root_T / (ATMOSPHERE * curve(T))
        rho_D = root_T * (1.0 / ct.gas_constant) / resistances
        c = self._heat_capacities(T)
        return GasProperties(
            viscosity=root_T * self._mixed_viscosity(moles, root_mu),
            conductivity=0.5 * root_T * (total(moles * k) / whole + whole / total(moles / k)),
            heat_capacity=total(moles * c),
            vapour_heat_capacities=[c[i] * per_mass[i] for i in range(n)],
            vapour_rho_D=list(rho_D),
            rho_D=rho_D[0] if n == 1 else vapour / total(moles[:n] / rho_D),
        )

    def _mixed_viscosity(self, X: Array, root_mu: Array) -> Real:
        inverse = 1.0 / root_mu
        weighted = X * inverse
        sums = self._wilke[0] @ X  # Σ_j X_j Φ_kj/μ_k, by Horner's rule in 1/μ_k^½
        sums *= inverse
        sums += self._wilke[1] @ weighted
        sums *= inverse
        weighted *= inverse
        sums += self._wilke[2] @ weighted
        return total(np.divide(X, sums, out=sums))

    def _heat_capacities(self, T: Array) -> Array:
        """By the kilomole."""
        powers = _powers(T)
        c = self._cold @ powers
        if T.max() > self._joints.min():
            c = np.where(self._joints < T, self._hot @ powers, c)
        for k, model in self._other_thermo.items():
            c[k] = np.fromiter(map(model.cp, T.tolist()), float)
        for i, curve in self._own["heat_capacity"]:
            c[i] = curve(T) * self._weights[i]
        return c
