"""When a run ends."""

from enum import StrEnum
from typing import Any

import numpy as np

from spalding.basics.numerics import TINY, Array, Real, absolute, magnitude, maximum, total
from spalding.case.faults import NEAR_CRITICAL
from spalding.physics.exchange import Exchange
from spalding.solve.system import LAST_Z, Lumped, System

GROWN_Z = 100.0  # a droplet with no t_end stops once it has grown to ten times its diameter
SETTLED_TEMPERATURE = 1e-4  # K from the gas's

ENDLESS_GROWTH = "the droplet grows without end, and was stopped at ten times its diameter: give t_end to choose"


class StopReason(StrEnum):
    """Why a run ended. Each member equals its text, as in `result.stop_reason == "evaporated"`.

    Examples
    --------
    >>> sp.simulate(case).stop_reason is sp.StopReason.EVAPORATED
    True
    """

    EVAPORATED = "evaporated"
    TIME_LIMIT = "time-limit"
    EQUILIBRIUM = "equilibrium"
    CRITICAL = "critical"


REASONS = list(StopReason)  # for a batch, a reason is held as its index here
CODES = {reason: code for code, reason in enumerate(REASONS)}


def stops(system: System, q: Lumped) -> dict[StopReason, Real]:
    """Each rises through zero when the run should end for that reason. Equilibrium is found by `unsettled`."""
    rows = system.layout
    size, late = q[rows.size], q[rows.time] / system.t_end - 1.0
    T_c = system.liquid.critical_temperature(system.fractions(q, rows.fractions.surface))
    return {
        StopReason.EVAPORATED: system.size_row(LAST_Z) - size,
        StopReason.CRITICAL: q[rows.temperature.surface.start] / T_c - NEAR_CRITICAL,
        StopReason.TIME_LIMIT: late if system.options.t_end else maximum(late, size - system.size_row(GROWN_Z)),
    }


def outgrown(system: System, q: Lumped) -> Any:
    """Whether a run that ended in this state was stopped for growing without end."""
    return (system.z(q) > 0.99 * GROWN_Z) & (not system.options.t_end)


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


def coasted(system: System, q: Array, now: Exchange) -> Array:
    """Where a droplet in equilibrium is at t_end. Nothing but its place changes on the way."""
    rows, velocity, later = system.layout, steady_velocity(system, q, now), q.copy()
    duration = (system.options.t_end or 0.0) - q[rows.time] if system.options.t_end else 0.0
    for axis, u in enumerate(velocity):
        later[rows.position.start + axis] += u * duration
    later[rows.distance] += magnitude(velocity) * duration
    later[rows.time] = np.maximum(later[rows.time], system.options.t_end or 0.0)
    return later
