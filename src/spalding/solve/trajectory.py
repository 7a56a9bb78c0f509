"""The path that solve_ivp leaves of one droplet."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from spalding.basics.numerics import Array, Real, dot
from spalding.solve import stopping
from spalding.solve.stopping import CODES, StopReason
from spalding.solve.system import Lumped, System
from spalding.solve.varying_gas import corners

_LEAST_POINTS = 80  # in a history, however long the integrator's steps
_COASTING_POINTS = 10


def root(rising: Callable[[float], Any], a: float, b: float, tolerance: float = 1e-8) -> float:
    """Where a function reaches zero within a step, to a share of that step."""
    try:
        return float(brentq(rising, a, b, xtol=tolerance * (b - a)))
    except ValueError:  # the interpolant need not pass exactly through the steps, so the sign may not change
        return b if rising(b) < 0 or rising(a) < 0 else a


class Trajectory:
    """`states` are at the steps' `times` and at more between them, along the second axis; `points` are them lumped."""

    def __init__(self, system: System, times: Array, states: Array, pieces: list[Any], stop_reason: StopReason) -> None:
        self.system, self.stop_reason, self.reason = system, stop_reason, CODES[stop_reason]
        self.times, self._pieces = times, pieces
        states[system.layout.time] = times
        self.states = self._filled_in(states)
        if stop_reason is StopReason.EQUILIBRIUM:
            self._coast()
        self.points = system.layout.lump(self.states)

    def _lumped_at(self, t: float, step: int) -> Array:
        q = self.system.layout.lump(self._pieces[step](t))
        q[self.system.layout.time] = t
        return q

    def _root(self, rising: Callable[..., Real], a: float, b: float) -> Array:
        """The lumped state at which a function reaches zero, between two times of one step."""
        step = min(int(self.times.searchsorted(a, "right")), len(self._pieces)) - 1
        return self._lumped_at(root(lambda t: rising(self._lumped_at(t, step).tolist()), a, b), step)

    def _filled_in(self, states: Array) -> Array:
        """With more points: within long steps, at tables' corners, and where a vector slip is least."""
        system, t, time = self.system, self.times, self.system.layout.time
        parts = np.ceil(np.diff(t) * _LEAST_POINTS / (t[-1] or 1.0)).astype(int)
        long = np.flatnonzero(parts > 1).tolist()
        more = [t[i] + (t[i + 1] - t[i]) * k / parts[i] for i in long for k in range(1, parts[i])]
        more += [corner for corner in corners(system.case.tables) if corner < t[-1]]
        if system.case.dimensions > 1:
            slip = np.array(system.slip(system.layout.lump(states)))
            for i in np.flatnonzero((slip[:, 1:] * slip[:, :-1]).sum(axis=0) < 0):
                more.append(self._root(lambda q, i=i: -dot(slip[:, i], system.slip(q)), t[i], t[i + 1])[time])
        extra, parts_of_steps = np.array(sorted(more)), [states]
        edges = extra.searchsorted(t).tolist()
        for piece, first, last in zip(self._pieces, edges, edges[1:]):
            if last > first:
                parts_of_steps.append(piece(extra[first:last]))
                parts_of_steps[-1][time] = extra[first:last]
        states = np.hstack(parts_of_steps)
        return states[:, np.unique(states[time], return_index=True)[1]]

    def _coast(self) -> None:
        rows, end = self.system.layout, self.system.layout.lump(self.states[:, -1])
        later, reached = stopping.coasted(self.system, end, self.system.exchange(end.tolist()))
        if reached:
            self.stop_reason, self.reason = StopReason.REACHED, CODES[StopReason.REACHED]
        if later[rows.time] > end[rows.time] * (1 + 1e-12):
            way = np.repeat(self.states[:, -1:], _COASTING_POINTS, axis=1)
            way[: rows.size] = np.linspace(end, later, _COASTING_POINTS + 1)[1:, : rows.size].T
            self.states = np.hstack([self.states, way])

    def first(self, rising: Callable[[Lumped], Real], values: Real | None = None) -> Array:
        passed = np.asarray(rising(self.points) if values is None else values) >= 0
        i = int(passed.argmax())
        if not passed[i]:
            return np.full(len(self.points), np.nan)
        t = self.points[self.system.layout.time]
        return self._root(rising, t[i - 1], t[i]) if i > 0 and t[i] <= self.times[-1] else self.points[:, i]
