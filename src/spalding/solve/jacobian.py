"""The Jacobian of a system, by differences, in the form that its structure allows.

A rate depends on the lumped state and, within a radial profile, on the nodes on either side. So the Jacobian is a few
full columns, one for each lumped variable, plus a tridiagonal part; and it costs a few exchanges however many
nodes there are.
"""

from collections.abc import Callable

import numpy as np

from spalding.basics.numerics import Array
from spalding.physics.exchange import Exchange
from spalding.solve.system import System, as_floats


class Jacobian:
    def __init__(self, system: System, state: Array, rates: Array, now: Exchange, *, in_time: bool) -> None:
        """`in_time` says whether the rates' dependence on the time is wanted."""
        self._rows = rows = system.layout
        self._first = rows.time if in_time else rows.size  # of the lumped variables that drive the rates
        q = rows.lump(state)
        nudges = _nudges(system, q, now)
        self._columns = np.zeros((len(q) - self._first, *state.shape))
        slipping = np.any(now.droplet.slip_speed) or system.case.has_gravity or callable(system.case.gas.velocity)
        # The temperature comes last: until it changes, the liquid's properties are remembered.
        heat = (rows.temperature.mean.start, rows.temperature.surface.start)
        for row in sorted(range(self._first, len(q)), key=heat.__contains__):
            column = self._columns[row - self._first]
            if rows.velocity.start <= row < rows.velocity.stop and not slipping:
                continue  # the slip will stay at zero
            nudged = q.copy()
            nudged[row] += nudges[row]
            lumped = as_floats(nudged)
            np.subtract(system.rates(state, lumped, system.exchange(lumped)), rates, out=column)
            column *= 1.0 / (nudged[row] - q[row])
        for row, derivative in enumerate(system.speed_derivatives(q, rates, now), rows.velocity.start - self._first):
            self._columns[row, rows.distance] = derivative
        self._bands = _bands(system, state, rates, now) if rows.has_profiles else None

    def matrix(self) -> Array:
        """In full, for one droplet."""
        rows = self._rows
        full = self._columns.T @ rows.lump(np.eye(rows.rows))[self._first :]
        if self._bands is not None:
            below, own, above = self._bands
            full[rows.first_node :, rows.first_node :] += np.diag(below[1:], -1) + np.diag(own) + np.diag(above[:-1], 1)
        return full

    def solver(self, step: Array) -> Callable[[Array], Array]:
        """For a batch: what finds k from (1/step − J) k = r, and overwrites r. By Woodbury's identity."""
        first, nodes = self._first, self._rows.first_node
        columns = self._columns * step
        along_profiles = None if self._bands is None else _tridiagonal_solver(self._bands * step)
        if along_profiles:
            along_profiles(columns[:, nodes:].swapaxes(0, 1))
        lumped = np.stack([self._rows.lump(column)[first:] for column in columns], axis=1)
        inverse = _inverse(np.eye(len(columns))[..., None] - lumped)

        def solve(r: Array) -> Array:
            r *= step
            if along_profiles:
                along_profiles(r[nodes:])
            driving = np.einsum("ijn,jn->in", inverse, self._rows.lump(r)[first:])
            r[first:nodes] = driving[: nodes - first]
            for rest in (slice(first), slice(nodes, None))[: 2 if along_profiles else 1]:
                r[rest] += np.einsum("jin,jn->in", columns[:, rest], driving)
            return r

        return solve


def _nudges(system: System, q: Array, now: Exchange) -> Array:
    rows, nudges = system.layout, np.full_like(q, 1e-5)  # as for a temperature
    nudges[rows.time] = 1e-8 * (q[rows.time] + now.response_time)
    nudges[rows.size] = 1e-6 if system.stretched else 1e-6 * system.z(q)
    for part in (rows.fractions.mean, rows.fractions.surface):
        nudges[part] = 1e-6 * abs(q[part]) + 1e-10
    speed = 1e-6 * (now.droplet.slip_speed + 1e-6 * system.small_slip)
    for row, slip in enumerate(now.droplet.slip, rows.velocity.start):  # away from no slip, where the laws have a kink
        nudges[row] = np.copysign(speed + 1e-11 * abs(q[row]), -slip)
    return nudges


def _bands(system: System, state: Array, rates: Array, now: Exchange) -> Array:
    """How each node's rate depends on the node below, itself and the node above. Every third is nudged at once."""
    first = system.layout.first_node
    nodes, changed = state[first:], np.empty_like(state)
    nudge = 1e-6 * (abs(nodes) + 1e-3)
    pace = rates[system.layout.time]
    changes = np.empty((3, *nodes.shape))
    for third, change in enumerate(changes):
        nudged = state.copy()
        nudged[first + third :: 3] += nudge[third::3]
        system.inner_rates(nudged, now, changed)
        change[:] = changed[first:] * pace - rates[first:]
    node = np.arange(len(nodes))
    neighbours = node + np.array([[-1], [0], [1]])  # beyond the ends, a rate does not change
    return np.asarray(changes[neighbours % 3, node] / nudge[neighbours % len(nodes)])


def _tridiagonal_solver(bands: Array) -> Callable[[Array], None]:
    """What solves (1 − bands) x = r in place, by Thomas's algorithm."""
    below, own, above = bands
    pivots = 1.0 - own
    for i in range(1, len(own)):
        pivots[i] -= below[i] * above[i - 1] / pivots[i - 1]
    pivots = 1.0 / pivots
    forward, backward = list(below * pivots), list(above * pivots)

    def solve(r: Array) -> None:
        r *= pivots if r.ndim == 2 else pivots[:, None]
        rows = list(r)
        for i in range(1, len(rows)):
            rows[i] += forward[i] * rows[i - 1]
        for i in range(len(rows) - 2, -1, -1):
            rows[i] += backward[i] * rows[i + 1]

    return solve


def _inverse(matrices: Array) -> Array:
    """Of small matrices, with a last axis over the droplets, by Gauss and Jordan's elimination in place.

    It needs no pivoting: they tend to the identity for a short step, and a step that a poor pivot spoils is refused.
    """
    for i in range(len(matrices)):
        scale = 1.0 / matrices[i, i]
        factors = matrices[:, i].copy()
        factors[i], matrices[:, i], matrices[i, i] = 0.0, 0.0, 1.0
        matrices[i] *= scale
        matrices -= factors[:, None] * matrices[i]
    return matrices
