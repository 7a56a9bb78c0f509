"""Modified UNIFAC (Dortmund).

    ln γ_i = 1 − V'_i + ln V'_i − 5 q_i (1 − V_i/F_i + ln V_i/F_i) + Σ_k ν_ki (ln Γ_k − ln Γ_k of pure i)
    ln Γ_k = Q_k (1 − ln S_k − Σ_m θ_m Ψ_km/S_m)        S_k = Σ_m θ_m Ψ_mk        Ψ_mk = exp(−a_mk/T − b_mk − c_mk T)

with V_i = r_i/Σ x r, V'_i = r_i^¾/Σ x r^¾ and F_i = q_i/Σ x q. Subgroups of one main group share their Ψ, so the sums
run over main groups. A droplet asks hundreds of times, so all that is constant is gathered into matrices beforehand.
"""

import math
from collections.abc import Callable, Sequence
from itertools import permutations
from typing import Any

import numpy as np

from spalding.basics.numerics import Array, Real, clip
from spalding.properties import shipped
from spalding.properties.liquids.groups import subgroups
from spalding.properties.liquids.liquid import Liquid

TEMPERATURES = (200.0, 550.0)  # K: beyond them γ keeps its value, since the terms in T run away


def _interaction(m: int, k: int) -> list[float] | None:
    """a, b and c of two main groups, if they are published."""
    return [0.0, 0.0, 0.0] if m == k else shipped.data("unifac")["interactions"].get(str(m), {}).get(str(k))


def _main_groups(components: Sequence[Liquid]) -> dict[int, str]:
    """Each one's number, with a subgroup by which a message can name it."""
    return {subgroups()[name]["main"]: f"{name} (in {liquid})" for liquid in components for name in liquid.groups or ()}


def lacking(components: Sequence[Liquid]) -> str | None:
    """What UNIFAC would need for these liquids and does not have, if anything."""
    if bare := [liquid.name for liquid in components if not liquid.groups]:
        return f"groups for {' or '.join(bare)}"
    for (m, one), (k, other) in permutations(_main_groups(components).items(), 2):
        if _interaction(m, k) is None:
            return f"parameters for {one} with {other}"
    return None


class Unifac:
    """Activity coefficients at a temperature and mole fractions."""

    def __init__(self, components: Sequence[Liquid]) -> None:
        mains = sorted(_main_groups(components))
        n, M = len(components), len(mains)
        r, areas = np.zeros(n), np.zeros((n, M))  # areas: Σ ν Q of each liquid, in each main group
        for i, liquid in enumerate(components):
            for name, count in (liquid.groups or {}).items():
                group = subgroups()[name]
                r[i] += count * group["R"]
                areas[i, mains.index(group["main"])] += count * group["Q"]
        q = areas.sum(axis=1)
        self._areas, self._sizes, self._square = areas, np.array([r, r**0.75, q]), (M, M)
        self._areas_by_group = np.ascontiguousarray(areas.T)
        self._exponents = -np.array([_interaction(m, k) for m in mains for k in mains], float)
        # In a pure liquid Σ ν_k ln Γ_k is −Σ ν_k Q_k ln S_k. One matrix gives every S from Ψ, and the other the sums.
        self._pure_S = np.kron(areas / q[:, None], np.eye(M))
        self._pure_sums = np.kron(np.eye(n), np.ones(M)) * areas.ravel()
        # The rest is linear in six numbers that all the liquids share.
        constant = 1 + 0.75 * np.log(r) - 4 * q - 5 * q * np.log(r / q)
        self._shared = np.column_stack([constant, -(r**0.75), -np.ones(n), 5 * r, -5 * q, q])

    def __call__(self, T: Any, x: Sequence[Any]) -> list[Real]:
        if isinstance(T, float) and all(isinstance(x_i, float) for x_i in x):
            fractions = np.array([x_i if x_i > 0.0 else 0.0 for x_i in x])
            return self._gammas(clip(float(T), *TEMPERATURES), fractions, 1.0, math.log).tolist()
        rows = np.array(np.broadcast_arrays(T, *x), float)
        flat = rows.reshape(len(rows), -1)
        gammas = self._gammas(clip(flat[0], *TEMPERATURES), np.maximum(flat[1:], 0.0), np.ones(flat.shape[1]), np.log)
        return list(gammas.reshape(rows[1:].shape))

    def _gammas(self, T: Any, x: Array, one: Any, log: Callable[[Any], Any]) -> Array:
        """x has a row for each liquid: of one number, or of one for each element of T."""
        psi = np.exp(self._exponents.dot((1.0 / T, one, T)))
        pure = self._pure_sums.dot(np.log(self._pure_S.dot(psi)))
        theta, sizes = self._areas_by_group.dot(x), self._sizes.dot(x)  # θ, and so S, are left multiplied by Σ x q
        if x.ndim == 1:
            psi, (r, r_34, q) = psi.reshape(self._square), sizes.tolist()
            S = theta.dot(psi)
            weighted = psi.dot(theta / S)
        else:
            psi, (r, r_34, q) = psi.reshape(*self._square, x.shape[1]), sizes
            S = np.einsum("mj,mkj->kj", theta, psi)
            weighted = np.einsum("kmj,mj->kj", psi, theta / S)
        shared = self._shared.dot((one, 1.0 / r_34, log(r_34), q / r, log(q / r), log(q)))
        return np.exp(shared + pure - self._areas.dot(np.log(S) + weighted))
