"""The figures that sum up a run, and its warnings: for one droplet or a batch, from either integrator's path."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Protocol

import numpy as np

from spalding.basics import units
from spalding.basics.numerics import TINY, Array, Real, absolute, anywhere, dot, magnitude, maximum
from spalding.physics.exchange import Exchange
from spalding.physics.warnings import WarningRule
from spalding.solve.stopping import CODES, StopReason
from spalding.solve.system import Lumped, System, as_floats

# What each is called, and what it is.
FIGURES = {
    "lifetime": ("lifetime", units.TIME),
    "wet_bulb_time": ("wet-bulb time", units.TIME),
    "relaxation_time": ("relaxation time", units.TIME),
    "evaporation_constant": ("evaporation constant", units.DIFFUSIVITY),
    "final_temperature": ("final temperature", units.TEMPERATURE),
    "distance": ("distance", units.LENGTH),
    "penetration_length": ("penetration length", units.LENGTH),
    "end_time": ("end time", units.TIME),
    "final_diameter": ("final diameter", units.LENGTH),
    "final_mass_fraction": ("mass left", units.NUMBER),
}
K_WINDOW = (0.6, 0.15)  # of d²/d0², over which the evaporation constant is the mean slope

_LEVELLED_OFF = 0.02  # the share of its change that a temperature may have left, for its end to be foreseen


class Path(Protocol):
    """What an integrator leaves, in lumped states."""

    points: Array
    """The states that it reached, along the second axis: from the start to the end."""
    reason: Any
    """The code of the reason for which it ended."""

    def first(self, rising: Callable[[Lumped], Real], values: Real | None = None) -> Array:
        """The state at which a function first reaches zero, or NaN. Its `values` at the points may be known."""


class Figures:
    """`values` has the figures by name; `end` and `midlife` are the exchanges at which warnings are judged."""

    def __init__(self, system: System, path: Path) -> None:
        self._system, self._path, self._time = system, path, system.layout.time
        start, final = as_floats(path.points[:, 0]), as_floats(path.points[:, -1])
        self._start, self.end = start, system.exchange(final)
        evaporated, options = path.reason == CODES[StopReason.EVAPORATED], system.options
        left = np.where(evaporated, self._time_left(), np.nan) if np.any(evaporated) else math.nan
        self._lifetime = final[self._time] + left
        self._level = self._level_temperature()

        areas = system.area(path.points)
        early, late = (path.first(partial(self._shrunk_to, area), area - areas) for area in K_WINDOW)
        self.midlife = system.exchange(as_floats(np.where(np.isnan(early), path.points[:, -1], early)))
        shrunk = (K_WINDOW[0] - K_WINDOW[1]) * system.case.droplet.diameter**2
        velocity, coasting = system.velocity(final), np.nan_to_num(left)
        position = [x + u * coasting for x, u in zip(final[system.layout.position], velocity, strict=True)]
        self.values: dict[str, Any] = {
            "lifetime": self._lifetime,
            "wet_bulb_time": self._wet_bulb_time(options.wet_bulb_fraction),
            "relaxation_time": self._relaxation_time(options.relaxation_fraction),
            "evaporation_constant": shrunk / (late[self._time] - early[self._time]),
            "final_temperature": self.end.droplet.temperature,
            "distance": final[system.layout.distance] + magnitude(velocity) * coasting,
            "end_time": final[self._time] + coasting,
            "final_diameter": np.where(evaporated, 0.0, self.end.diameter),
            "final_mass_fraction": np.where(evaporated, 0.0, self.end.droplet.mass / system.start_mass),
            "final_speed": magnitude(velocity),
            "penetration_length": np.fmax(magnitude(position), self._farthest()),
        }
        for share in options.more_thresholds or ():
            self.values[f"wet_bulb_time {share}"] = self._wet_bulb_time(1.0 - share)
            self.values[f"relaxation_time {share}"] = self._relaxation_time(share)

    def _shrunk_to(self, area: float, q: Lumped) -> Real:
        return area - self._system.area(q)

    def _changed(self, changes: Mapping[int, Real]) -> Exchange:
        q = self._path.points[:, -1].copy()
        for row, value in changes.items():
            q[row] = value
        return self._system.exchange(as_floats(q))

    def _time_left(self) -> Real:
        """From the last size to nothing. The rate of shrinking is extrapolated as a power of z."""
        later = self._changed({self._system.layout.size: self._system.size_row(0.5 * self._system.last_z)})
        ratio = np.maximum(np.divide(later.shrinking, self.end.shrinking), TINY)
        return -1.0 / (self.end.shrinking * np.clip(np.log2(ratio), 0.4, 2.0))  # the power is 1 under the d² law

    def _level_temperature(self) -> Real:
        """Where the temperature levels off. If the run was cut short, that is foreseen when near, or else is NaN."""
        now, reason = self.end, self._path.reason
        T = now.droplet.temperature
        whole = (reason == CODES[StopReason.EVAPORATED]) | (reason == CODES[StopReason.EQUILIBRIUM])
        if np.all(whole):
            return T
        T_s = now.droplet.surface_temperature
        colder = self._changed({self._system.layout.temperature.surface.start: T_s - 0.01})
        to_come = T_s - T + 0.01 * np.divide(now.heat_to_liquid, colder.heat_to_liquid - now.heat_to_liquid)
        near = absolute(to_come) <= _LEVELLED_OFF * absolute(T - self._system.temperature(self._start))
        return np.where(whole, T, np.where(near & (reason != CODES[StopReason.CRITICAL]), T + to_come, np.nan))

    def _wet_bulb_time(self, fraction: float) -> Real:
        row = self._system.layout.temperature.mean.start
        change = self._level - self._start[row]
        mark, sign = self._start[row] + fraction * change, np.sign(change)
        return self._path.first(lambda q: (q[row] - mark) * sign)[self._time]

    def _relaxation_time(self, fraction: float) -> Real:
        """The lifetime, if the droplet evaporates before its slip is down to the fraction."""
        slip, start = self._system.slip, self._system.slip(self._start)
        mark, direction = fraction * magnitude(start), [u / (magnitude(start) + TINY) for u in start]

        def passed_through(q: Lumped) -> Real:
            """A slip that reverses is small for so short a time that a step may span it."""
            now = slip(q)
            beyond = -np.minimum(dot(now, direction), 0.0)
            return mark - np.sqrt(maximum(dot(now, now) - beyond**2, 0.0))

        if len(start) == 1:
            time = self._path.first(lambda q: mark - slip(q)[0] * direction[0])[self._time]
        else:
            time = self._path.first(lambda q: mark - magnitude(slip(q)))[self._time]
            found = self._path.first(passed_through)
            time = np.fmin(
                time, np.where(magnitude(slip(np.nan_to_num(found))) <= 1.01 * mark, found[self._time], np.nan)
            )
        return np.where(np.isnan(time), self._lifetime, time)

    def _farthest(self) -> Real:
        """From the start: at a point of the path, or where the droplet first turns back."""
        position, points = self._system.layout.position, self._path.points

        def turned(q: Lumped) -> Real:
            return -dot(q[position], self._system.velocity(q)) - TINY

        farthest, turning = np.max(magnitude(list(points[position])), axis=0), turned(points)
        if not anywhere(turning >= 0):
            return farthest
        return np.fmax(farthest, magnitude(list(self._path.first(turned, turning)[position])))


def one_for_each_cause(rules: list[WarningRule], broken: list[Any]) -> dict[str, Any]:
    """Whether each rule gives its warning, given whether it was broken."""
    warnings: dict[str, Any] = {}
    told: dict[str, Any] = {}
    for rule, where in zip(rules, broken, strict=True):
        already = told.get(cause := rule.cause or rule.message, False)
        if np.any(news := np.logical_and(where, np.logical_not(already))):
            warnings[rule.message], told[cause] = news | warnings.get(rule.message, False), news | already
    return warnings
