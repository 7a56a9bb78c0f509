"""When a run ends."""

from enum import StrEnum
from functools import reduce
from typing import Any

import numpy as np

from spalding.basics.numerics import TINY, Array, Real, absolute, magnitude, maximum, total
from spalding.case.faults import NEAR_CRITICAL
from spalding.physics.exchange import Exchange
from spalding.solve.options import AXES
from spalding.solve.system import Lumped, System

GROWN_Z = 100.0  # a droplet with no t_end stops once it has grown to ten times its diameter
SETTLED_TEMPERATURE = 1e-4  # K from the gas's

ENDLESS_GROWTH = "the droplet grows without end, and was stopped at ten times its diameter: give t_end to choose"


class StopReason(StrEnum):
    """Why a run ended. Each member equals its text, as in `result.stop_reason == "evaporated"`.

    Attributes
    ----------
    EVAPORATED : "evaporated"
        The droplet is gone.
    TIME_LIMIT : "time-limit"
        `t_end` came; or none was given, and a condensing droplet grew to ten times its diameter.
    EQUILIBRIUM : "equilibrium"
        The droplet came to the temperature, vapour pressure and steady speed that the gas allows.
    CRITICAL : "critical"
        Its surface reached the liquid's critical temperature.
    DRIED : "dried"
        A droplet with a solute has dried at its surface.
    REACHED : "reached"
        It came to a target in `until`.

    Examples
    --------
    >>> sp.simulate(case).stop_reason is sp.StopReason.EVAPORATED
    True
    """

    EVAPORATED = "evaporated"
    TIME_LIMIT = "time-limit"
    EQUILIBRIUM = "equilibrium"
    CRITICAL = "critical"
    DRIED = "dried"
    REACHED = "reached"


REASONS = list(StopReason)  # for a batch, a reason is held as its index here
CODES = {reason: code for code, reason in enumerate(REASONS)}


def stops(system: System, q: Lumped) -> dict[StopReason, Real]:
    """Each rises through zero when the run should end for that reason. Equilibrium is found by `unsettled`."""
    rows = system.layout
    size, late, y = q[rows.size], q[rows.time] / system.t_end - 1.0, system.fractions(q, rows.fractions.surface)
    found = {
        StopReason.EVAPORATED: system.size_row(system.last_z) - size,
        StopReason.CRITICAL: q[rows.temperature.surface.start] / system.liquid.critical_temperature(y) - NEAR_CRITICAL,
        StopReason.TIME_LIMIT: late if _has_an_end(system) else maximum(late, size - system.size_row(GROWN_Z)),
    }
    if system.liquid.solids:
        found[StopReason.DRIED] = y[-1] - system.liquid.solids.driest
    if system.options.until:
        found[StopReason.REACHED] = reduce(maximum, _past_targets(system, q))
    return found


def _past_targets(system: System, q: Lumped) -> list[Real]:
    rows, past = system.layout, []
    for name, target in (system.options.until or {}).items():
        if name == "diameter":
            area = (target / system.case.droplet.diameter) ** 2
            past.append((system.area(q) - area) * np.sign(area - 1.0))
        else:
            past.append(q[rows.position.start + AXES.index(name) if name in AXES else rows.distance] / target - 1.0)
    return past


def _has_an_end(system: System) -> bool:
    """Whether a droplet that grows will be stopped by something that was asked for."""
    target = (system.options.until or {}).get("diameter", 0.0)
    return bool(system.options.t_end or (target and np.all(target > system.case.droplet.diameter)))


def outgrown(system: System, q: Lumped) -> Any:
    """Whether a run that ended in this state was stopped for growing without end."""
    return (system.z(q) > 0.99 * GROWN_Z) & (not _has_an_end(system))


def temperature_gap(system: System, q: Lumped) -> Real:
    rows, T_gas = system.layout, system.gas(system.time(q)).temperature
    return maximum(
        absolute(q[rows.temperature.mean.start] - T_gas), absolute(q[rows.temperature.surface.start] - T_gas)
    )


def unsettled(system: System, q: Lumped, now: Exchange) -> Real:
    """Above 1 until the droplet is in equilibrium with the gas: in vapour, in temperature and in speed."""
    far = now.gas.vapours
    vapour_gap = total(absolute(Y - Y_inf) for Y, Y_inf in zip(now.film.surface_vapours, far, strict=True))
    small_drag = now.drag_rate * (1e-6 + 1e-5 * now.droplet.slip_speed) + 1e-100
    return maximum(
        maximum(vapour_gap / (1e-7 * total(far) + 1e-18), magnitude(system.physics.acceleration(now)) / small_drag),
        temperature_gap(system, q) / SETTLED_TEMPERATURE,
    )


def steady_velocity(system: System, q: Lumped, now: Exchange) -> list[Real]:
    """That of a droplet in equilibrium, once the last of its acceleration has died away."""
    steady = []
    for u, acceleration in zip(system.velocity(q), system.physics.acceleration(now), strict=True):
        rest = acceleration / (now.drag_rate + TINY)
        steady.append((u + rest) * (absolute(u + rest) > 1e-3 * absolute(rest)))
    return steady


def coasted(system: System, q: Array, now: Exchange) -> tuple[Array, Any]:
    """Where a droplet in equilibrium drifts to by t_end, and whether it reaches a target first."""
    rows, velocity, drift = system.layout, steady_velocity(system, q, now), np.zeros_like(q)
    drift[rows.time], drift[rows.distance] = 1.0, magnitude(velocity)
    for row, u in enumerate(velocity, rows.position.start):
        drift[row] = u
    to_target: Real = np.inf
    for before, after in zip(_past_targets(system, q), _past_targets(system, q + drift)):
        to_target = np.fmin(to_target, np.divide(-before, np.maximum(after - before, 0.0)))
    reached = to_target < system.t_end - q[rows.time]
    later = q + drift * np.where(reached, to_target, system.t_end - q[rows.time] if system.options.t_end else 0.0)
    later[rows.time] = np.where(reached, later[rows.time], system.options.t_end or q[rows.time])
    return later, reached
