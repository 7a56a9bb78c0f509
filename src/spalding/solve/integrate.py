"""Integration of one droplet by solve_ivp, from the start to whatever stops it."""

import math
import threading
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import scipy.integrate

from spalding.basics.errors import CaseError, SolverError
from spalding.basics.numerics import Array, magnitude
from spalding.case.prepared import PreparedCase
from spalding.physics.exchange import Exchange
from spalding.solve import stopping, varying_gas
from spalding.solve.jacobian import Jacobian
from spalding.solve.options import HORIZON, RunOptions
from spalding.solve.stopping import StopReason
from spalding.solve.system import System
from spalding.solve.trajectory import Trajectory, root

METHODS = ("LSODA", "BDF", "Radau", "RK45", "RK23", "DOP853")

_IMPLICIT = METHODS[:3]
_MOST_CALLS = 60_000  # of the rates in one stretch; more where the gas varies or the steps are bounded
# Before SciPy 1.17, LSODA keeps its state in globals: only one run at a time may use it.
_LSODA_IS_SHARED = np.lib.NumpyVersion(scipy.__version__) < "1.17.0"
_LOCK = threading.RLock()
_running: list[str] = []  # the methods of the runs that hold the lock: a user's function may start another


class _Run:
    def __init__(self, system: System, method: str) -> None:
        self.system, self.method = system, method
        self.calls_left, self.latest, self.steady = 0.0, 0.0, False
        self._last: tuple[list[float], Array, Exchange] | None = None
        self._jacobian: tuple[float, float, Array] | None = None  # with its time and size

    def _lumped(self, t: float, state: Array) -> list[float]:
        q: list[float] = self.system.layout.lump(state).tolist()
        q[self.system.layout.time] = float(t)
        return q

    def rates(self, t: float, state: Array) -> Array:
        system = self.system
        q, self.latest = self._lumped(t, state), t
        self.calls_left -= 1
        if self.calls_left < 0:
            raise SolverError(
                f"gave up at t = {self.latest:.4g} s, after too many steps. If the gas never stops changing, "
                "give t_end; otherwise try a stiff method or a larger rtol"
            )
        now = system.exchange(q)
        rates = system.rates(state, q, now)
        if not math.isfinite(sum(rates.tolist())):  # LSODA would carry on, and report success
            raise SolverError(f"the rates are not finite at t = {self.latest:.4g} s")
        self._last = (q, rates, now)
        return rates

    def jacobian(self, t: float, state: Array) -> Array:
        """LSODA asks whenever its step changes. While the droplet is much the same, every other answer is the last."""
        size = state[self.system.layout.size]
        if self._jacobian and t > self._jacobian[0] and 0.7 < size / self._jacobian[1] < 1.4 and self.method == "LSODA":
            kept, self._jacobian = self._jacobian, None
            return kept[2] * (kept[1] / size)
        if self._last is None or self._last[0] != self._lumped(t, state):
            self.rates(t, state)
        assert self._last
        self._jacobian = (t, size, Jacobian(self.system, state, *self._last[1:], in_time=False).matrix())
        return self._jacobian[2]

    def stops(self, t: float, state: Array) -> dict[StopReason, Any]:
        system = self.system
        q = self._lumped(t, state)
        stops = stopping.stops(system, q)
        if self.steady and stopping.temperature_gap(system, q) < 2.0 * stopping.SETTLED_TEMPERATURE:
            stops[StopReason.EQUILIBRIUM] = 1.0 - stopping.unsettled(system, q, system.exchange(q))
        return stops

    def stop(self, t: float, state: Array) -> float:
        """Rises through zero when the run should end."""
        return float(max(self.stops(t, state).values()))

    def _noise(self) -> Array:
        """The size below which each variable is noise."""
        system, rows, now = self.system, self.system.layout, self.system.at_start
        sizes = np.ones_like(system.start)
        sizes[rows.size], sizes[rows.temperature.nodes], sizes[rows.fractions.nodes] = 0.3, 100.0, 0.05
        if system.liquid.solids and system.liquid.start[-1]:  # its last size is a figure, and its solids must be kept
            sizes[rows.size] = system.liquid.start[-1] ** (2 / 3)
            sizes[rows.fractions.nodes] = 0.05 * system.liquid.start[-1] if system.interior.mixing_shells else 0.05
        sizes[rows.velocity] = np.clip(0.2 * now.droplet.slip_speed, 0.1 * system.small_slip, 300.0 * system.small_slip)
        sizes[: rows.time] = 1e3 * now.diameter + 100.0 * now.response_time * magnitude(now.gas.velocity)
        return sizes

    def integrate(self, max_step: float) -> Trajectory:
        system, rtol, pieces = self.system, self.system.options.rtol, []
        times, states = [0.0], [system.start]
        for a, b, spacing, self.steady in varying_gas.stretches(system.case, system.t_end):
            if self.stop(a, states[-1]) >= 0:
                break
            step = min(spacing, max_step)
            self.calls_left = _MOST_CALLS * (10 if not system.steady or step < b - a else 1)
            self.calls_left += 50 * (b - a) / step if b < HORIZON else 0
            solution = self._solve(
                (a, b),
                states[-1],
                rtol=rtol,
                atol=rtol * self._noise(),
                first_step=min(max(1e-3 * system.at_start.response_time, 1e-13 * a), b - a, step),
                max_step=step,
            )
            times += solution.t[1:].tolist()
            states += list(solution.y.T[1:])
            pieces += solution.sol.interpolants
            if self.stop(times[-1], states[-1]) >= 0:
                times[-1], states[-1] = self._at_the_stop(pieces[-1], times[-2], times[-1])
                break
        stops = self.stops(times[-1], states[-1])
        return Trajectory(system, np.array(times), np.transpose(states), pieces, max(stops, key=stops.__getitem__))

    def _at_the_stop(self, step: Callable[[float], Array], a: float, b: float) -> tuple[float, Array]:
        t = root(lambda t: self.stop(t, step(t)), a, b, 1e-13)
        return t, step(t)

    def _solve(self, span: tuple[float, float], state: Array, **options: Any) -> Any:
        if self.method in _IMPLICIT:
            options["jac"] = self.jacobian
        try:
            solution = scipy.integrate.solve_ivp(
                self.rates, span, state, _stopping(self.method), stop=self.stop, dense_output=True, **options
            )
        except CaseError:
            raise
        except (ArithmeticError, ValueError) as error:
            raise SolverError(f"the rates could not be computed at t = {self.latest:.4g} s: {error}") from error
        if not solution.success:
            raise SolverError(f"{self.method} failed at t = {solution.t[-1]:.4g} s: {solution.message}")
        return solution


@cache
def _stopping(method: str) -> type:
    """One of SciPy's solvers, made to finish after the step in which `stop` reaches zero.

    A terminal event would do the same, but its bookkeeping takes a sixth of a run.
    """

    def start(self: Any, *arguments: Any, stop: Callable[[float, Array], float], **options: Any) -> None:
        solver.__init__(self, *arguments, **options)
        self.stop = stop

    def step(self: Any) -> Any:
        message = solver.step(self)
        if self.status == "running" and self.stop(self.t, self.y) >= 0:
            self.status = "finished"
        return message

    solver = getattr(scipy.integrate, method)
    return type(method, (solver,), {"__init__": start, "step": step})


def _to_the_end(case: PreparedCase, options: RunOptions, method: str, max_step: float) -> Trajectory:
    """A user's function of time need not be defined after the droplet has gone, where a trial step may look."""
    run = _Run(System(case, options), method)
    try:
        return run.integrate(max_step)
    except CaseError:
        until = varying_gas.last_defined(run.system, run.latest)
        if 0 < until < run.latest:
            cut = _Run(System(case, replace(options, t_end=until)), method).integrate(max_step)
            if cut.stop_reason != StopReason.TIME_LIMIT:
                return cut
        raise


def integrate(case: PreparedCase, options: RunOptions, method: str | None, max_step: float) -> Trajectory:
    """Integrate by the given method; with none, by LSODA, and by Radau should that fail."""
    if method is None:
        try:
            return integrate(case, options, "LSODA", max_step)
        except SolverError:
            return integrate(case, options, "Radau", max_step)
    with _LOCK, warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.filterwarnings("ignore", "lsoda", UserWarning)  # a failure is raised instead
        if _LSODA_IS_SHARED and method == "LSODA" and method in _running:
            method = "Radau"
        _running.append(method)
        try:
            trajectory = _to_the_end(case, options, method, max_step)
            if case.functions and varying_gas.missed_a_pulse(case, trajectory.times):
                return _to_the_end(case, options, method, min(max_step, trajectory.times[-1] / varying_gas.SAMPLES))
            return trajectory
        finally:
            _running.pop()
