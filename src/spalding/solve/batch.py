"""The batch engine: many droplets as arrays, each with its own adaptive step."""

from functools import reduce
from typing import Any

import numpy as np

from spalding.basics.numerics import Array, magnitude
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.physics.exchange import Exchange
from spalding.physics.left_out import warning_rules
from spalding.solve import rosenbrock, stopping
from spalding.solve.figures import Figures, one_for_each_cause
from spalding.solve.jacobian import Jacobian
from spalding.solve.options import RunOptions
from spalding.solve.steps import Steps
from spalding.solve.stopping import CODES, StopReason
from spalding.solve.system import System, layout_of
from spalding.solve.varying_gas import corners, late_tables

_MOST_STEPS = 400  # and three more for each corner of a table
_MOST_IDLE = 0.1  # the share of a batch that may have finished before it is cut down to the rest
_FEWEST = 2  # that a batch is cut down to: matrix products round differently for one
_MOST_DROPLETS = 8192  # enough to hide NumPy's cost for each call, and few enough for the processor's cache
_MOST_BYTES = 6e8


def batch_size(case: PreparedCase) -> int:
    """The most droplets that a batch of this kind should hold."""
    rows = layout_of(case)
    recorded = (4 * rows.lumped_rows + 12) * (_MOST_STEPS + 3 * len(corners(case.tables)))
    working = rows.rows * (40 + 3 * rows.lumped_rows)
    return int(np.clip(_MOST_BYTES / (8 * (recorded + working)), 12, _MOST_DROPLETS))


class Batch:
    """Droplets whose cases have been checked, integrated. One that could not be finished is left UNFINISHED.

    `figures`, `steps.reason` and `warnings` have an element for each droplet.
    """

    def __init__(self, case: PreparedCase, options: RunOptions, count: int) -> None:
        self._corners = np.array([*corners(case.tables), np.inf])
        with np.errstate(all="ignore"):
            self.system = system = System(case, options, stretched=len(self._corners) == 1, count=count)
            rules = warning_rules(system.physics)
            self._broken = np.zeros((len(rules), count), bool)
            self.steps = Steps(system.layout.lump(system.start))
            self._integrate()
            self.steps.close(self._at_the_end)
            figures = Figures(system, self.steps)
            judged_at = {"start": system.at_start, "always": figures.end, "midlife": figures.midlife}
            for broken, rule in zip(self._broken, rules, strict=True):
                broken |= rule.broken(judged_at[rule.when])
        self.figures, end = figures.values, self.steps.points[:, -1]
        self.warnings: dict[str, Any] = {
            **input_warnings(case),
            **one_for_each_cause(rules, list(self._broken)),
            stopping.ENDLESS_GROWTH: stopping.outgrown(system, end),
            **late_tables(system, end),
        }

    def _integrate(self) -> None:
        """`droplets` are those that are still in the arrays, and `going` those of them that have not ended."""
        system, state, h = self.system, self.system.start, np.asarray(self.system.at_start.response_time)
        rows, rules = system.layout, warning_rules(system.physics)
        droplets, going = np.arange(state.shape[1]), np.ones(state.shape[1], bool)
        for _ in range(_MOST_STEPS + 3 * len(self._corners)):
            q = rows.lump(state)
            now = system.exchange(q)
            rates = system.rates(state, q, now)
            for broken, rule in zip(self._broken, rules, strict=True):
                if rule.when == "always":
                    broken[droplets[going & rule.broken(now)]] = True
            settled = going & self._settled(system, q, now)
            self.steps.reason[droplets[settled]] = CODES[StopReason.EQUILIBRIUM]
            going &= ~settled & np.isfinite(rates.sum(axis=0))

            step = self._bounded(system, q, rates, h)
            in_time = not system.steady or system.physics.depends_on_time
            solve = Jacobian(system, state, rates, now, in_time=in_time).solver(rosenbrock.GAMMA * step)
            cubic, error = rosenbrock.step(system, solve, state, rates, step)
            lumped = np.array([rows.lump(term) for term in cubic]) if rows.has_profiles else cubic
            excess = _excess(system, now, lumped[1], rows.lump(error))
            accepted = going & (excess <= 1.0)
            cut_short = accepted & (step < h)  # which says nothing against the longer step
            h = np.maximum(step * np.clip(0.9 / np.sqrt(np.sqrt(excess)), 0.2, 6.0), h * cut_short)
            state = np.where(accepted, cubic[1], state)
            going &= ~self._record(system, droplets, lumped, accepted)

            if not going.any():
                return
            if _FEWEST <= going.sum() < (1.0 - _MOST_IDLE) * len(going):
                system, rest = system.take(np.flatnonzero(going)), going
                droplets, state, h, going = droplets[rest], state[:, rest], h[rest], going[rest]
                rules = warning_rules(system.physics)

    def _settled(self, system: System, q: Array, now: Exchange) -> Any:
        steady = q[system.layout.time] >= (1.0 - 1e-12) * np.append(0.0, self._corners)[-2]
        near = steady & (np.abs(now.droplet.temperature - now.gas.temperature) <= stopping.SETTLED_TEMPERATURE)
        return near & (stopping.unsettled(system, q, now) <= 1.0) if near.any() else near

    def _bounded(self, system: System, q: Array, rates: Array, h: Array) -> Array:
        """A step ends at the next corner of a table, and just past the last size, where it is surest of the state."""
        size, t = q[system.layout.size], q[system.layout.time]
        fall = size - system.size_row(0.97 * system.last_z)
        if not system.stretched:
            h = np.minimum(h, self._corners[np.searchsorted(self._corners, t * (1.0 + 1e-12), "right")] - t)
            fall = np.minimum(fall, 0.8 * size)
        return np.asarray(np.fmin(h, abs(fall) / np.maximum(-rates[system.layout.size], 0.0)))

    def _record(self, system: System, droplets: Array, cubic: Array, accepted: Array) -> Array:
        """Keep a round's lumped steps, each cut where a stop condition is met. Returns which droplets have ended."""

        def stop(system: System, q: Array) -> Array:
            return np.asarray(reduce(np.maximum, stopping.stops(system, q).values()))

        used, reached = accepted.astype(float), np.where(accepted, cubic[1], cubic[0])
        ended = accepted & (stop(system, reached) >= 0)
        if ended.any():
            ending, last = system.take(np.flatnonzero(ended)), cubic[..., ended]
            used[ended] = rosenbrock.crossing(last, lambda q: stop(ending, q), used[ended], 12)
            reached[:, ended] = rosenbrock.between(last, used[ended])
            stops = stopping.stops(ending, reached[:, ended])
            codes = np.array([CODES[reason] for reason in stops])
            self.steps.reason[droplets[ended]] = codes[np.array(list(stops.values())).argmax(axis=0)]
        self.steps.add(droplets, cubic, used, reached)
        return ended

    def _at_the_end(self, q: Array) -> Array:
        """A droplet in equilibrium coasts on. So does one that came to equilibrium within its last step."""
        system, reason = self.system, self.steps.reason
        if not np.isin(reason, (CODES[StopReason.TIME_LIMIT], CODES[StopReason.EQUILIBRIUM])).any():
            return q
        now = system.exchange(q)
        reason[(reason == CODES[StopReason.TIME_LIMIT]) & self._settled(system, q, now)] = CODES[StopReason.EQUILIBRIUM]
        settled, (later, reached) = reason == CODES[StopReason.EQUILIBRIUM], stopping.coasted(system, q, now)
        reason[settled & reached] = CODES[StopReason.REACHED]
        return np.where(settled, later, q)


def _excess(system: System, now: Exchange, end: Array, error: Array) -> Array:
    """A step's error, as a multiple of what is allowed. Both the step's end and its error are lumped."""
    rows, allowed = system.layout, abs(end)
    allowed[: rows.time] = 10.0 * allowed[rows.distance] + 0.1 * system.small_slip * allowed[rows.time]
    # What happens to the last of a droplet changes its figures little.
    late = np.clip(0.15 / system.z(end), 1.0, 1.0 if system.liquid.solids or system.options.until else 30.0)
    allowed[rows.time] *= 2.0 * np.sqrt(late)
    allowed[: rows.time] *= np.sqrt(late)
    allowed[rows.size] = late if system.stretched else late * allowed[rows.size]
    slip = magnitude(list(end[rows.velocity]))
    if not system.steady:
        slip = np.minimum(slip, now.droplet.slip_speed)
    allowed[rows.velocity] = 10.0 * late * (slip + system.small_slip)
    # The wet-bulb time needs the temperature to a small share of its change, however small that is.
    change = abs(end[rows.temperature.surface.start] - system.case.droplet.temperature)
    allowed[rows.temperature.mean] = np.minimum(late, 2.5) * np.minimum(0.75 * change + 0.002, 100.0)
    if rows.temperature.surface != rows.temperature.mean:  # an early error in the thin heated skin soon fades
        allowed[rows.temperature.surface] = (
            allowed[rows.temperature.mean] * 2 + abs(end[rows.temperature.surface] - end[rows.temperature.mean]) * 10
        )
    for part in (rows.fractions.mean, rows.fractions.surface):
        allowed[part] = 2.0 * late * (abs(end[part]) + 0.02)
    excess = (abs(error) / allowed).max(axis=0) / system.tolerance
    return np.asarray(np.where(excess < 1e6, excess, 1e6))
