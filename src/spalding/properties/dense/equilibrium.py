"""The surface's equilibrium, x_i φ_i^L = y_i φ_i^G for the vapour and the carrier, traced for many pressures at once.

Each curve is followed in ln K_V = ln(y_V/x_V), which rises to zero at its end: the boiling point below the critical
pressure, and the critical mixing point above it. Fixing K_V keeps Newton's method from the solution K = 1, which
the equations always have.
"""

import numpy as np

from spalding.basics.numerics import Array
from spalding.properties.dense.peng_robinson import Pair, root_a_for
from spalding.properties.liquids.curves import Curve

COLDEST = 0.3  # of the critical temperature
_POINTS = 44
_NUDGES = np.array([[0.0, 1e-4, 0.0], [0.0, 0.0, 1e-7]])[..., None]  # to T, and to ln K_N


class Equilibrium:
    """Points run down the first axis of `T`, `y` and `dissolved`, and pressures along the second.

    A curve that cannot be followed to its end, as in helium or in a carrier that itself condenses, has NaN from there.
    """

    def __init__(self, pair: Pair, vapour_pressure: Curve, p: Array) -> None:
        self._pair, self._vapour_pressure, self._p = pair, vapour_pressure, p
        T, ln_K_V, ln_K_N = self._coldest()
        # The last points crowd towards the end, where T levels off; the first are far apart, where little happens.
        last = np.geomspace(np.maximum(-ln_K_V, 0.1), 0.05, _POINTS - 3)
        self._ln_K_V = -np.vstack([last, np.outer([0.036, 0.024, 0.012], np.ones_like(p))])
        found = [self._solved(np.array([T, ln_K_N]), self._ln_K_V[0])]
        for i in range(1, _POINTS):
            point = self._solved(self._foreseen(found, i), self._ln_K_V[i])
            found.append(np.where(point[0] > found[-1][0] - 1e-3, point, np.nan))
        self.T, ln_K_N = np.transpose(found, (1, 0, 2))
        x, self.y = _fractions(self._ln_K_V, ln_K_N)
        self.dissolved = 1.0 - x
        whole = np.isfinite(self.T[-1])
        self.last_temperature = np.where(
            whole, _extrapolated(self._ln_K_V[-3:], self.T[-3:], 0.0), np.fmax.reduce(self.T)
        )
        self.last_temperature = np.maximum(self.last_temperature, np.fmax.reduce(self.T) + 1e-9)

    def _ln_K(self, T: Array, x: Array, y: Array) -> Array:
        pair = self._pair
        root_a = root_a_for(pair.vapour, self._vapour_pressure, T)
        liquid, gas = (
            pair.ln_fugacity_coefficients(pair.phase(T, self._p, z, liquid=z is x, root_a=root_a)) for z in (x, y)
        )
        return np.array(liquid) - np.array(gas)

    def _coldest(self) -> tuple[Array, Array, Array]:
        """By substitution, from a pure liquid in a pure gas. A carrier must be too warm to be like a liquid."""
        vapour, carrier = self._pair.vapour, self._pair.carrier
        start = max(
            COLDEST * vapour.critical_temperature,
            min(1.45 * carrier.critical_temperature, 0.45 * vapour.critical_temperature),
        )
        T, x, y = np.full_like(self._p, start), np.ones_like(self._p), np.zeros_like(self._p)
        for _ in range(12):
            ln_K_V, ln_K_N = self._ln_K(T, x, y)
            x, y = _fractions(ln_K_V, ln_K_N)
        return T, ln_K_V, ln_K_N

    def _foreseen(self, found: list[Array], i: int) -> Array:
        """1/T and ln K_N are both nearly linear in ln K_V."""
        recent = np.array([[1.0 / T, ln_K_N] for T, ln_K_N in found[-3:]])
        if i == 1:
            return np.array([1.15 * found[0][0], found[0][1]])
        inverse, ln_K_N = _extrapolated(self._ln_K_V[i - len(recent) : i, None], recent, self._ln_K_V[i])
        return np.array([1.0 / inverse, ln_K_N])

    def _solved(self, point: Array, ln_K_V: Array) -> Array:
        """T and ln K_N, by Newton's method."""
        hottest = self._pair.vapour.critical_temperature
        for _ in range(12):
            T, ln_K_N = point[:, None] + _NUDGES
            misfit_V, misfit_N = self._ln_K(np.clip(T, 0.1 * hottest, hottest), *_fractions(ln_K_V, ln_K_N)) - [
                ln_K_V + 0 * T,
                ln_K_N,
            ]
            (a, b), (c, d) = misfit_V[1:] - misfit_V[0], misfit_N[1:] - misfit_N[0]
            step = np.array([1e-4 * (d * misfit_V[0] - b * misfit_N[0]), 1e-7 * (a * misfit_N[0] - c * misfit_V[0])])
            point = point - step / (a * d - b * c)
            unsolved = np.maximum(abs(misfit_V[0]), abs(misfit_N[0])) > 1e-4 * np.minimum(abs(ln_K_V), 1.0) ** 3
            if not unsolved.any():
                break
        return np.where(unsolved | (point[0] > hottest) | (point[1] <= 0.0), np.nan, point)


def _fractions(ln_K_V: Array, ln_K_N: Array) -> tuple[Array, Array]:
    """The vapour's mole fraction in the liquid, and in the gas."""
    K_V, K_N = np.exp(ln_K_V), np.exp(ln_K_N)
    x = np.clip((K_N - 1.0) / (K_N - K_V), 1e-3, 1.0)
    return x, np.minimum(K_V * x, 1.0)


def _extrapolated(x: Array, y: Array, to: Array | float) -> Array:
    """By Lagrange's polynomial through the points down the first axis."""
    points = range(len(x))
    weights = [np.prod([(to - x[j]) / (x[i] - x[j]) for j in points if j != i], axis=0) for i in points]
    return np.asarray(sum(weight * value for weight, value in zip(weights, y, strict=True)))
