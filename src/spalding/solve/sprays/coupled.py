"""A spray and its gas in one integration: the batch engine's stepper, with one step for all the classes.

The classes feel one another only through the gas's few variables, so the Jacobian is that of independent droplets plus
a correction of low rank.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spalding.basics.errors import SolverError
from spalding.basics.numerics import Array
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.physics.exchange import Exchange
from spalding.physics.gas import GasState
from spalding.physics.left_out import warning_rules
from spalding.solve import rosenbrock, stopping
from spalding.solve.figures import one_for_each_cause
from spalding.solve.jacobian import Jacobian
from spalding.solve.options import RunOptions
from spalding.solve.sprays.parcel import Parcel
from spalding.solve.stopping import StopReason

_MOST_STEPS = 20_000
_POINTS = (1 / 3, 2 / 3, 1.0)  # of each step, that are kept
# A step cannot span the end of a class, so a class is let go when z is down to this, with 7 % of its mass left. The
# fewer the classes, the more each counts and the later that is; a blend, whose rate still changes, goes later too.
_LAST_STRETCH = 0.17
_MANY = 40  # classes
_MOST_OF_Z = 0.8  # that a class may lose in one step


@dataclass(frozen=True, kw_only=True)
class Moment:
    time: float
    gas: GasState
    z: Array  # of every class
    area: Array


class CoupledSpray:
    """`masses` are each class's, for a kilogram of gas. `moments` are the history."""

    def __init__(self, case: PreparedCase, options: RunOptions, masses: Array, advance: Callable[[int], None]) -> None:
        self._count, self._advance, self._t_end = len(masses), advance, options.t_end or np.inf
        self.moments: list[Moment] = []
        self._past_midlife = False
        with np.errstate(all="ignore"):
            self._parcel = Parcel(case, options, masses)
            self._rules = warning_rules(self._parcel.classes.physics)
            self._broken = [False] * len(self._rules)
            self.stop_reason = self._integrate()
        advance(len(self._parcel.index))
        self.warnings = [*input_warnings(case), *one_for_each_cause(self._rules, self._broken)]

    def _exchange(self, state: Array) -> tuple[Array, Array, Exchange]:
        """The lumped state, the gas that goes with it, and the exchange between them."""
        parcel = self._parcel
        q = parcel.classes.layout.lump(state)
        parcel.surround(gas := parcel.gas(q, q[parcel.classes.layout.time, 0]))
        return q, gas, parcel.classes.exchange(q)

    def _rates(self, state: Array) -> Array:
        q, _, now = self._exchange(state)
        return self._parcel.classes.rates(state, q, now)

    def _integrate(self) -> StopReason:
        parcel, rows, state = self._parcel, self._parcel.classes.layout, self._parcel.classes.start
        h = 0.3 * float(np.min(parcel.classes.at_start.response_time))
        self._keep(rows.lump(state))
        for _ in range(_MOST_STEPS):
            q, gas, now = self._exchange(state)
            t, classes = float(q[rows.time, 0]), parcel.classes
            if not np.isfinite(rates := classes.rates(state, q, now)).all():
                raise SolverError(f"the spray's rates are not finite at t = {t:.4g} s")
            reason = self._reason(q, now)
            self._judge(now, last=reason is not None)
            if reason:
                return self._finish(q, reason)
            leaving, longest = self._let_go(q, now)
            if leaving.any():
                self._advance(int(leaving.sum()))
                if leaving.all():
                    return self._finish(
                        q[:, :1], StopReason.DRIED if parcel.departing.last_z.any() else StopReason.EVAPORATED
                    )
                state = state[:, ~leaving]
                q, gas, now = self._exchange(state)
                rates = parcel.classes.rates(state, q, now)
            state, h = self._step(state, rates, now, gas, min(h, longest, self._t_end - t))
        raise SolverError(f"gave up on the spray at t = {t:.4g} s, after too many steps. Give t_end, or fewer classes")

    def _step(self, state: Array, rates: Array, now: Exchange, gas: Array, h: float) -> tuple[Array, float]:
        """The state after one step, and the length to try next."""
        classes, rows = self._parcel.classes, self._parcel.classes.layout
        alone = Jacobian(classes, state, rates, now, in_time=classes.physics.depends_on_time)
        by_gas = self._changes_with_the_gas(state, rates, now, gas)
        for _ in range(40):
            steps = np.full(state.shape[1], h)
            solve = self._coupled(alone.solver(rosenbrock.GAMMA * steps), by_gas, state, gas)
            try:
                cubic, error = rosenbrock.step(self._rates, solve, state, rates, steps)
                lumped = np.array([rows.lump(term) for term in cubic])
                excess = self._excess(lumped[1], rows.lump(error), now, gas)
            except (ArithmeticError, np.linalg.LinAlgError):  # a trial that has left all reason
                excess = np.inf
            longer = h * (min(max(0.9 * (excess + 1e-12) ** -0.25, 0.2), 6.0) if excess < np.inf else 0.2)
            if excess <= 1.0:
                for share in _POINTS:
                    self._keep(rosenbrock.between(lumped, np.array(share)))
                return cubic[1], longer
            h = longer
        raise SolverError(f"the spray cannot be followed beyond t = {state[rows.time, 0]:.4g} s")

    def _changes_with_the_gas(
        self, state: Array, rates: Array, now: Exchange, gas: Array
    ) -> dict[int, tuple[float, Array]]:
        """For each of the gas's variables: a small change in it, and what that does to the rates."""
        parcel, q = self._parcel, self._parcel.classes.layout.lump(state)
        speed = float(np.max(now.droplet.slip_speed))
        nudges = [1e-5, *[1e-9] * len(now.gas.vapours), *[1e-7 * speed] * len(now.gas.velocity)]
        changes = {}
        for i in np.flatnonzero(np.array(nudges) > 1e-13 * abs(gas)).tolist():
            parcel.surround(gas + nudges[i] * (np.arange(len(gas)) == i))
            changes[i] = nudges[i], parcel.classes.rates(state, q, parcel.classes.exchange(q)) - rates
        return changes

    def _coupled(
        self, alone: Callable[[Array], Array], by_gas: dict[int, tuple[float, Array]], state: Array, gas: Array
    ) -> Callable[[Array], Array]:
        """The solver for a step, from that for independent droplets, by Woodbury's identity."""
        parcel, rows, variables = self._parcel, self._parcel.classes.layout, list(by_gas)
        q, nudges = rows.lump(state), np.array([nudge for nudge, _ in by_gas.values()])

        def felt(change: Array, share: float) -> Array:
            """What a change in the state does to the gas, in nudges. It is found from a small share of that change."""
            moved = q + share * rows.lump(change)
            return np.asarray((parcel.gas(moved, moved[rows.time, 0]) - gas)[variables] / (share * nudges))

        responses = np.array([alone(change.copy()) for _, change in by_gas.values()])
        inverse = np.linalg.inv(np.eye(len(variables)) - np.transpose([felt(response, 10.0) for response in responses]))

        def solve(r: Array) -> Array:
            k = alone(r)
            return k + np.tensordot(inverse @ felt(k, 1e-4), responses, 1)

        return solve

    def _excess(self, end: Array, error: Array, now: Exchange, gas: Array) -> float:
        """A step's error as a multiple of what is allowed: in the gas, and in the droplets by their mass."""
        classes, rows = self._parcel.classes, self._parcel.classes.layout
        allowed = np.full_like(end, np.inf)
        allowed[rows.size] = end[rows.size] + 0.2
        allowed[rows.velocity] = 10.0 * (np.max(now.droplet.slip_speed) + classes.small_slip)
        for part in (rows.temperature.mean, rows.temperature.surface):
            allowed[part] = np.clip(10.0 * np.abs(now.gas.temperature - now.droplet.temperature), 1.0, 200.0)
        for part in (rows.fractions.mean, rows.fractions.surface):
            allowed[part] = 3.0 * (np.abs(end[part]) + 0.05)
        weights = self._parcel.numbers * classes.start_mass
        droplets = np.sqrt(np.average((np.abs(error) / allowed).max(axis=0) ** 2, weights=weights))
        cooling = np.abs(error[rows.distance] @ self._parcel.numbers) / 50.0
        return float(np.nan_to_num((droplets + cooling) / classes.tolerance, nan=np.inf, posinf=np.inf))

    def _let_go(self, q: Array, now: Exchange) -> tuple[Array, float]:
        """Hand over the classes that are at their end. Returns which, and the longest step that the rest allow."""
        classes = self._parcel.classes
        solids, z, t = classes.liquid.solids, np.asarray(classes.z(q)), q[classes.layout.time]
        many, falling = min(len(z) / _MANY, 1.0), np.maximum(-now.shrinking * z, 1e-300)
        if solids and (fraction := classes.liquid.start[-1]) > 0:
            dry_z = (fraction / solids.driest) ** (2 / 3) + 0.0 * z
            leaving, last_z = np.asarray(stopping.stops(classes, q)[StopReason.DRIED] >= 0), np.maximum(dry_z, z)
            fall = np.minimum(z - (1.0 - 0.02 * many) * dry_z, _MOST_OF_Z * z)
        else:
            stretch = _LAST_STRETCH * many * (1.0 if classes.liquid.pure else 0.25)
            leaving, last_z, fall = (
                (z < stretch) & (z < 0.5 * t * falling) | (z < classes.last_z),
                0.0 * z,
                _MOST_OF_Z * z,
            )
        if leaving.any():
            self._parcel.let_go(leaving, q, now, np.maximum((z - last_z) / falling, 1e-300), last_z)
        return leaving, float(np.min(fall / falling, where=~leaving, initial=np.inf))

    def _reason(self, q: Array, now: Exchange) -> StopReason | None:
        classes, t = self._parcel.classes, q[self._parcel.classes.layout.time, 0]
        if np.any(stopping.stops(classes, q)[StopReason.CRITICAL] >= 0):
            return StopReason.CRITICAL
        if np.all(stopping.unsettled(classes, q, now) < 100.0) and not self._parcel.departing.left_at(t).any():
            return StopReason.EQUILIBRIUM
        return StopReason.TIME_LIMIT if t >= self._t_end * (1.0 - 1e-12) else None

    def _judge(self, now: Exchange, *, last: bool) -> None:
        """Note the rules that are broken. Midlife is when the spray has lost half its mass, or else its end."""
        if not self._past_midlife and (last or np.mean(self.moments[-1].z ** 1.5) < 0.5):
            self._past_midlife = True
            due = {"always", "midlife"}
        else:
            due = {"always", "start"} if len(self.moments) == 1 else {"always"}
        for i, rule in enumerate(warning_rules(self._parcel.classes.physics) if "midlife" in due else self._rules):
            self._broken[i] = self._broken[i] or (rule.when in due and bool(np.any(rule.broken(now))))

    def _keep(self, q: Array) -> None:
        parcel, t = self._parcel, float(q[self._parcel.classes.layout.time, 0])
        z, area, departing = np.empty(self._count), np.empty(self._count), parcel.departing
        z[departing.index] = departing.z_at(t)
        area[departing.index] = z[departing.index] * departing.area
        if parcel.index.size:
            z[parcel.index], area[parcel.index] = parcel.classes.z(q), parcel.classes.area(q)
        self.moments.append(Moment(time=t, gas=parcel.state_of(parcel.gas(q, t))[0], z=z, area=area))

    def _finish(self, q: Array, reason: StopReason) -> StopReason:
        """The last classes go their way, and a parcel in equilibrium stays as it is until t_end."""
        row, departing = self._parcel.classes.layout.time, self._parcel.departing
        now = end = float(q[row, 0])
        if not self._parcel.index.size:
            end = max(float(np.max(departing.since + departing.duration)), np.nextafter(now, np.inf))
        elif reason is StopReason.EQUILIBRIUM and self._t_end < np.inf:
            end = self._t_end
        later = q.copy()
        for t in np.unique(np.linspace(now, min(end, self._t_end), 5))[1:]:
            later[row] = t
            self._keep(later)
        return StopReason.TIME_LIMIT if end > self._t_end * (1.0 + 1e-12) else reason
