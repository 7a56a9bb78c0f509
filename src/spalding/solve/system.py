"""A droplet, or a batch of them, as a system of ordinary differential equations. Both integrators solve this."""

import math
from functools import cached_property
from operator import add, neg
from typing import Any

import numpy as np

from spalding.basics.numerics import TINY, Array, Real, cbrt, clip, exp, log, magnitude, maximum, minimum, total, where
from spalding.case.faults import gas_faults, refuse
from spalding.case.prepared import PreparedCase
from spalding.physics.effects import physics_of
from spalding.physics.exchange import Exchange
from spalding.physics.gas import GasState
from spalding.physics.interior import Interior
from spalding.physics.surface import DropletState
from spalding.solve.layout import Layout
from spalding.solve.options import HORIZON, RunOptions

LAST_Z = 1e-4  # z = (m/m0)^⅔ at which the integration stops: a millionth of the mass is left

_BATCH_TOLERANCE = 200.0  # times rtol: the estimate of a Rosenbrock step's error is of a lower order than the step

Lumped = Any  # a lumped state: an array, or one droplet's as a list of floats


def as_floats(lumped: Array) -> Lumped:
    return lumped.tolist() if lumped.ndim == 1 else lumped


def layout_of(case: PreparedCase) -> Layout:
    """Well-mixed solids need no rows, since their mass is fixed."""
    interior, liquid = Interior(case.model, case.liquid), case.liquid
    components = len(liquid.start if interior.mixing_shells else liquid.components)
    return Layout(case.dimensions, components, interior.thermal_shells, interior.mixing_shells)


class System:
    """`count` is the number of droplets in a batch, and None for one droplet.

    The size is z = (m/m0)^⅔. The rates of heating and drag grow as 1/z, so where it can, the batch engine runs on a
    *stretched* clock s, with dt = z ds. Then they stay level to the end, and the size is held as ln z, which falls
    along a nearly straight line. On the plain clock, s is the time.

    The velocity is held relative to the gas's at the start, so that the error control sees a small slip.
    """

    def __init__(
        self, case: PreparedCase, options: RunOptions, *, stretched: bool = False, count: int | None = None
    ) -> None:
        self.case, self.options, self.stretched, self.count = case, options, stretched, count
        options.require_axes(case.dimensions)
        self.tolerance = options.rtol * (1.0 if count is None else _BATCH_TOLERANCE)
        self.physics = physics_of(case, self.tolerance)
        self.liquid = self.physics.liquid
        self.interior = Interior(case.model, self.liquid)
        self.layout = layout_of(case)
        self.steady = not (case.tables or case.functions)
        self._wind_varies = callable(case.gas.velocity)
        self.t_end = options.t_end or HORIZON
        self._gas: tuple[Real, GasState] = (0.0, self.physics.gas_at(0.0))
        self._frame = self._gas[1].velocity
        self.start_density = self.liquid.density(case.droplet.temperature, self.liquid.start)
        self.start_mass = math.pi / 6.0 * case.droplet.diameter**3 * self.start_density
        self.last_z: Real = LAST_Z
        if self.liquid.solids:  # however little there is, it dries before the end
            solid_z = self.liquid.start[-1] ** (2 / 3)
            self.last_z = where(solid_z > 0.0, minimum(LAST_Z, 0.1 * solid_z), LAST_Z)

    def take(self, index: Array) -> "System":
        """Some droplets of a batch."""
        return System(self.case.take(index), self.options, stretched=self.stretched, count=len(index))

    @cached_property
    def start(self) -> Array:
        rows = self.layout
        state = np.zeros(rows.rows if self.count is None else (rows.rows, self.count))
        state[rows.size] = self.size_row(1.0)
        state[rows.temperature.nodes] = self.case.droplet.temperature
        for row, u, frame in zip(range(rows.size + 1, rows.rows), self.case.velocity, self._frame):
            state[row] = u - frame
        if rows.components:
            inside = self.liquid if self.interior.mixing_shells else getattr(self.liquid, "solvent", self.liquid)
            for nodes, y in zip(self.by_component(state), inside.start):
                nodes[:] = y
        return state

    def by_component(self, state: Array) -> Array:
        """A view of the mass fractions' rows, with an axis for the components and one for the nodes."""
        rows = state[self.layout.fractions.nodes]
        return rows.reshape(self.layout.components, -1, *state.shape[1:])

    # Reading a lumped state

    def size_row(self, z: Real) -> Real:
        return log(z) if self.stretched else z

    def z(self, q: Lumped) -> Real:
        size = q[self.layout.size]
        return exp(clip(size, -60.0, 80.0)) if self.stretched else maximum(size, 0.01 * self.last_z)

    def temperature(self, q: Lumped) -> Real:
        return self.liquid.bounded(q[self.layout.temperature.mean.start])

    def fractions(self, q: Lumped, rows: slice) -> list[Real]:
        y: list[Real] = self._normalised(q[rows]) if self.layout.components else [1.0]
        if len(y) == len(self.liquid.start):
            return y
        solids = self.liquid.start[-1] / self.z(q) ** 1.5
        return [*(y_i * (1.0 - solids) for y_i in y), solids]

    @staticmethod
    def _normalised(rows: Lumped) -> list[Real]:
        """A component that has run out may stray just below zero, so that the rates stay smooth."""
        y = [maximum(value, -1e-4) for value in rows]
        scale = 1.0 / total(y)
        return [value * scale for value in y]

    def area(self, q: Lumped) -> Real:
        """d²/d0²"""
        density = self.liquid.density(self.temperature(q), self.fractions(q, self.layout.fractions.mean))
        return self.z(q) * cbrt(self.start_density / density) ** 2

    def velocity(self, q: Lumped) -> list[Real]:
        return list(map(add, q[self.layout.velocity], self._frame))

    def slip(self, q: Lumped) -> list[Real]:
        """u_∞ − u"""
        if not self._wind_varies:
            return list(map(neg, q[self.layout.velocity]))
        gas = self.case.gas_velocity(self.time(q))
        return [u - frame - w for u, frame, w in zip(gas, self._frame, q[self.layout.velocity])]

    def time(self, q: Lumped) -> Real:
        return clip(q[self.layout.time], 0.0, self.t_end)  # a trial step may look beyond both

    def gas(self, t: Real) -> GasState:
        if not self.steady and not (type(t) is type(self._gas[0]) is float and t == self._gas[0]):
            if self.case.composition.humid or any(map(callable, self.case.added_vapours)):
                refuse(gas_faults(self.case, t))
            self._gas = (t, self.physics.gas_at(t))
        return self._gas[1]

    def droplet(self, q: Lumped) -> DropletState:
        rows, z, slip = self.layout, self.z(q), self.slip(q)
        T = T_s = self.temperature(q)
        y = y_s = self.fractions(q, rows.fractions.mean)
        if rows.has_profiles:
            T_s = self.liquid.bounded(q[rows.temperature.surface.start])
            y_s = self.fractions(q, rows.fractions.surface)
        return DropletState(
            time=self.time(q),
            mass=self.start_mass * z * z**0.5,
            temperature=T,
            surface_temperature=T_s,
            fractions=y,
            surface_fractions=y_s,
            slip=slip,
            slip_speed=magnitude(slip),
        )

    def exchange(self, q: Lumped) -> Exchange:
        droplet = self.droplet(q)
        return self.physics.exchange(self._gas[1] if self.steady else self.gas(droplet.time), droplet)

    # The equations

    def rates(self, state: Array, q: Lumped, now: Exchange) -> Array:
        """The state's rate of change on the integrator's clock, given its lumped form and that one's exchange."""
        velocity, z = self.velocity(q), self.z(q)
        rates = np.empty_like(state)
        outer = (magnitude(velocity), *velocity, 1.0, now.shrinking * (1.0 if self.stretched else z))
        for row, rate in enumerate((*outer, *self.physics.acceleration(now))):  # in the order of the layout
            rates[row] = rate
        self.inner_rates(state, now, rates)
        if self.stretched:
            rates *= z
        return rates

    def inner_rates(self, state: Array, now: Exchange, rates: Array) -> None:
        """Fill in the rates of the temperature and the mass fractions, on the plain clock."""
        heat, mass = self.layout.temperature.nodes, self.layout.fractions.nodes
        if self.interior.thermal_shells:
            rates[heat] = self.interior.conduction(state[heat], now)
        else:
            rates[heat.start] = now.heating
        if self.interior.mixing_shells:
            self.by_component(rates)[:] = self.interior.diffusion(self.by_component(state), now)
        elif self.layout.components:
            rates[mass] = self.interior.mixing(now)

    def speed_derivatives(self, q: Array, rates: Array, now: Exchange) -> list[Real]:
        """How the distance's rate depends on the velocity. At rest, that is along the acceleration."""
        push = rates[self.layout.velocity] * (1e-9 * now.response_time)
        heading = list(map(add, self.velocity(q), push))
        return [rates[self.layout.time] * u / (magnitude(heading) + TINY) for u in heading]

    def __call__(self, state: Array) -> Array:
        q = as_floats(self.layout.lump(state))
        return self.rates(state, q, self.exchange(q))

    @cached_property
    def at_start(self) -> Exchange:
        return self.exchange(as_floats(self.layout.lump(self.start)))

    @cached_property
    def small_slip(self) -> Real:
        """A slip that is small beside the starting one, and beside that at Re = 1."""
        now = self.at_start
        creeping, slip = now.gas.viscosity / (now.gas.density * now.diameter), now.droplet.slip_speed
        return 0.1 * where(slip == 0.0, creeping, minimum(maximum(slip, 1e-6), creeping))
