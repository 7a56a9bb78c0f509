"""The liquid and its surface at high pressure, against temperature and pressure.

Tables are made for a ladder of pressures 2 % apart, one of which is the critical pressure. A block of the ladder
is made when it is first needed, and serves every pressure between its rungs.
"""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError
from spalding.basics.numerics import Array, Real, clip
from spalding.graph import Outside
from spalding.properties.dense.equilibrium import COLDEST, Equilibrium
from spalding.properties.dense.peng_robinson import Pair, root_a_for, saturation_pressure
from spalding.properties.gases.species import Species
from spalding.properties.liquids.liquid import Liquid

_RUNG = 0.02  # in ln p
_RUNGS = 32  # in a block
_ROWS = 240  # evenly spaced in (T_end − T)^½, in which the critical point is no singularity
SATURATED_UP_TO = 0.85  # of the critical temperature. Above it the saturated liquid is no guide to the compressed one


@lru_cache(maxsize=64)
def _block(pair: Pair, liquid: Liquid, vapour: Species, number: int, probes: tuple[float, ...]) -> tuple[Array, Array]:
    """Each rung's last temperature, and its table: (rungs, rows, quantities).

    The probes of the vapour pressure tell when a user's function has come to answer differently.
    """
    T_c = pair.vapour.critical_temperature
    p = pair.vapour.critical_pressure * np.exp(_RUNG * (number * _RUNGS + np.arange(_RUNGS + 1)))
    vapour_pressure = liquid.vapour_pressure.curve
    enthalpy = partial(pair.vapours_residual_enthalpy, root_a=partial(root_a_for, pair.vapour, vapour_pressure))
    with np.errstate(all="ignore"):
        curves = Equilibrium(pair, vapour_pressure, p)
        T_end = np.fmin(curves.last_temperature, T_c)
        T = np.minimum(T_end - (T_end - COLDEST * T_c) * np.linspace(0.0, 1.0, _ROWS)[:, None] ** 2, (1 - 1e-5) * T_c)
        # Below the critical pressure, a curve ends at the boiling point, in pure vapour.
        boils = (p < pair.vapour.critical_pressure) & np.isfinite(curves.T[-1])
        along, y = np.vstack([curves.T, np.where(boils, T_end, np.nan)]), np.vstack([curves.y, np.ones_like(p)])
        traced = np.log(y * p / vapour_pressure(np.nan_to_num(along, nan=T_c)))
        enhancement = np.transpose([_resampled(*rung) for rung in zip(along.T, traced.T, T.T, T_end, strict=True)])
        p_sat = vapour_pressure(T)
        in_gas = enthalpy(T, p, np.minimum(p_sat / p * np.exp(enhancement), 1.0))
        latent = enthalpy(T, p_sat, 1.0) - enthalpy(T, p_sat, 1.0, liquid=True)
        phase_change = (in_gas - enthalpy(T, np.maximum(p, p_sat), 1.0, liquid=True)) / latent
        phase_change = np.fmax(phase_change, 0.0).clip(max=1e3)  # at T_c both heats vanish
        table = [enhancement, phase_change, in_gas / pair.vapour.molar_mass, *_compressed(pair, vapour, T, p - p_sat)]
    return T_end, np.array(table).T.copy()


def _resampled(T: Array, values: Array, rows: Array, T_end: float) -> Array:
    """Values along a traced curve, at the table's temperatures; NaN if too little of it was found."""
    from scipy.interpolate import PchipInterpolator

    known = np.fmax.accumulate(np.append(0.0, T))[:-1] < T
    along = -np.sqrt(np.maximum(T_end - T[known], 0.0))
    distinct = np.diff(along, append=np.inf) > 0
    if distinct.sum() < 6:
        return np.full_like(rows, np.nan)
    return np.asarray(
        PchipInterpolator(along[distinct], values[known][distinct])(np.maximum(-np.sqrt(T_end - rows), along[0]))
    )


def _compressed(pair: Pair, vapour: Species, T: Array, above_saturation: Array) -> tuple[Real, Real]:
    """The factor on the saturated liquid's density at T* = min(T, 0.85 T_c), and what to add to its heat capacity."""
    T_star = np.minimum(T, SATURATED_UP_TO * pair.vapour.critical_temperature)
    p_star, p = (
        saturation_pressure(pair.vapour, T_star),
        np.maximum(above_saturation, 0.0) + saturation_pressure(pair.vapour, T),
    )
    saturated, compressed = pair.phase(T_star, p_star, 1.0, liquid=True), pair.phase(T, p, 1.0, liquid=True)
    ideal = vapour.molar_heat_capacity(T) - vapour.molar_heat_capacity(T_star)
    more_heat = compressed.residual_heat_capacity - saturated.residual_heat_capacity + ideal
    return (saturated.Z * T_star / p_star) / (compressed.Z * T / p), more_heat / pair.vapour.molar_mass


class SurfaceTable:
    """For one pressure, or one for each droplet. `end` is the boiling point, or the critical mixing temperature."""

    TRACED = ("end", "_rung", "_above", "_per_kelvin", "_line")

    def __init__(self, pair: Pair, liquid: Liquid, vapour: Species, p: Real) -> None:
        T_c = pair.vapour.critical_temperature
        probes = tuple(float(liquid.vapour_pressure.curve(share * T_c)) for share in (0.5, 0.9))
        height = np.log(p / pair.vapour.critical_pressure) / _RUNG
        numbers, place = np.unique(height // _RUNGS, return_inverse=True)
        ends, tables = zip(*(_block(pair, liquid, vapour, int(number), probes) for number in numbers), strict=True)
        table, all_ends = np.concatenate(tables), np.concatenate(ends)
        rung = (place.reshape(np.shape(p)) * (_RUNGS + 1) + np.floor(height) % _RUNGS).astype(int)
        if not np.isfinite(table[np.union1d(rung, rung + 1)]).all():
            reason = f"finds no liquid and gas in equilibrium for {liquid} in this gas at this pressure. Turn it off"
            raise CaseError(reason, "model.real_gas")
        self._rung, self._above = 1.0 * rung, height - np.floor(height)
        self.end: Real = all_ends[rung] + self._above * (all_ends[rung + 1] - all_ends[rung])
        self._per_kelvin = 1.0 / (self.end - COLDEST * T_c)
        self._line = Outside(partial(_line, table), results=1 + 2 * table.shape[-1])

    def at(self, T: Real) -> list[Real]:
        """ln(X_s p/p_sat), Δh/h_vap, the vapour's residual enthalpy, and the liquid's two corrections."""
        height = clip((self.end - T) * self._per_kelvin, 0.0, 1.0) ** 0.5 * (_ROWS - 1.000001)
        row, *values = self._line(self._rung, self._above, height)
        below, above = values[: len(values) // 2], values[len(values) // 2 :]
        return [low + (height - row) * (high - low) for low, high in zip(below, above, strict=True)]


def _line(table: Array, rung: Real, above: Real, height: Real) -> list[Any]:
    """The row below a height, its values and the next row's, at a share of the way from one rung to the next."""
    rungs, row = np.intp(rung), np.intp(np.fmax(height, 0.0))
    lower, upper = (np.concatenate([table[i, row].T, table[i, row + 1].T]) for i in (rungs, rungs + 1))
    return [row, *(lower + above * (upper - lower))]
